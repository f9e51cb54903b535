import { memoize } from "../../../base/memoize.js";
import { external, is, objectOf, type ClassValue, type Program, type Value } from "../../../interpreter/index.js";
import { PACKAGE_DIRECTIVES, type PackageDirective } from "../../../packages/angular/testing.js";
import { madeUpClass } from "../../kit/index.js";
import { CORE, DECLARABLES, decoratorOf } from "../metadata.js";
import type { Tag } from "../templates/parse-template.js";
import { matches, type Selector } from "../templates/selectors.js";
import { TemplateScopes } from "../templates/template-scopes.js";
import { selectorsOf, tagsIn, type TemplateView, type TagUse } from "../templates/templates.js";
import { surelyHolds, type Rendering } from "./fixture.js";
import type { MockDeclarable } from "./libraries.js";

/**
 * The templates as one testing module shows them. Each is read only once its component is made, and keeps only the
 * tags that are surely created.
 */
export class TestTemplates implements TemplateView {
  readonly scopes = { sees: (): boolean => true };
  readonly #declared: TemplateScopes;
  readonly #tags = new Map<ClassValue, Tag[]>();
  readonly #visible = new Map<ClassValue, { directive: ClassValue; selectors: Selector[] }[]>();
  readonly #ofPackages = new Map<PackageDirective, ClassValue>();
  readonly #mocks: Map<Value, ClassValue>;

  /** `renderings` holds, for each component that a test makes, the runs of change detection. */
  constructor(
    private readonly program: Program,
    private readonly renderings: Map<Value, Rendering[]>,
    listed: MockDeclarable[],
  ) {
    this.#declared = new TemplateScopes(program);
    // ng-mocks puts a mock in its original's place everywhere, even in a standalone component's imports.
    this.#mocks = new Map(listed.map((mock) => [mock.standsFor, mock]));
  }

  addModule(module: ClassValue): void {
    this.#declared.addModule(module);
  }

  /** `root` is the component of the test that shows the host. */
  show(host: ClassValue, root: ClassValue): Tag[] {
    return memoize(this.#tags, host, () => {
      const tags = decoratorOf(host, "Component") ? (tagsIn(this.program, host) ?? []) : [];
      const renderings = this.renderings.get(root) ?? [];
      const isCreated = ({ conditions }: Tag): boolean =>
        !conditions ||
        renderings.some((each) =>
          conditions.every((text) => surelyHolds(this.program, host, text, each, host === root)),
        );
      return tags.filter(isCreated).map((tag) => ({ ...tag, viewDepth: 0 }));
    });
  }

  tagsOf(host: ClassValue): Tag[] | undefined {
    return this.#tags.get(host);
  }

  directivesOn({ host, tag }: TagUse): ClassValue[] {
    return memoize(this.#visible, host, () => this.#visibleTo(host))
      .filter(({ selectors }) => selectors.some((selector) => matches(selector, tag)))
      .map(({ directive }) => directive);
  }

  pathsIn(): string[][] {
    return [];
  }

  usesOf(): TagUse[] {
    return [];
  }

  mayBeUsedUnseen(): boolean {
    return false;
  }

  #visibleTo(host: ClassValue): { directive: ClassValue; selectors: Selector[] }[] {
    const directives = this.#declared.visibleTo(host).flatMap((value) => {
      if (is(value, "class")) return decoratorOf(value, ...DECLARABLES) ? (this.#mocks.get(value) ?? value) : [];
      if (!is(value, "external")) return [];
      const [name = ""] = value.name.split(".");
      const facts = PACKAGE_DIRECTIVES.filter(
        (each) => each.package === value.package && each.importedAs.includes(name),
      );
      return facts.map((fact) => memoize(this.#ofPackages, fact, () => this.#packageDirective(fact, host)));
    });
    return [...new Set(directives)].map((directive) => ({ directive, selectors: selectorsOf(directive) ?? [] }));
  }

  /** A package's directive is placed at the first component whose template may use it. */
  #packageDirective(
    { name, package: from, decorator, options, injects }: PackageDirective,
    { site }: ClassValue,
  ): ClassValue {
    const directive = madeUpClass(this.program, name, site, [injects]);
    directive.annotations.push(
      { name: decorator, package: CORE, args: [{ value: objectOf(options, site), site }], site },
      { name: "Inject", package: CORE, parameter: 0, args: [{ value: external(from, injects), site }], site },
    );
    return directive;
  }
}
