import type { Analysis } from "../../analysis/analyse.js";
import type { CheckOptions } from "../../analysis/scope/options.js";
import { groupBy } from "../../base/collections.js";
import type { Sources } from "../../interpreter/files/sources.js";
import { Coverage } from "../baseline/coverage.js";
import type { ReviewedChange } from "../causes/suspects.js";
import { triage, type Triage } from "../triage.js";
import type { Base, BaseComponent, BaseFault } from "./base.js";
import { Comparison } from "./compare.js";
import { withLostProviders } from "./lost-providers.js";
import { componentsOf } from "./record.js";
import { newRemarks } from "./remarks.js";
import { withNewNames } from "./renames.js";

/** How a change compares with its base. */
export interface Since extends ReviewedChange, Pick<Base, "ref" | "commit" | "failure"> {
  /** How many findings and unresolved places are left out, since the base has them too. */
  unchanged: { findings: number; unresolved: number };
  gone: BaseFault[];
}

/** As `triage`. With a base, it keeps only what is new. */
export function triageSince(sources: Sources, ofChange: Analysis[], options: CheckOptions, given?: Base): Triage {
  if (!given) return triage(sources, ofChange, options);
  const current = ofChange.flatMap(componentsOf);
  const base = withNewNames(given, current);
  const analyses = ofChange.map((analysis) => withLostProviders(analysis, base.components));
  const comparison = new Comparison(base, new Coverage(sources, analyses, options), sources.project.workspace);
  const all = triage(sources, analyses, options, (sifted) => comparison.news(sifted));
  const remarks = newRemarks(all, base.remarks);
  const { ref, commit, failure, isNew } = base;
  return {
    ...all,
    ...remarks,
    since: {
      ref,
      commit,
      failure,
      isNew,
      movedFrom: moveFinder(base.components, current),
      unchanged: { findings: all.unchanged, unresolved: all.unresolved.length - remarks.unresolved.length },
      gone: comparison.gone(analyses, all.findings),
    },
  };
}

function moveFinder(before: BaseComponent[], after: BaseComponent[]): ReviewedChange["movedFrom"] {
  const [old, current] = [groupBy(before, ({ name }) => name), groupBy(after, ({ name }) => name)];
  return (name, module) => {
    const [was = [], is = []] = [old, current].map((all) => all.get(name)?.map((each) => each.module));
    return was.includes(module) ? undefined : was.find((each) => !is.includes(each));
  };
}
