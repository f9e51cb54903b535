import type { Caveat } from "../../base/caveat.js";
import {
  annotationsOn,
  identityOf,
  is,
  isUnreadable,
  nameOf,
  NO_CLASS,
  propertyEntry,
  truthOf,
  type ClassValue,
  type Value,
} from "../../interpreter/index.js";
import { likely, type Doubt, type Reach } from "../../wiring/doubt.js";
import {
  accountFor,
  doubtAboutHolder,
  isFollowed,
  missingCause,
  onDemand,
  seenCause,
  typeIsNoClass,
  type TokenMention,
  type MissAccount,
  type Provided,
  type UnseenProviders,
} from "../kit/index.js";
import {
  bindingsOf,
  classOf,
  isBoundAt,
  isOpen,
  type Binding,
  type ContainerState,
  type ServiceTarget,
} from "./bindings/bindings.js";
import type { Registry } from "./bindings/registry.js";
import { isBeyondLength, isInversifyAnnotation } from "./injection-points.js";
import { caveat } from "./phrases.js";

/** A target that no binding answers, or that several do. */
export interface Gap {
  target: ServiceTarget;
  container: ContainerState;
  time: number;
  rivals?: Binding[];
  /** Set if what comes later in the source may run before the `get`. */
  isOrderUnknown?: boolean;
}

/** The advice for a cause, by its kind, where binding the identifier is not the cure. */
const SUGGESTIONS: Record<string, string | undefined> = {
  "constraint-unmet": "Ask with the name or tag that the clause needs",
  "provide-not-loaded": "Call `container.load(buildProviderModule())` once that file has been imported",
};

/** Says why Inversify throws at a gap in a plan, and what may close the gap out of sight. */
export class GapCauses {
  #registered?: Provided[];

  constructor(
    private readonly registry: Registry,
    readonly unseen: UnseenProviders,
  ) {}

  of(gap: Gap): MissAccount | undefined {
    const { target, rivals } = gap;
    if (!isFollowed(target.id) || target.id === NO_CLASS) return undefined;
    return rivals ? this.#whyAmbiguous(gap, rivals) : this.#whyUnbound(gap);
  }

  /** A parameter with no `@inject` is asked for by its emitted type, which for an interface is `Object`. */
  ofUnidentified(owner: ClassValue, index: number, container: ContainerState): MissAccount | undefined {
    const readsTypes = annotationsOn(owner).some((each) => isInversifyAnnotation(each, "injectable"));
    const isOptional = isBeyondLength(owner, index);
    // From version 7, a type that is no class is not taken for an identifier.
    const isPassedOver = isOptional && (container.injectsDefaults === false || container.version > 6);
    const found = readsTypes && !isPassedOver ? typeIsNoClass(this.registry.program, owner, index) : undefined;
    if (!found) return undefined;
    const mayBeGlobal = this.registry
      .chainOf(container)
      .flatMap(bindingsOf)
      .filter(({ id }) => isUnreadable(id));
    const doubts = [
      ...this.unseen.doubtsAboutDecorators(owner),
      ...this.doubtsAbout(container).filter(({ reach, kind }) => !reach && kind !== "other-extensions"),
      ...mayBeGlobal.map(({ site }) => onDemand("unread-registration", site)),
    ];
    return {
      ...found,
      doubts: [
        ...doubts.map(likely),
        isOptional && !container.injectsDefaults ? caveat("default-value", owner.site) : undefined,
      ],
      consequence: "Inversify finds no binding for the parameter, and throws.",
      suggestion: "Name a bound identifier with `@inject(…)`, or mark the parameter `@unmanaged()`",
    };
  }

  /** The doubts about whether a container, or a parent of it, has other bindings than were seen. */
  doubtsAbout(container: ContainerState): Doubt[] {
    return this.registry.chainOf(container).flatMap((each) => {
      const parent = this.registry.unreadParentOf(each);
      const autobinding = caveat("unread-options", each.site);
      const reach: Reach = (id) => (is(id, "class") ? "likely" : "none");
      return [
        ...each.doubts,
        ...(parent ? [likely(caveat("unread-parent", parent.site))] : []),
        ...(mayAutobind(each.handle.properties.get("options")?.value) ? [{ ...autobinding, reach }] : []),
      ];
    });
  }

