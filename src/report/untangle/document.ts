import type { Analysis } from "../../analysis/analyse.js";
import type { Site } from "../../base/site.js";
import type { Edge } from "../../wiring/model.js";
import type { Level } from "../../explain/graph/graph.js";
import { firstFew, quote } from "../../base/phrases.js";
import { deferralsIn, planCuts, type Cut, type TanglePlan } from "../../untangle/plan.js";
import type { LinkUse } from "../../untangle/uses.js";
import { buildReport } from "../build-report.js";
import type { Report } from "../report.js";

const NAMES_SHOWN = 5;

/** The output of `untangle --format json`. Later versions only add to it. */
export interface UntangleDocument extends Pick<Report, "schemaVersion" | "unresolved" | "notices"> {
  level: Level;
  tangles: ReportedTangle[];
  cuts: ReportedCut[];
}

export interface ReportedTangle {
  /** The members' names. Once the cuts are made, each needs only members of later layers. */
  layers: string[][];
  links: number;
  deferrals: number;
  isSmallest: boolean;
  isRanked: boolean;
}

export interface ReportedCut extends Site {
  from: string;
  to: string;
  /** A position in `tangles`. */
  tangle: number;
  /** Further injections or imports between the same two, which must go as well. */
  alsoAt: Site[];
  uses: (Omit<LinkUse, "site"> & Site)[];
  action: "drop" | "extract";
  advice: string;
  tangledAfter: number;
  freedDeferrals: (Site & { from: string; to: string; deferredBy: string })[];
}

export function untangleDocument(analysis: Analysis, level: Level): UntangleDocument {
  const { schemaVersion, unresolved, notices } = buildReport(analysis);
  const plans = planCuts(analysis.contexts, level);
  const tangles = plans.map(({ layers, links, isSmallest, isRanked }) => ({
    layers: layers.map((layer) => layer.map(({ name }) => name)),
    links: links.length,
    deferrals: deferralsIn(links).length,
    isSmallest,
    isRanked,
  }));
  const cuts = plans.flatMap((plan, index) => reportedCuts(plan, index, analysis));
  return { schemaVersion, level, tangles, cuts, unresolved, notices };
}

export function reportedCuts(plan: TanglePlan, tangle: number, { sources, contexts }: Analysis): ReportedCut[] {
  const shown = (site: Site): Site => ({ ...site, file: sources.project.workspace.display(site.file) });
  const removed = new Set(plan.cuts.flatMap(({ link }) => link.edges));
  const losesLastImport = ({ via, to }: Edge): boolean =>
    via === "import" &&
    contexts.some(({ graph }) => {
      const importers = graph.edgesTo(to);
      return importers.length > 0 && importers.every((edge) => removed.has(edge));
    });
  return plan.cuts.map((cut) => {
    const { from, to, edges, uses, isFree } = cut.link;
    const orphan = losesLastImport(edges[0]!)
      ? ` Nothing else imports \`${to.name}\`, so import it from the root module.`
      : "";
    return {
      from: from.name,
      to: to.name,
      ...shown(edges[0]!.site),
      tangle,
      alsoAt: edges.slice(1).map(({ site }) => shown(site)),
      uses: uses.map(({ site, ...use }) => ({ ...use, ...shown(site) })),
      action: isFree ? "drop" : "extract",
      advice: adviceFor(cut) + orphan,
      tangledAfter: cut.tangledAfter,
      freedDeferrals: cut.freedDeferrals.map((edge) => ({
        from: edge.from.name,
        to: edge.to.name,
        deferredBy: edge.deferral!.name,
        ...shown(edge.deferral!.site),
      })),
    };
  });
}

function adviceFor({ link: { from, to, edges, served, uses } }: Cut): string {
  const [holder, target] = [quote(from.name), quote(to.name)];
  const { via, isReexported } = edges[0]!;
  const isImport = via === "import";
  const passedOn = isReexported
    ? ` ${holder} exports ${target}, so its importers may have to import ${target} themselves.`
    : "";
  if (from === to)
    return isImport
      ? "Remove the import: a module sees its own providers."
      : `Remove the injection: ${holder} can use \`this\`.`;
  if (served.length === 0) return `Drop the import: nothing in ${holder} was seen to inject from ${target}.${passedOn}`;
  if (uses.length === 0) {
    const unused = served.map((edge) => `${edge.from.name}.${edge.member}`);
    return `Drop ${listed(unused)}, which the class never uses${isImport ? ", and then the import" : ""}.${passedOn}`;
  }
  const parts = listed(uses.map(({ of, member }) => (member === undefined ? of : `${of}.${member}`)));
  if (isImport) return `Move ${parts} to a provider in a module that both can import, and drop the import.${passedOn}`;
  const isWhole = uses.some(({ member }) => member === undefined);
  return isWhole
    ? `${holder} takes ${target} as a whole. Move what it needs to a component that both can inject, and drop the injection.`
    : `Move ${parts} to a component that both can inject, and drop the injection.`;
}

function listed(names: string[]): string {
  return firstFew([...new Set(names)].map(quote), NAMES_SHOWN);
}
