import { memoize } from "../../base/memoize.js";
import { siteKey } from "../../base/site.js";
import type { DecoratorSyntax } from "../../facts/syntax.js";
import {
  decoratedBy,
  functionOf,
  is,
  native,
  ShadowScope,
  type Annotation,
  type ClassValue,
  type Decorated,
  type Entry,
  type Program,
  type Scope,
  type Target,
  type Value,
} from "../../interpreter/index.js";
import { isKnownDecorator } from "./annotations.js";
import type { SpringSettings } from "./options.js";

/**
 * Gives a decorator of no known name the roles of the known ones that it stands for or applies.
 * One function may stand behind every name, so values cannot tell them apart. The decorator is
 * evaluated again instead, with each known name bound to a recorder, whose own code is thus never entered.
 */
export function followComposedDecorators(program: Program, settings: SpringSettings): void {
  const replay = new DecoratorReplay(program, (name) => isKnownDecorator(name, settings));
  for (const owner of [...program.classes]) {
    const strangers = new Set(
      owner.annotations
        .filter((each) => each.package === undefined && !isKnownDecorator(each.name, settings))
        .map(({ site }) => siteKey(site)),
    );
    if (strangers.size === 0) continue;
    for (const [syntax, target] of decoratorsOf(owner)) {
      if (strangers.has(siteKey(owner.scope.site(syntax.at)))) replay.follow(syntax, target);
    }
  }
}

export function* decoratorsOf(owner: ClassValue): Generator<[DecoratorSyntax, Decorated]> {
  for (const each of owner.syntax.decorators) yield [each, { owner }];
  for (const syntax of owner.syntax.members) {
    const member = syntax.role === "constructor" ? undefined : syntax.name;
    for (const each of syntax.decorators ?? []) yield [each, { owner, member }];
    for (const [parameter, { decorators = [] }] of functionOf(syntax)?.parameters.entries() ?? []) {
      for (const each of decorators) yield [each, { owner, member, parameter }];
    }
  }
}

class DecoratorReplay {
  readonly #declared = new Map<string, Value>();
  readonly #scopes = new Map<Scope, Scope>();
  #found: Omit<Annotation, "site">[] = [];
  /** A copy of the class, so that what the decorator does to it is not done twice. */
  #copy?: ClassValue;

  constructor(
    private readonly program: Program,
    private readonly isKnown: (name: string) => boolean,
  ) {}

  follow({ expression, at }: DecoratorSyntax, target: Decorated): void {
    const { program } = this;
    const { owner } = target;
    const site = owner.scope.site(at);
    const copy = {
      ...owner,
      annotations: [],
      opaqueDecorators: [],
      properties: new Map(owner.properties),
      prototype: undefined,
    };
    this.#copy = copy;
    this.#found = [];
    program.applyDecorator(program.evaluate(expression, this.#shadowed(owner.scope)), { ...target, owner: copy }, site);
    owner.annotations.push(...this.#found.map((annotation) => ({ ...annotation, site })));
  }

  #shadowed(scope: Scope): Scope {
    return memoize(this.#scopes, scope, () => new ShadowScope(scope, (name) => this.#standIn(name, scope)));
  }

  #standIn(name: string, scope: Scope): Value {
    const { file } = scope;
    const variable = scope.find(name);
    if (variable === file.scope.variables.get(name)) {
      const target = this.program.sources.names.resolve(file.source, [name]);
      return this.#standInFor(target, file.source.imported.get(name)?.imported ?? name);
    }
    const value = variable?.value;
    if (!is(value, "function")) return undefined;
    return this.isKnown(name) ? this.#recorder(name) : { ...value, scope: this.#shadowed(value.scope) };
  }

  #standInFor(target: Target | undefined, exportedAs: string): Value {
    const { program } = this;
    if (target?.kind === "namespace") {
      const onMissing = (key: string): Value => {
        const member = program.sources.names.exported(target.file, key);
        return (
          this.#standInFor(member, key) ??
          (member.kind === "declaration" ? program.valueOf(member.file, member.name) : undefined)
        );
      };
      return { kind: "object", properties: new Map(), onMissing };
    }
    if (target?.kind === "unknown" && this.isKnown(exportedAs)) return this.#recorder(exportedAs);
    if (target?.kind !== "declaration") return undefined;
    const { file, name } = target;
    const value = program.valueOf(file, name);
    if (!is(value, "function") && !is(value, "unknown") && !is(value, "either")) return undefined;
    const known = [exportedAs, name].find(this.isKnown);
    if (known) return this.#recorder(known);
    const key = `${file.path}#${name}`;
    if (!this.#declared.has(key)) {
      // Set first, as the declaration may name itself.
      this.#declared.set(key, undefined);
      const declaration = file.facts.statements.find((each) => each.kind === "declare" && each.target === name);
      const scope = this.#shadowed(program.scopeOf(file));
      if (declaration?.kind === "declare" && declaration.value)
        this.#declared.set(key, program.evaluate(declaration.value, scope));
    }
    return this.#declared.get(key);
  }

  /** Stands for both `Name(target)` and `Name(...args)(target)`. */
  #recorder(name: string, args?: Entry[]): Value {
    return native((call) => {
      const target = decoratedBy(call.args);
      if (!target || target.owner !== this.#copy) return args ? undefined : this.#recorder(name, call.entries);
      const { member, parameter } = target;
      this.#found.push({ name, args: args ?? [], member, parameter, assumption: this.program.assumption });
      return undefined;
    });
  }
}
