import type { Caveat } from "../../base/caveat.js";
import {
  annotationsOn,
  identityOf,
  is,
  isUnreadable,
  nameOf,
  parametersOf,
  propertyEntry,
  truthOf,
  type ClassValue,
  type Value,
} from "../../interpreter/index.js";
import {
  diagnoseMiss,
  isNameable,
  missingCause,
  seenCause,
  typeIsNoClass,
  type Mention,
  type Registered,
  type UnseenProviders,
} from "../kit/index.js";
import type { MissingProvider } from "../../wiring/model.js";
import { bindingsOf, classOf, isBoundAt, type Binding, type ContainerState, type Target } from "./bindings/bindings.js";
import { isInversifyAnnotation } from "./injection-points.js";
import { caveat } from "./phrases.js";
import type { Registry } from "./bindings/registry.js";

/** A target that no binding answers, or that several do. */
export interface Gap {
  target: Target;
  container: ContainerState;
  time: number;
  rivals?: Binding[];
  /** Set if what comes later in the source may run before the `get`. */
  isOrderUnknown?: boolean;
}

export type Account = Pick<
  MissingProvider,
  "problem" | "token" | "cause" | "consequence" | "suggestion" | "assumption"
>;

/** Says why Inversify throws at a gap in a plan. It gives nothing where something out of sight may close the gap. */
export class GapCauses {
  #registered?: Registered[];

  constructor(
    private readonly registry: Registry,
    private readonly unseen: UnseenProviders,
  ) {}

  of(gap: Gap): Account | undefined {
    const { target, container, rivals } = gap;
    if (!this.unseen.canTrace(target.id) || this.#mayDiffer(container, target.id)) return undefined;
    const account = rivals ? this.#whyAmbiguous(gap, rivals) : this.#whyUnbound(gap);
    const hosted = this.registry.chainOf(container).find((each) => each.otherExtensions);
    return account && { ...account, assumption: account.assumption ?? hosted?.otherExtensions };
  }

  /** A parameter with no `@inject` is asked for by its emitted type, which for an interface is `Object`. */
  ofUnidentified(owner: ClassValue, index: number, container: ContainerState): Account | undefined {
    const readsTypes = annotationsOn(owner).some((each) => isInversifyAnnotation(each, "injectable"));
    const hasDefault = parametersOf(owner)
      ?.slice(0, index + 1)
      .some(({ fallback, rest }) => fallback ?? rest);
    if (!readsTypes || hasDefault || this.unseen.mayBeDecoratedUnseen(owner) || this.#mayDiffer(container, owner))
      return undefined;
    const mayBeGlobal = ({ id }: Binding): boolean => isUnreadable(id);
    const found = typeIsNoClass(this.registry.program, owner, index);
    if (!found || this.registry.chainOf(container).flatMap(bindingsOf).some(mayBeGlobal)) return undefined;
    return {
      problem: "missing",
      token: found.name,
      cause: found.cause,
      consequence: "Inversify finds no binding for the parameter, and throws.",
      suggestion: "Name a bound identifier with `@inject(…)`, or mark the parameter `@unmanaged()`",
    };
  }

  /** Whether the container or a parent may treat the identifier otherwise than was seen. */
  #mayDiffer(container: ContainerState, id: Value): boolean {
    return this.registry.chainOf(container).some((each) => {
      const { handle, isOpen, hasEscaped, isGuessed, mayBindAnything } = each;
      const [parent, options] = ["parent", "options"].map((key) => handle.properties.get(key)?.value);
      if (isGuessed || mayBindAnything || (parent && !this.registry.containerOf(parent))) return true;
      return isNameable(id) ? isOpen || hasEscaped : is(id, "class") && mayAutobind(options);
    });
  }

  #whyUnbound({ target, container, time, isOrderUnknown }: Gap): Account | undefined {
    const { id, isOptional, isMulti } = target;
    if (isOptional || (isMulti && container.version > 6)) return undefined;
    const key = identityOf(id);
    const own = this.registry.chainOf(container).flatMap(({ bindings }) => bindings.get(key) ?? []);
    if (isOrderUnknown && own.some(({ since }) => since > time)) return undefined;
    const registered = (this.#registered ??= this.registry.allBindings().map(asRegistered));
    const seen = this.#causeAmong(own, id, time) ?? seenCause(id, { anywhere: registered });
    const isInIdleModule = ({ within, reach }: Mention): boolean =>
      !container.isOpen &&
      reach !== "run" &&
      !!within?.madeBy?.endsWith("ContainerModule") &&
      !this.unseen.mentions.isReferenced(within);
    const token = nameOf(id);
    const fallback = is(id, "class") ? caveat("class-not-bound", undefined, { token }) : undefined;
    const suggestion =
      seen?.kind === "constraint-unmet" ? "Ask with the name or tag that the clause needs" : `Bind \`${token}\``;
    const found = diagnoseMiss(this.unseen, { token: id, registered, seen, fallback, suggestion }, isInIdleModule);
    if (!found) return undefined;
    const idle = seen
      ? undefined
      : this.unseen.mentions.of(id).find((each) => isInIdleModule(each) && each.callee === "bind");
    return {
      problem: "missing",
      token,
      cause: idle ? caveat("module-not-loaded", idle.site, { token }) : found.cause,
      consequence: `Inversify throws "${container.version > 6 ? "No bindings found" : "No matching bindings found"}".`,
      suggestion: idle ? `Load \`${idle.within?.name}\` ahead of the \`get()\` that leads here` : found.suggestion,
      assumption: isMulti ? container.versionGuess : undefined,
    };
  }

  /** The cause, if the container that was asked has ever had a binding of the identifier. */
  #causeAmong(bindings: Binding[], id: Value, time: number): Caveat | undefined {
    const token = nameOf(id);
    const constrained = bindings.find((binding) => isBoundAt(binding, time));
    if (constrained) return caveat("constraint-unmet", constrained.site, { token });
    const unfinished = bindings.find(({ source }) => !source);
    if (unfinished) return caveat("binding-unfinished", unfinished.site, { token });
    const later = bindings.filter(({ since }) => since > time);
    return seenCause(id, { later: later.map(asRegistered), removed: bindings.map(asRegistered) });
  }

  #whyAmbiguous({ target: { id }, container, isOrderUnknown }: Gap, rivals: Binding[]): Account | undefined {
    const mayChange = ({ isAfterAwait, until }: Binding): boolean =>
      isOrderUnknown ? until < Infinity : !!isAfterAwait;
    if (rivals.some(mayChange) || this.unseen.maySupply(id, ({ reach }) => reach === "run")) return undefined;
    const [token, count] = [nameOf(id), String(rivals.length)];
    return {
      problem: "ambiguous",
      token,
      cause: missingCause("several-providers", rivals.at(-1)?.site, { token, count }),
      consequence: `Inversify throws "${container.version > 6 ? "Ambiguous bindings found" : "Ambiguous match found"}".`,
      suggestion:
        "Replace the earlier binding with `rebind()`, tell the bindings apart by name, or take them all with `@multiInject()`",
    };
  }
}

function asRegistered({ id, site, source }: Binding): Registered {
  return { token: id, site, type: classOf(source) };
}

/** The user's code may set the option after it has made the container. */
function mayAutobind(options: Value): boolean {
  const isSet = (name: string): boolean => truthOf(propertyEntry(options, name)?.value) !== false;
  return !is(options, "object") || !!options.rest || isSet("autoBindInjectable") || isSet("autobind");
}
