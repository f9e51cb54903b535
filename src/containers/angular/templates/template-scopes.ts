import { memoize } from "../../../base/memoize.js";
import { is, propertyEntry, type ClassValue, type ExternalValue, type Program } from "../../../interpreter/index.js";
import { classesIn, decoratorOf, itemsOf, optionOf } from "../metadata.js";
import type { ModelledDirectives } from "../packages/modelled-directives.js";

/** The contents of the lists of one standalone component or NgModule. */
interface Listed {
  classes: Set<ClassValue>;
  modules: ClassValue[];
  ofPackages: ExternalValue[];
  hasUnread: boolean;
}

/** Which components, directives and pipes each template may use. */
export class TemplateScopes {
  readonly #declaredIn = new Map<ClassValue, ClassValue>();
  readonly #visible = new Map<ClassValue, Listed>();
  readonly #exported = new Map<ClassValue, Listed>();

  constructor(
    private readonly program: Program,
    private readonly modelled?: ModelledDirectives,
  ) {}

  addModule(module: ClassValue): void {
    for (const { value } of classesIn(this.program, optionOf(module, "declarations")))
      this.#declaredIn.set(value, module);
  }

  isDeclared(component: ClassValue): boolean {
    return this.#declaredIn.has(component);
  }

  /** Whether the host's template sees a directive. Undefined if a list could not be read, or no NgModule has the host. */
  sees(host: ClassValue, directive: ClassValue): boolean | undefined {
    const home = this.#declaredIn.get(host) ?? (optionOf(host, "imports") && host);
    if (!home) return host === directive || undefined;
    const own = memoize(this.#visible, home, () => this.#listedBy(home, "declarations", "imports"));
    if (host === directive || own.classes.has(directive)) return true;
    const exported = own.modules.map((module) => this.#exportsOf(module));
    if (exported.some(({ classes }) => classes.has(directive))) return true;
    return own.hasUnread || exported.some(({ hasUnread }) => hasUnread) ? undefined : false;
  }

  /** All that the host's template is known to see, with the modules and directives of packages. */
  visibleTo(host: ClassValue): (ClassValue | ExternalValue)[] {
    const own = this.#listedBy(this.#declaredIn.get(host) ?? host, "declarations", "imports");
    const all = [own, ...own.modules.map((module) => this.#exportsOf(module))];
    return all.flatMap(({ classes, ofPackages }) => [...classes, ...ofPackages]);
  }

  #exportsOf(module: ClassValue): Listed {
    return memoize(this.#exported, module, () => {
      const all: Listed = { classes: new Set([module]), modules: [], ofPackages: [], hasUnread: false };
      for (const each of all.classes) {
        if (!decoratorOf(each, "NgModule")) continue;
        const { classes, ofPackages, hasUnread } = this.#listedBy(each, "exports");
        all.ofPackages.push(...ofPackages);
        for (const exported of classes) all.classes.add(exported);
        all.hasUnread ||= hasUnread;
      }
      return all;
    });
  }

  #listedBy(owner: ClassValue, ...keys: string[]): Listed {
    const values = keys
      .flatMap((key) => itemsOf(this.program, optionOf(owner, key)))
      .flatMap((entry) => itemsOf(this.program, propertyEntry(entry.value, "ngModule") ?? entry))
      .map(({ value }) => value);
    const classes = values.flatMap((value) => (is(value, "class") ? value : (this.modelled?.broughtBy(value) ?? [])));
    return {
      classes: new Set(classes),
      modules: classes.filter((each) => decoratorOf(each, "NgModule")),
      ofPackages: values.filter((value) => is(value, "external")),
      hasUnread: values.some((value) => is(value, "unknown")),
    };
  }
}
