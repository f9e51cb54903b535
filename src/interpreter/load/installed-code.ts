import { isInstalled, packageAt } from "../../base/installed-paths.js";
import { memoize } from "../../base/memoize.js";
import type { Site } from "../../base/site.js";
import type { Origin } from "../../workspace/resolve/resolver.js";
import type { InterpreterState } from "../evaluate/state.js";
import { intendedValue, mapOptions, optionsOf } from "../values/choices.js";
import type { Decorated } from "../values/classes.js";
import {
  is,
  isCompound,
  unknown,
  type Annotation,
  type ClassValue,
  type ExternalValue,
  type Value,
} from "../values/value.js";

/** The steps of evaluation that reading a package takes. They are passed in, since they come back here. */
export interface PackageSteps {
  /** Loads the file that an import names, and gives its exports. */
  load(origin: Origin, site: Site): Value;
  member(holder: Value, key: string, site: Site): Value;
  construct(callee: Value, call: ExternalValue, site: Site): Value;
  decorate(decorator: Value, target: Decorated, site: Site): void;
}

/** A place in the user's wiring that names a package's value. */
interface PackageMention {
  value: ExternalValue;
  site: Site;
}

/**
 * Evaluates the code of installed packages, for one program. The user's code keeps a package's value as the expression
 * that named it. That expression is evaluated only when a container meets it in the wiring, so no other package is
 * read, and findings keep the names that the user wrote.
 */
export class InstalledCode {
  /** By package: the mentions in the user's wiring that led to its code. */
  readonly mentions = new Map<string, PackageMention[]>();
  readonly #wanted = new Map<Origin, boolean>();
  readonly #exports = new Map<Origin, Value>();
  readonly #results = new Map<ExternalValue, Value>();
  readonly #written = new Map<Value, ExternalValue>();
  readonly #linked = new Map<ClassValue, ClassValue>();
  /** By package: the calls that are still to be evaluated, in order, each with the count of classes by then. */
  readonly #pendingCalls = new Map<string, Map<ExternalValue, number>>();
  #mention?: PackageMention;

  constructor(
    private readonly state: InterpreterState,
    private readonly steps: PackageSteps,
  ) {}

