import { memoize } from "../../base/memoize.js";
import type { Program } from "../../interpreter/index.js";
import type { Bean } from "./beans.js";
import type { ContextParents } from "./contexts.js";
import { argumentsMatch } from "./type-arguments.js";
import type { BeanType } from "./types.js";

/** The bean that an injection point asks for. */
export interface Wanted {
  type?: BeanType;
  /** From `@Qualifier`, or a name given to the injecting decorator. */
  qualifier?: string;
  /** `@Resource` tries this before the type. */
  preferredName?: string;
  /** The field's or parameter's name, which settles a tie. */
  memberName?: string;
  isCollection?: boolean;
  /** Why the qualifier or token that it names could not be read. */
  unreadable?: string;
  /** The point's type is written in a way that Spring has no rule for, so finding no bean proves nothing. */
  unsupported?: { name: string; problem: string };
}

/** The beans by name and by type, each in its context. */
export class Candidates {
  readonly #byName = new Map<string, Bean[]>();
  readonly #byType = new Map<string, Bean[]>();

  constructor(
    private readonly program: Program,
    beans: Bean[],
    private readonly parents: ContextParents,
  ) {
    for (const bean of beans) {
      for (const name of new Set([...bean.names, ...bean.qualifiers])) memoize(this.#byName, name, () => []).push(bean);
      for (const key of new Set(bean.types.map((type) => type.key))) memoize(this.#byType, key, () => []).push(bean);
    }
  }

  /** The beans that satisfy a point of `asker`. More than one for a single injection means that Spring cannot choose. */
  find(asker: Bean, wanted: Wanted): Bean[] {
    const named =
      wanted.preferredName === undefined ? [] : this.#visible(asker, this.#byName.get(wanted.preferredName));
    if (named.length > 0) return named.slice(0, 1);
    const matching = this.#visible(asker, this.#matching(wanted));
    // A bean, or a product of its own, is its own candidate only as a last resort, and never in a collection of itself.
    const others = matching.filter((bean) => bean !== asker && bean.producer?.bean !== asker);
    if (wanted.isCollection) return others.length > 0 ? others : matching.filter((bean) => bean !== asker);
    const candidates = others.length > 0 ? others : matching;
    const primary = candidates.filter(({ isPrimary }) => isPrimary);
    const chosen =
      primary.length > 0 ? primary : candidates.filter(({ names }) => names.includes(wanted.memberName ?? ""));
    return chosen.length > 0 ? chosen : candidates;
  }

  /** Whether a bean is of a type, or undefined if that cannot be told. */
  isOfType(bean: Bean, type: BeanType | undefined): boolean | undefined {
    const offered = bean.types.find(({ key }) => key === type?.key);
    if (!type || !offered) return false;
    const matches = argumentsMatch(this.program, type, offered);
    // Two namespaces may each have an interface of one name.
    return matches && type.writtenIn !== offered.writtenIn ? undefined : matches;
  }

  #matching({ type, qualifier, memberName }: Wanted): Bean[] {
    const fits = (bean: Bean): boolean => this.isOfType(bean, type) !== false;
    if (qualifier === undefined)
      return (type ? this.#byType.get(type.key)?.filter(fits) : this.#byName.get(memberName ?? "")) ?? [];
    // TypeScript's types are structural, so a bean that is asked for by name need not declare the type.
    const named = this.#byName.get(qualifier) ?? [];
    return named.some(fits) ? named.filter(fits) : named;
  }

  /** A context sees its own beans and those above it that it does not hide by name. */
  #visible(asker: Bean, beans: Bean[] = []): Bean[] {
    if (this.parents.size === 0) return beans;
    const contexts = new Set([asker.component.module]);
    for (const context of contexts) contexts.add(this.parents.get(context));
    const visible: Bean[] = [];
    for (const context of contexts) {
      const hidden = new Set(visible.map(({ names }) => names[0]));
      visible.push(...beans.filter(({ component, names }) => component.module === context && !hidden.has(names[0])));
    }
    return visible;
  }
}

/** Why it is not known which bean is wanted, if it is not. */
export function whyNotFollowed({ type, qualifier, unreadable, unsupported }: Wanted): string | undefined {
  return unreadable ?? type?.problem ?? (qualifier === undefined ? unsupported?.problem : undefined);
}
