// Small NestJS applications whose verdicts show what a package exports, to whom, and what its services wait for.
import { listed, modulesOf, tokenOf } from "./facts.js";

const HEAD = `import * as nest from "@nestjs/common"; import { NestFactory } from "@nestjs/core";
class Cat {}`;

const asking = (asker, decorator) =>
  `@nest.Injectable() class ${asker} { constructor(@${decorator} value: unknown) {} }`;
const injecting = (asker, token) => asking(asker, `nest.Inject(${token})`);
const application = (...lines) => [HEAD, ...lines, "NestFactory.createApplicationContext(Root);"].join("\n");

export function nestProbes(model, declared, usage) {
  const spellings = spellingsOf(model, declared, usage);
  const calls = spellings.flatMap(({ call }) => (/^[a-z]/.test(call) ? call : []));
  const tokens = [...declared.possibleTokens, ...calls];
  const providedBy = ({ provides = [] }) =>
    provides.flatMap((provider) => {
      const name = provider.isPrivate ? undefined : (tokenOf(provider).call ?? tokenOf(provider));
      return tokens.filter((token) => token.split("(")[0] === name);
    });
  const claimed = new Set(model.modules.flatMap(providedBy));
  const ofModules = modulesOf(model, declared).flatMap(({ name, fact }) => {
    const use = { module: listed(name, usage), beside: usage.beside?.[name.replace(/Async$/, "")] ?? "" };
    const option = typeof fact.isGlobal === "string" && name.includes(".") && fact.isGlobal.split(".").at(-1);
    const factory = name.endsWith("Async") ? "useFactory: () => ({})," : "";
    const variants = ["", ...(declared.hasOption(option) ? [`${option}: ${!fact.isGlobalByDefault}`] : [])].map(
      (more) => `{ ${factory} ${more} }`,
    );
    return [
      ...variants.map((options) => exportsProbe({ ...use, options }, tokens, claimed)),
      ...(name.endsWith("Async") ? providedBy(fact).map((token) => cycleProbe(use, token)) : []),
    ];
  });
  return [bareProbe(tokens), ...ofModules, ...spellings.filter(({ text }) => text).map(spellingProbe)];
}

/** Each way to call a function that gives a token, with the string that the model makes of the call. */
function spellingsOf({ tokens }, declared, { takesClass, needsArgument }) {
  const names = new Set(tokens.flatMap(({ names }) => names).filter((name) => declared.has(name)));
  return [...names].flatMap((name) =>
    tokens
      .find((fact) => fact.names.includes(name))
      .forms.flatMap((form) => {
        const args = [takesClass?.test(name) ? "Cat" : '"Cat"', '"other"'].filter((_, i) => form.includes(`{${i}}`));
        if (args.length === 0 && needsArgument?.test(name)) return [];
        const text = form.startsWith("'") && form.replace("{0}", "Cat").replace("{1}", "other");
        return { call: /^[a-z]|^Inject/.test(name) ? `${name}(${args.join(", ")})` : name, text };
      }),
  );
}

/** With no module imported, each token whose value the reader knows is missing. */
function bareProbe(tokens) {
  const questions = tokens.map((token, i) => ({
    token,
    asker: `Bare${i}`,
    rule: "missing-provider",
    text: `${token} is injected alone`,
  }));
  const source = application(
    ...questions.map(({ asker, token }) => injecting(asker, token)),
    `@nest.Module({ providers: [${questions.map(({ asker }) => asker)}] }) class Root {}`,
  );
  return { source, questions, isBare: true };
}

/** Asks for every token in the module that imports the package's, and in a module that does not. */
function exportsProbe({ module, options, beside }, tokens, claimed) {
  const asks = (place) =>
    tokens.map((token, i) => ({
      token,
      asker: `${place}${i}`,
      rule: "missing-provider",
      isClaimed: claimed.has(token),
      text: `${token} is injected ${place === "Near" ? "beside" : "away from"} ${module.replace("options", options)}`,
    }));
  const questions = [...asks("Near"), ...asks("Far")];
  // No module exports its own class.
  const controls = ["Near", "Far"].map((place) => ({
    token: module.split(".")[0],
    asker: `${place}Control`,
    rule: "missing-provider",
  }));
  const all = [...questions, ...controls];
  const providers = (place) => all.map(({ asker }) => asker).filter((asker) => asker.startsWith(place));
  const source = application(
    `const options = ${options};`,
    ...all.map(({ asker, token }) => injecting(asker, token)),
    `@nest.Module({ imports: [${module}], providers: [${providers("Near")}] }) class Importer {}`,
    `@nest.Module({ imports: [Importer, ${beside}], providers: [${providers("Far")}] }) class Root {}`,
  );
  return { source, questions, controls };
}

/** The factory of the module's options needs a class that injects the token. */
function cycleProbe({ module, beside }, token) {
  const source = application(
    injecting("Asker", token),
    "const options = { inject: [Asker], useFactory: () => ({}) };",
    `@nest.Global() @nest.Module({ imports: [${module}, ${beside}], providers: [Asker], exports: [Asker] }) class Root {}`,
  );
  const text = `the options of ${module} need ${token}`;
  return { source, questions: [{ token, asker: "Asker", rule: "fatal-cycle", isClaimed: true, text }] };
}

/** The application provides the string itself. */
function spellingProbe({ call, text: string }) {
  const source = application(
    call.startsWith("Inject") ? asking("Asker", call) : injecting("Asker", call),
    `@nest.Module({ providers: [Asker, { provide: ${string}, useValue: 1 }] }) class Root {}`,
  );
  const text = `${call} is answered by ${string}`;
  return { source, questions: [{ asker: "Asker", rule: "missing-provider", isClaimed: true, text }] };
}
