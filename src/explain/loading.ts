import type { EarlyRead, ImportStep } from "../interpreter/values/early-read.js";
import type { RuleContext } from "../rules/context.js";
import type { Finding } from "../rules/finding.js";
import type { Replay, ReplayStep } from "./replay.js";

/** The chain of files as they load, up to the line that reads a name too early. */
export function loadingReplay({ display, application }: RuleContext, finding: Finding, read: EarlyRead): Replay {
  const { leadIn, cycle, name, site, declaredIn } = read;
  const first = (leadIn[0] ?? cycle[0])?.from ?? site.file;
  const start = first === application.entry ? "The application starts with" : "Loading reaches";
  const steps: ReplayStep[] = [{ kind: "load", depth: 0, text: `${start} ${display(first)}.`, target: first }];
  const loading = [first];
  const importing = ({ from, to, site: at }: ImportStep): ReplayStep => {
    const step = { depth: loading.length, actor: from, target: to, site: at };
    if (loading.includes(to)) {
      const text = `${display(from)} imports ${display(to)}, which is still loading, and goes on without waiting.`;
      return { ...step, kind: "still-loading", text };
    }
    loading.push(to);
    const declares = to === declaredIn ? `, which will declare \`${name}\` once its own imports have loaded` : "";
    return { ...step, kind: "load", text: `${display(from)} imports ${display(to)}${declares}.` };
  };
  steps.push(...[...leadIn, ...cycle].map(importing));
  const owner = read.owner ? `\`${read.owner}\`` : "the file";
  const reader = read.isMetadata ? `the type annotation in ${owner}` : owner;
  const declaration = declaredIn === site.file ? "further down" : `in ${display(declaredIn)}`;
  const isFatal = finding.severity === "error" || application.loadFailures.some((failure) => failure.read === read);
  steps.push({
    kind: "undefined-token",
    depth: loading.indexOf(site.file) + 1 || loading.length,
    text: `${display(site.file)} runs, and ${reader} reads \`${name}\`, whose declaration ${declaration} has not run yet.`,
    actor: site.file,
    site,
    outcome: isFatal ? "fails" : "harms",
  });
  return { kind: "loading", title: "How the files load", caches: [], steps };
}