  /** Notes a call of a package's function, for a later call that may depend on it. */
  noteCall(call: ExternalValue): ExternalValue {
    const file = this.state.loading.at(-1);
    if (this.state.isCreating || !this.isWanted(originOf(call))) return call;
    this.state.willChange(this);
    const ownCount = file?.classes.length ?? 0;
    // A program that takes the file over has all of the file's classes by then.
    this.state.perform(
      ({ installed, classes }) => {
        const classCount = classes.length - ((file?.classes.length ?? 0) - ownCount);
        memoize(installed.#pendingCalls, call.package, () => new Map()).set(call, classCount);
      },
      [call],
    );
    return call;
  }

  /** Whether the container would read the package behind an import. */
  isWanted(origin: Origin | undefined): boolean {
    return !!origin && memoize(this.#wanted, origin, () => !!this.state.api.readsPackage?.(origin));
  }

  /** Whether a value comes from an installed package whose code the container reads. */
  isRead(value: Value): boolean {
    return (
      is(value, "external") &&
      this.isWanted(originOf(value)) &&
      !!this.state.sources.installed.entryOf(originOf(value)!)
    );
  }

  /**
   * The value that a package's expression really has. Any other value, and an expression that could not be followed,
   * is returned as it is. `site` is where the wiring names the value.
   */
  actual(value: Value, site?: Site): Value {
    if (!is(value, "external") || !this.isRead(value)) return value;
    this.state.stopRecording();
    this.state.willChange(this);
    const outer = this.#mention;
    const isUsers = site && !isInstalled(site.file);
    if (isUsers) this.#mention = { value, site };
    const result = this.#evaluate(value, site ?? outer?.site ?? value.args?.[0]?.site ?? NOWHERE);
    const found = mapOptions(result, (each) => this.#defaultOf(value, intendedValue(each)));
    this.#mention = outer;
    if (optionsOf(found).some((each) => is(each, "unknown")) || (found === undefined && !value.args)) return value;
    if (isUsers) for (const each of optionsOf(found)) if (isCompound(each)) memoize(this.#written, each, () => value);
    return found;
  }

  /** The expression by which the user's wiring first named a value of a package. */
  writtenAs(value: Value): ExternalValue | undefined {
    return this.#written.get(value);
  }

  /** `import Name from "package"` is kept as the package as a whole. */
  #defaultOf({ name }: ExternalValue, whole: Value): Value {
    const isExports =
      name === "" && this.#mention?.value.name === "" && (is(whole, "object") || is(whole, "namespace"));
    return isExports ? this.steps.member(whole, "default", NOWHERE) : whole;
  }

  #evaluate(value: ExternalValue, site: Site): Value {
    const { parent, args, name } = value;
    if (args && parent) return this.#resultOf(value, parent, site);
    const holder = parent ? this.#evaluate(parent, site) : this.#exportsOf(originOf(value)!, site);
    const keys = parent ? [name.slice(parent.name.length).replace(/^\./, "")] : name.split(".").filter(Boolean);
    return keys.reduce((each, key) => this.actual(this.steps.member(each, key, site)), holder);
  }

  #exportsOf(origin: Origin, site: Site): Value {
    const name = packageAt(this.state.sources.installed.entryOf(origin)!.path)!;
    const mentions = memoize(this.mentions, name, () => []);
    const mention = this.#mention;
    if (mention && !mentions.some(({ value }) => value === mention.value)) mentions.push(mention);
    return memoize(this.#exports, origin, () => this.steps.load(origin, site));
  }

  /** Each call that the user's code made is evaluated once, since a second would make other classes and symbols. */
  #resultOf(call: ExternalValue, callee: ExternalValue, site: Site): Value {
    if (this.#results.has(call)) return this.#results.get(call);
    const { state } = this;
    this.#results.set(call, unknown("it depends on its own result"));
    if (callee.parent) this.#catchUpWith(call);
    this.#pendingCalls.get(call.package)?.delete(call);
    const result = state.inFreshContext(() =>
      state.tasks.complete(() => {
        const target = this.#evaluate(callee, site);
        if (call.isInstance) return this.steps.construct(target, call, site);
        const self = call.self ? this.linked(call.self) : callee.parent && this.#evaluate(callee.parent, site);
        const made = state.call(target, call.args!, site, self);
        return call.self ? withOriginal(made, self, call.self) : made;
      }, true),
    );
    this.#results.set(call, this.actual(result));
    return this.#results.get(call);
  }

  /** A static method such as `forRoot()` may make providers of all that earlier calls and decorators have recorded. */
  #catchUpWith(call: ExternalValue): void {
    const pending = this.#pendingCalls.get(call.package);
    if (!pending?.has(call)) return;
    const { classes } = this.state;
    const classCount = pending.get(call);
    for (const earlier of pending.keys()) {
      pending.delete(earlier);
      if (earlier === call) break;
      this.actual(earlier);
    }
    for (const owner of classes.slice(0, classCount))
      if (owner.annotations.some((mark) => mark.package === call.package)) this.linked(owner);
  }

  /**
   * The class as it is at run time: with the real base class of a package, and with the annotations that the real
   * decorators of packages leave. It is a copy with the same identity, so the user's own values stay as they were.
   */
  linked(owner: ClassValue): ClassValue {
    if (!this.state.api.readsPackage || isInstalled(owner.site.file)) return owner;
    const known = this.#linked.get(owner);
    if (known) return known;
    this.#linked.set(owner, owner);
    const written = intendedValue(owner.base);
    const actual = this.actual(written, owner.site);
    const base = is(actual, "class") ? this.linked(actual) : written;
    const marks = owner.annotations.filter(({ decorator }) => this.isRead(decorator));
    if (base === written && marks.length === 0) return owner;
    const { annotations, properties, opaqueDecorators } = owner;
    const copy = { ...owner, base, annotations: [...annotations], properties: new Map(properties) };
    Object.assign(copy, { prototype: undefined, opaqueDecorators: [] });
    this.#linked.set(owner, copy);
    for (const mark of marks) this.#applyRealDecorator(copy, mark);
    // A decorator that is not followed keeps its written annotation, as it does when nothing is installed.
    return Object.assign(copy, { opaqueDecorators });
  }

  #applyRealDecorator(owner: ClassValue, mark: Annotation): void {
    const { member, parameter, site } = mark;
    const decorator = this.actual(mark.decorator, site);
    if (decorator === mark.decorator) return;
    const count = owner.annotations.length;
    this.state.inFreshContext(() => this.steps.decorate(decorator, { owner, member, parameter }, site));
    for (const made of owner.annotations.slice(count))
      Object.assign(made, { site, writtenAs: mark, assumption: mark.assumption ?? made.assumption });
  }
}

const NOWHERE: Site = { file: "", line: 1, column: 1, endLine: 1, endColumn: 1 };

/** The import from which a package's value comes. */
function originOf(value: ExternalValue): Origin | undefined {
  let root = value;
  while (root.parent) root = root.parent;
  return root.origin;
}

/** An inherited static method names its `this` as the module, and the user's lists name the class itself. */
function withOriginal(made: Value, copy: Value, original: ClassValue): Value {
  for (const option of optionsOf(made))
    if (is(option, "object"))
      for (const entry of option.properties.values()) if (entry.value === copy) entry.value = original;
  return made;
}
