import * as v from "valibot";

const text = (description: string) => v.pipe(v.string(), v.nonEmpty(), v.description(description));
const flag = (description: string) => v.optional(v.pipe(v.boolean(), v.description(description)));
const list = <T extends v.GenericSchema>(item: T, description: string) =>
  v.optional(v.pipe(v.array(item), v.description(description)));

const major = v.union([
  v.pipe(v.number(), v.integer(), v.minValue(0)),
  v.pipe(v.string(), v.regex(/^\d+\.\d+$/, "Expected a major version, or a string such as `9.1`")),
]);
const versions = v.optional(
  v.pipe(
    v.strictObject({ from: v.optional(major), to: v.optional(major) }),
    v.description(
      "The first and last version of the package for which this holds: a major version, or a string such as `9.1`.",
    ),
  ),
);

/** `Name` is an export of the package, `other#Name` is one of another package, and `'text'` is that string. */
const token = v.pipe(
  v.string(),
  v.regex(/^(?:'.+'|(?:[^#'\s]+#)?[\w$.]+)$/, "Expected `Name`, `package#Name` or `'a string'`"),
);

/**
 * A way into a call's arguments: `0.loader` is a property of the first, and `*` is each argument or item.
 * `1|0.name` is the first of the two that is given.
 */
const path = v.pipe(
  v.string(),
  v.regex(/^(?:\d+|\*)(?:\.(?:[\w$]+|\*)|\|\d+)*$/, "Expected a path such as `0.loader`"),
);

const names = (description: string) =>
  v.pipe(v.array(v.pipe(v.string(), v.nonEmpty())), v.nonEmpty(), v.description(description));

/** The keys that every fact has. A built-in model gives a scenario or a source for each fact. */
const fact = {
  versions,
  scenario: v.optional(text("The scenario that confirms this on the real package.")),
  source: v.optional(text("The file of the package from which this was read.")),
};

/** A token, or the call of a function under `tokens` with some of the module's arguments. */
const tokenUse = v.union([token, v.strictObject({ call: token, with: v.array(path) })]);

/** The user names the token, among the module's arguments. */
const givenToken = v.strictObject({ at: path });

const tokenFunction = v.strictObject({
  ...fact,
  names: names("The functions, decorators and constants that give this token."),
  forms: v.pipe(
    v.array(token),
    v.nonEmpty(),
    v.description(
      "The token is the first form whose arguments were all given. `{0}` is the first argument, or its `name`.",
    ),
  ),
  defaultName: v.optional(text("An argument with this value counts as not given.")),
  keepsSubclassesOf: list(token, "A first argument that extends one of these classes is itself the token."),
});

const provider = v.strictObject({
  token: v.union([tokenUse, givenToken]),
  useClass: v.optional(v.pipe(path, v.description("Where the user's class for this token is given."))),
  useFactory: v.optional(v.pipe(path, v.description("Where the user's function for this token is given."))),
  isMulti: flag("It adds to the token's list."),
  waitsForOptions: flag("It is built from the module's options."),
  isOptions: flag("It is what the user's factory of options returns, with no provider of the package between."),
  needs: list(tokenUse, "The other tokens that it waits for."),
  requiresNeeds: flag("Start-up fails if one of those tokens has no provider."),
  isCreatedAtStart: flag("The module creates it at start-up, even if nothing injects it."),
  isPrivate: flag("The module does not export it."),
});

const module = v.strictObject({
  ...fact,
  names: names(
    "A module class, a static method as `JwtModule.register`, or a function that gives providers. `*` is any other class.",
  ),
  provides: list(v.union([token, provider]), "What it provides and, unless private, exports."),
  providersAt: list(path, "Where it is handed providers, which it registers."),
  createsAt: list(path, "Where it is handed classes, which it creates at start-up."),
  isGlobal: v.optional(
    v.pipe(v.union([v.boolean(), path]), v.description("Whether every module sees its exports, or the option for it.")),
  ),
  isGlobalByDefault: flag("It is global if that option is not given."),
  needsNoOptions: flag("Its first name is usually imported with no arguments, so a fix may write that."),
  isComplete: flag("It exports nothing but what is listed, so any other token is missing."),
});

const request = v.strictObject({
  token,
  method: text("The method that is called on what the token gives. An observable that it returns is subscribed to."),
  during: list(v.string(), "The service's own methods that make the call. By default its constructor does."),
  ifOption: list(v.string(), "The call is made only if the package was given one of these options."),
  unlessOption: list(v.string(), "The call is not made if the package was given one of these options."),
});

const service = v.strictObject({
  ...fact,
  token,
  needs: list(token, "What it injects while it is created. An empty list says that it needs nothing of the user's."),
  requests: list(request, "The user's code that it calls."),
  requires: list(token, "In Angular, the services without whose provider it cannot be created."),
  isProvidedInRoot: flag("It needs no provider."),
  needsProvider: flag("It needs a provider, though none of the package's modules has one."),
});

const directive = v.strictObject({
  ...fact,
  names: names("The directive, component or pipe first, and then the NgModules that export it."),
  selector: text("Its selector. That of a pipe is its name after a `|`."),
  requires: list(token, "The tokens without which it cannot be created. Each must be a service of some model."),
});

const outcome = {
  ifUndefined: v.pipe(
    v.picklist(["throws", "fails-at-start", "misbehaves", "harmless"]),
    v.description("The call throws, start-up fails later, the application starts and is wrong, or nothing changes."),
  ),
  effect: v.optional(text("A sentence on what happens. `{name}` is the undefined name, and `{callee}` the function.")),
  advice: v.optional(text("A sentence on how the package lets the name be read later.")),
};

const argument = v.strictObject({
  ...fact,
  names: names("The functions, decorators or static methods. `*` stands for all."),
  at: list(path, "The arguments that this is about. By default, all that no earlier entry names."),
  ...outcome,
});

const emittedType = v.strictObject({
  ...fact,
  names: names("The decorators that read the emitted type of their field."),
  unlessGiven: list(path, "The arguments that make the emitted type needless."),
  ...outcome,
});

const lateField = v.strictObject({
  ...fact,
  decorator: text("The package assigns a field with this decorator after the instance has been created."),
});

const advice = v.strictObject({
  ...fact,
  on: v.pipe(
    v.picklist(["emitted-type", "early-read", "cycle", "missing"]),
    v.description(
      "A decorated member's type is read too early, a decorator's argument is, a cycle is fatal, or in Angular a token is missing.",
    ),
  ),
  names: list(v.string(), "The decorators, or else the tokens, that this is about. By default, all."),
  text: text("A sentence. `{name}` is the name that was read."),
  typeWrapper: v.optional(text("The package's own type for keeping a class out of decorator metadata.")),
});

/** The facts about a package that are known without reading or installing it. */
export const packageModelSchema = v.strictObject({
  name: text("The package's name, as it is imported."),
  versions,
  tokens: list(tokenFunction, "How its functions and decorators compute tokens."),
  modules: list(module, "What its modules provide and export."),
  services: list(service, "What its services wait for and request while they are created."),
  directives: list(directive, "In Angular, what its directives, components and pipes need where a template uses them."),
  arguments: list(argument, "What its functions do with an undefined argument."),
  emittedTypes: list(emittedType, "What its decorators do if a field's emitted type is undefined."),
  lateFields: list(lateField, "The fields that it sets later."),
  advice: list(advice, "How to cure a fault, in the package's terms."),
});

export type PackageModel = v.InferOutput<typeof packageModelSchema>;
export type Versions = v.InferOutput<typeof versions>;
export type TokenUse = v.InferOutput<typeof tokenUse>;
export type ModuleFact = v.InferOutput<typeof module>;
export type ProviderFact = v.InferOutput<typeof provider>;
export type ServiceFact = v.InferOutput<typeof service>;
export type RequestFact = v.InferOutput<typeof request>;
export type Outcome = Pick<v.InferOutput<typeof argument>, keyof typeof outcome>;
export type AdviceFact = v.InferOutput<typeof advice>;
export type DirectiveFact = v.InferOutput<typeof directive>;
