import {
  arrayOf,
  external,
  is,
  listedEntries,
  propertyEntry,
  unknown,
  type ClassValue,
  type Entry,
  type NativeCall,
  type Value,
} from "../../../interpreter/index.js";
import type { Site } from "../../../base/site.js";
import type { Dependency } from "../injectors/dependencies.js";
import { CORE, decoratorOf } from "../metadata.js";

/** A package is published with calls such as `ɵɵngDeclareInjectable({ type, … })`, each of which says what a decorator did. */

const DEFINITION = unknown("it is a definition of Angular's");
const FACTORY = "ɵɵngDeclareFactory";

type Declare = (owner: ClassValue, options: Value, site: Site) => void;

const DECLARATIONS: Record<string, Declare> = {
  Factory: (owner, options, site) => annotate(owner, FACTORY, options, site),
  Injectable: (owner, options, site) => annotate(owner, "Injectable", withListedDeps(options), site),
  Service: (owner, options, site) => annotate(owner, "Service", options, site),
  Pipe: (owner, options, site) => annotate(owner, "Pipe", options, site),
  Directive: (owner, options, site) => annotate(owner, "Directive", options, site),
  Component: declareComponent,
  NgModule: (owner, options, site) => annotate(owner, "NgModule", options, site),
  Injector: declareInjector,
};

/** By `package#name`, the functions that the declarations call. */
export const PARTIAL_DECLARATIONS: Record<string, (call: NativeCall) => Value> = Object.fromEntries(
  Object.entries(DECLARATIONS).map(([kind, declare]) => [
    `${CORE}#ɵɵngDeclare${kind}`,
    ({ args: [options], site }: NativeCall): Value => {
      const owner = propertyEntry(options, "type")?.value;
      if (is(owner, "class")) declare(owner, options, site);
      return DEFINITION;
    },
  ]),
);

function annotate(owner: ClassValue, name: string, value: Value, site: Site): void {
  owner.annotations.push({ name, package: CORE, args: [{ value, site }], site });
}

function withProperties(options: Value, added: Record<string, Entry | undefined>): Value {
  if (!is(options, "object")) return options;
  const given = Object.entries(added).flatMap(([key, entry]) => (entry ? [[key, entry] as const] : []));
  return { ...options, properties: new Map([...options.properties, ...given]) };
}

/** A standalone component's `dependencies` are those of its `imports` that its template uses, and every NgModule. */
function declareComponent(owner: ClassValue, options: Value, site: Site): void {
  const types = listedEntries(propertyEntry(options, "dependencies")).flatMap(
    ({ value }) => propertyEntry(value, "type") ?? [],
  );
  const isStandalone = propertyEntry(options, "isStandalone")?.value === true;
  const imports = isStandalone ? { value: arrayOf(types), site } : undefined;
  annotate(owner, "Component", withProperties(options, { imports }), site);
}

/** The injector's `imports` keep the providers of each `forRoot()`, which the NgModule's own do not. */
function declareInjector(owner: ClassValue, options: Value, site: Site): void {
  const [declared] = decoratorOf(owner, "NgModule")?.args ?? [];
  const lists = { providers: propertyEntry(options, "providers"), imports: propertyEntry(options, "imports") };
  if (declared) declared.value = withProperties(declared.value, lists);
  else annotate(owner, "NgModule", options, site);
}

/** Writes each of `deps` as a list such as `[new Optional(), Token]`, as a decorator has it. */
function withListedDeps(options: Value): Value {
  const deps = propertyEntry(options, "deps");
  if (!deps || !is(deps.value, "array")) return options;
  const listed = deps.value.entries.map(({ value, site }): Entry => {
    const flags = ["Optional", "Self", "SkipSelf", "Host"].filter(
      (flag) => propertyEntry(value, flag[0]!.toLowerCase() + flag.slice(1))?.value === true,
    );
    const parts = [...flags.map((flag) => external(CORE, flag)), propertyEntry(value, "token")?.value];
    return { value: arrayOf(parts.map((part) => ({ value: part, site }))), site };
  });
  return withProperties(options, { deps: { ...deps, value: arrayOf(listed) } });
}

/** The arguments of a package's class, by its declared factory. Undefined if the class has none, or inherits it. */
export function declaredDependencies(owner: ClassValue): (Dependency | undefined)[] | undefined {
  const deps = propertyEntry(decoratorOf(owner, FACTORY)?.args[0]?.value, "deps");
  if (!deps || deps.value === null) return undefined;
  // The value is "invalid" for a class that only its own package constructs.
  return (is(deps.value, "array") ? deps.value.entries : []).map(({ value, site }) => {
    const has = (flag: string): boolean => propertyEntry(value, flag)?.value === true;
    const flags = { optional: has("optional"), self: has("self"), skipSelf: has("skipSelf"), host: has("host") };
    return has("attribute") ? undefined : { value: propertyEntry(value, "token")?.value, site, flags };
  });
}

/** Whether the class has partial declarations, and not the output of View Engine or of a full compilation. */
export function isDeclared(owner: ClassValue): boolean {
  return !!decoratorOf(owner, FACTORY);
}