  #whyUnbound({ target: { id, isMulti }, container, time, isOrderUnknown }: Gap): MissAccount {
    const key = identityOf(id);
    const token = nameOf(id);
    const own = this.registry.chainOf(container).flatMap(({ bindings }) => bindings.get(key) ?? []);
    const mayComeInTime = own.filter(({ since }) => isOrderUnknown && since > time);
    const registered = (this.#registered ??= this.registry.allBindings().map(asRegistered));
    const seen =
      this.#causeAmong(own, id, time) ?? this.#causeAmongProvided(id) ?? seenCause(id, { anywhere: registered });
    // The code that binds the identifier in another container may be the very module that could not be read here.
    const mayBeSource = ({ kind }: Doubt): boolean =>
      kind === "unread-bindings" && seen?.kind === "registered-elsewhere";
    const doubts = [
      ...this.doubtsAbout(container).map((doubt) => (mayBeSource(doubt) ? likely(doubt) : doubt)),
      ...mayComeInTime.map(({ site }) => likely(onDemand("unsure-order", site, { token }))),
    ];
    const isInIdleModule = ({ within, reach }: TokenMention): boolean =>
      !isOpen(container) &&
      reach !== "run" &&
      !!within?.madeBy?.endsWith("ContainerModule") &&
      !this.unseen.mentions.isReferenced(within);
    const fallback = is(id, "class") ? caveat("class-not-bound", undefined, { token }) : undefined;
    const suggestion = SUGGESTIONS[seen?.kind ?? ""] ?? `Bind \`${token}\``;
    const found = accountFor(
      this.unseen,
      { token: id, registered, seen, fallback, suggestion, doubts },
      isInIdleModule,
    );
    const idle = seen
      ? undefined
      : this.unseen.mentions.of(id).find((each) => isInIdleModule(each) && each.callee === "bind");
    return {
      ...found,
      cause: idle ? caveat("container-module-not-loaded", idle.site, { token }) : found.cause,
      consequence: `Inversify throws "${container.version > 6 ? "No bindings found" : "No matching bindings found"}".`,
      suggestion: idle ? `Load \`${idle.within?.name}\` ahead of the \`get()\` that leads here` : found.suggestion,
      doubts: [...found.doubts, isMulti ? container.versionGuess : undefined],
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

  #causeAmongProvided(id: Value): Caveat | undefined {
    const marked = this.registry.provided.find(({ value }) => identityOf(value) === identityOf(id));
    return marked && caveat("provide-not-loaded", marked.site, { token: nameOf(id) });
  }

  #whyAmbiguous({ target: { id }, container, isOrderUnknown }: Gap, rivals: Binding[]): MissAccount {
    const mayChange = ({ isAfterAwait, until }: Binding): boolean =>
      isOrderUnknown ? until < Infinity : !!isAfterAwait;
    const [token, count] = [nameOf(id), String(rivals.length)];
    const unread = [
      ...this.doubtsAbout(container),
      ...this.unseen.doubtsAboutTracing(id),
      ...rivals.filter(mayChange).map(({ site }) => likely(onDemand("unsure-order", site, { token }))),
      ...this.unseen.holdersOf(id, ({ reach }) => reach === "run").map((each) => doubtAboutHolder(each)),
    ];
    return {
      problem: "ambiguous",
      evidence: "pinpointed",
      doubts: unread,
      cause: missingCause("several-providers", rivals.at(-1)?.site, { token, count }),
      consequence: `Inversify throws "${container.version > 6 ? "Ambiguous bindings found" : "Ambiguous match found"}".`,
      suggestion:
        "Replace the earlier binding with `rebind()`, tell the bindings apart by name, or take them all with `@multiInject()`",
    };
  }
}

function asRegistered({ id, site, source }: Binding): Provided {
  return { token: id, site, type: classOf(source) };
}

/** The user's code may set the option after it has made the container. */
function mayAutobind(options: Value): boolean {
  const isSet = (name: string): boolean => truthOf(propertyEntry(options, name)?.value) !== false;
  return !is(options, "object") || !!options.rest || isSet("autoBindInjectable") || isSet("autobind");
}
