import type { EarlyRead, ImportStep } from "../interpreter/values/early-read.js";
import type { RuleContext } from "../rules/context.js";
import type { Finding } from "../rules/finding.js";
import { fileOf } from "../rules/import-order.js";
import type { Edge } from "../wiring/model.js";
import type { Replay, ReplayStep } from "./replay.js";

type Import = Omit<ImportStep, "site"> & Partial<ImportStep>;

interface Loading extends Pick<EarlyRead, "name" | "site" | "declaredIn" | "owner"> {
  imports: Import[];
  /** The words before the name of the first file. */
  start: string;
  isMetadata?: boolean;
  isFatal: boolean;
}

/** The chain of files as they load, up to the line that reads a name too early. */
export function loadingReplay(context: RuleContext, finding: Finding, read: EarlyRead): Replay {
  const { entry, loadFailures } = context.application;
  const imports = [...read.leadIn, ...read.cycle];
  const start = (imports[0]?.from ?? read.site.file) === entry ? "The application starts with" : "Loading reaches";
  const isFatal = finding.severity === "error" || loadFailures.some((failure) => failure.read === read);
  const steps = loadingSteps(context, { ...read, imports, start, isFatal });
  return { kind: "loading", title: "How the files load", caches: [], steps };
}

/** The files of a cycle as they would load if their ring were entered at the class that the first injection reads. */
export function otherLoadingReplay(context: RuleContext, [edge, ...rest]: Edge[]): Replay {
  const { site, token: name, from } = edge!;
  const declaredIn = edge!.tokenFile!;
  const ring = [...new Set([declaredIn, ...rest.slice(1).map((each) => fileOf(each.from)), site.file])];
  const imports = ring.map((file, index) => ({ from: file, to: ring[index + 1] ?? declaredIn }));
  const start = "Suppose that a test or a reordered import statement enters the ring of imports at";
  const steps = loadingSteps(context, { name, site, declaredIn, owner: from.name, imports, start, isFatal: true });
  return { kind: "loading", title: "How it goes wrong in another order", caches: [], steps };
}

function loadingSteps({ display }: RuleContext, read: Loading): ReplayStep[] {
  const { imports, start, name, site, declaredIn } = read;
  const first = imports[0]?.from ?? site.file;
  const steps: ReplayStep[] = [{ kind: "load", depth: 0, text: `${start} ${display(first)}.`, target: first }];
  const loading = [first];
  const importing = ({ from, to, site: at }: Import): ReplayStep => {
    const step = { depth: loading.length, actor: from, target: to, site: at };
    if (loading.includes(to)) {
      const text = `${display(from)} imports ${display(to)}, which is still loading, and goes on without waiting.`;
      return { ...step, kind: "still-loading", text };
    }
    loading.push(to);
    const declares = to === declaredIn ? `, which will declare \`${name}\` once its own imports have loaded` : "";
    return { ...step, kind: "load", text: `${display(from)} imports ${display(to)}${declares}.` };
  };
  steps.push(...imports.map(importing));
  const owner = read.owner ? `\`${read.owner}\`` : "the file";
  const reader = read.isMetadata ? `the type annotation in ${owner}` : owner;
  const declaration = declaredIn === site.file ? "further down" : `in ${display(declaredIn)}`;
  steps.push({
    kind: "undefined-token",
    depth: loading.indexOf(site.file) + 1 || loading.length,
    text: `${display(site.file)} runs, and ${reader} reads \`${name}\`, whose declaration ${declaration} has not run yet.`,
    actor: site.file,
    site,
    outcome: read.isFatal ? "fails" : "harms",
  });
  return steps;
}
