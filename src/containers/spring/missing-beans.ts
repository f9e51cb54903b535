import { annotationsOn, lineageOf, unknown, type ClassValue } from "../../interpreter/index.js";
import { likely, type Doubt } from "../../wiring/doubt.js";
import type { Injection, Request } from "../../wiring/model.js";
import type { ReaderContext } from "../container.js";
import {
  doubtAboutHolder,
  doubtAt,
  lookalike,
  onDemand,
  RequestWalk,
  UnseenProviders,
  type Diagnosis,
  type Miss,
} from "../kit/index.js";
import { findBeanMarker } from "./annotations.js";
import { hasForeignMarker, type Bean } from "./beans.js";
import { whyNotFollowed, type Wanted } from "./candidates.js";
import type { SpringSettings } from "./options.js";
import { caveat } from "./phrases.js";
import { wordingOf } from "./wording.js";

/** An injection that no bean answers, or that several answer alike. */
export interface Unanswered {
  asker: Bean;
  wanted: Wanted;
  injection: Injection;
  isAmbiguous: boolean;
}

/** The injections without a bean. Only a class of the user's is known to need a bean's decorator. */
export function missingBeans(
  context: ReaderContext,
  settings: SpringSettings,
  beans: Bean[],
  all: Unanswered[],
  requests: Request[],
): Miss[] {
  const walk = new RequestWalk(({ injections }) => injections);
  for (const { component, when } of all.length > 0 ? requests : [])
    walk.follow(component, { when, assumption: component.assumption });
  const unseen = new UnseenProviders(context, () => false);
  return all.map(({ asker, wanted, injection, isAmbiguous }): Miss => {
    const { from, site, token: name, deferral, via, assumption } = injection;
    const owner = wanted.type?.class;
    const problem = whyNotFollowed(wanted);
    const miss = {
      asker: from,
      injection,
      site,
      name,
      token: problem ? unknown(problem) : (owner ?? name),
      doubts: [],
    };
    if (isAmbiguous) return { ...miss, problem: "ambiguous" };
    if (!owner || wanted.qualifier !== undefined || problem) return miss;
    const way = walk.reached.get(from)!;
    const kinds = context.program.classes.filter((each) => lineageOf(each).includes(owner));
    const concrete = kinds.find(({ syntax }) => !syntax.abstract);
    // A library leaves an abstract class to its users.
    if (!concrete) return miss;
    const doubts = [
      ...kinds.flatMap((each) => doubtsAboutClass(unseen, each)),
      ...doubtsAboutBeans(beans, asker, settings),
      context.isInScope(owner.site.file) && owner === concrete
        ? undefined
        : caveat("bean-elsewhere", owner.site, { name }),
      // A look-up under a condition, or in `try`, may well expect to find nothing.
      via === "lookup" && assumption ? likely(assumption) : assumption,
      way.assumption,
    ];
    const when = deferral ? "first-use" : way.when;
    const consequence = `${wordingOf(settings).title} finds no bean of that type, and throws ${when === "start" ? "at start-up" : "on first use"}.`;
    const diagnose = (): Diagnosis => diagnosisOf(concrete, beans, settings);
    return { ...miss, doubts, account: { when, consequence, diagnose } };
  });
}

/** Code that has hold of a class, or makes an instance of it, may register that with the context by hand. */
function doubtsAboutClass(unseen: UnseenProviders, owner: ClassValue): Doubt[] {
  const [decorator] = annotationsOn(owner);
  const made = unseen.mentions.constructionOf(owner);
  return [
    ...unseen.doubtsAboutTracing(owner),
    ...(decorator ? [likely(doubtAt("unread-decorator", decorator.site, { name: owner.name }))] : []),
    ...unseen.mentions.of(owner).map((mention) => doubtAboutHolder(mention)),
    ...(made ? [likely(doubtAt("token-held", made))] : []),
  ];
}

/** A `@Bean` method may make any class, and a package's container may construct a class that nothing declares. */
function doubtsAboutBeans(beans: Bean[], asker: Bean, settings: SpringSettings): Doubt[] {
  const untyped = beans.filter(({ producer, types }) => producer && types.every(({ isVague }) => isVague));
  const marker = findBeanMarker(asker.annotations, settings);
  return [
    ...untyped.map(({ component }) => likely(caveat("untyped-bean", component.site))),
    ...(hasForeignMarker(asker, settings)
      ? [caveat("foreign-container", marker?.site, { package: marker?.package ?? "" })]
      : []),
  ];
}

function diagnosisOf(owner: ClassValue, beans: Bean[], { decorators }: SpringSettings): Diagnosis {
  const { name: token, site } = owner;
  const hidden = beans.find(({ component }) => component.class === owner);
  if (hidden)
    return {
      cause: caveat("bean-out-of-sight", site, { token }),
      suggestion: `Move \`${token}\` to a context that is seen from here`,
    };
  const provided = beans.map(({ component }) => ({ token: component.class, site: component.site }));
  const [decorator = ""] = decorators.component;
  return (
    lookalike(owner, provided) ?? {
      cause: onDemand("decorator-missing", site, { token, decorator }),
      suggestion: `Mark \`${token}\` with \`@${decorator}()\``,
    }
  );
}
