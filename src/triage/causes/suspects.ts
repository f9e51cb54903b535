import type { SharedFinding } from "../../analysis/analyse.js";
import { isAt, siteKey, type Site } from "../../base/site.js";
import type { Sources } from "../../interpreter/files/sources.js";
import type { ImportStep } from "../../interpreter/values/early-read.js";
import type { Step } from "../../rules/finding.js";
import type { Component, ListEdit, MissingProvider } from "../../wiring/model.js";

/** The facts that a cause's message tells. `messages/cause.ts` has the English for each kind. */
export type CauseDetails =
  | { kind: "list"; edit: ListEdit }
  /** `holder` is a package's module, or its call. */
  | { kind: "package-import"; module: string; holder: string }
  | { kind: "token"; token: string }
  /** `from` is the module from which the change under review has moved it. */
  | { kind: "misplaced"; name: string; module: string; from?: string }
  | { kind: "import"; step: ImportStep; isBarrel: boolean }
  /** An import that is on no ring, but decides where a ring is entered. */
  | { kind: "way-in"; step: ImportStep }
  | { kind: "new-step"; step: Step }
  | { kind: "request-scope"; name: string }
  | { kind: "testing-module" }
  /** One fault that several containers meet. */
  | { kind: "fault" };

/** A line that may be the cause of a finding. Findings that suspect the same line have the same `key`. */
export interface Suspect {
  key: string;
  site: Site;
  /** Absent where the finding can share a cause that another finding names, but is no evidence of that cause. */
  details?: CauseDetails;
  /** Whether the line is to change even if no other finding suspects it. */
  isEvident?: boolean;
}

/** The change that `--since` reviews. */
export interface ReviewedChange {
  /** Whether the change wrote a line. */
  isNew: (site: Site) => boolean;
  /** The module that has lost a component, if the change has put the component into `module`. */
  movedFrom: (name: string, module: string) => string | undefined;
}

export const NO_CHANGE: ReviewedChange = { isNew: () => false, movedFrom: () => undefined };

/** The suspects of an application's finding, the likeliest first. */
export function suspectsOf(finding: SharedFinding, sources: Sources, change: ReviewedChange): Suspect[] {
  const { evidence, path } = finding;
  const { isNew } = change;
  const imports = importSuspects(finding, sources, isNew);
  const newSteps = evidence.read || evidence.missing ? [] : path.filter(({ site }) => isNew(site));
  return [
    ...(evidence.missing ? missSuspects(evidence.missing, finding, change) : []),
    ...imports,
    ...newSteps.map((step): Suspect => ({ ...suspect({ kind: "new-step", step }, step.site), isEvident: true })),
    ...scopeSuspects(finding),
  ];
}

function suspect(details: CauseDetails, site: Site, ...names: string[]): Suspect {
  return { key: [details.kind, ...(names.length > 0 ? names : [siteKey(site)])].join("\0"), site, details };
}

function missSuspects(
  missing: MissingProvider,
  { foundIn: { application } }: SharedFinding,
  change: ReviewedChange,
): Suspect[] {
  const modules = application.components.filter(({ kind }) => kind === "module");
  const own = [...listSuspects(missing), ...packageSuspects(missing, modules)];
  if (missing.problem !== "missing") return own;
  const { token, cause, site } = missing;
  const { container, entry = "" } = application;
  // The root module comes first, and is where a provider that the whole application lacks belongs.
  const home = cause.site ?? modules[0]?.site ?? site;
  return [
    ...own,
    ...listingSuspects(missing, modules, change),
    suspect({ kind: "token", token }, home, container, entry, token),
  ];
}

function listSuspects({ repair: [edit] = [] }: MissingProvider): Suspect[] {
  if (!edit) return [];
  const { action, list, name, site, listSite = site } = edit;
  return [{ ...suspect({ kind: "list", edit }, listSite, siteKey(site), action, list, name), isEvident: true }];
}

/** A holder with no place is a package's module. Without its import, an export of that module fails too. */
function packageSuspects({ problem, asker, token, cause }: MissingProvider, modules: Component[]): Suspect[] {
  const { holder, module: lacking } = cause.site ? {} : cause.data;
  const module = problem === "bad-export" ? asker : holder && modules.find(({ name }) => name === lacking);
  if (!module) return [];
  const details = { kind: "package-import", module: module.name, holder: holder ?? token } as const;
  const own = suspect(details, module.site, siteKey(module.site), details.holder.split(".")[0]!);
  return [holder ? { ...own, isEvident: true } : asFollower(own)];
}

/** The listing of the provider that is out of sight, and that of the asker. */
function listingSuspects(
  { asker, token, cause, site }: MissingProvider,
  modules: Component[],
  change: ReviewedChange,
): Suspect[] {
  const listing = (name: string, module: string, entry?: Site): Suspect => {
    const holder = modules.find((each) => each.name === module);
    const from = holder && change.movedFrom(name, module);
    const at = entry ?? holder?.site ?? site;
    const own = suspect({ kind: "misplaced", name, module, from }, at, name, module);
    return from ? { ...own, isEvident: true } : entry ? own : asFollower(own);
  };
  return [
    ...(cause.site && cause.data.holder ? [listing(token, cause.data.holder, cause.site)] : []),
    ...(asker?.module ? [listing(asker.name, asker.module)] : []),
  ];
}

function asFollower({ key, site }: Suspect): Suspect {
  return { key, site };
}

/** The imports that lie on all of a finding's rings. An injection is an import too, of its token's file. */
function importSuspects({ evidence }: SharedFinding, sources: Sources, isNew: ReviewedChange["isNew"]): Suspect[] {
  const { read, tokens = [], cycles, missing } = evidence;
  const keyOf = (from: string, to: string): string => ["import", from, to].join("\0");
  if (!read) {
    const injections = missing?.injection ? [missing.injection] : (cycles[0] ?? []);
    return injections.flatMap(({ site, tokenFile }) => (tokenFile ? { key: keyOf(site.file, tokenFile), site } : []));
  }
  const rings = tokens.flatMap((token) => (token.read ? [token.read.cycle] : []));
  const isReExport = ({ site }: ImportStep): boolean =>
    sources
      .file(site.file)
      .facts.imports.some(({ form, at }) => isAt(at, site) && (form === "re-export" || form === "export-all"));
  const onRings = read.cycle
    .map((step, index) => {
      const isBarrel = !isReExport(step) && isReExport(read.cycle[(index + 1) % read.cycle.length]!);
      return { kind: "import", step, isBarrel } as const;
    })
    .filter(({ step }) => rings.every((ring) => ring.some(({ from, to }) => from === step.from && to === step.to)))
    .sort((a, b) => Number(b.isBarrel) - Number(a.isBarrel))
    .map((details): Suspect => {
      const { from, to, site } = details.step;
      return { key: keyOf(from, to), site, details, isEvident: isNew(site) };
    });
  const waysIn = [read, ...read.cycle].some(({ site }) => isNew(site))
    ? []
    : read.leadIn.filter(({ site }) => isNew(site));
  return [...onRings, ...waysIn.map((step) => ({ ...suspect({ kind: "way-in", step }, step.site), isEvident: true }))];
}

function scopeSuspects({ details }: SharedFinding): Suspect[] {
  const source = details.kind === "request-scope-spread" ? details.chain.at(-1) : undefined;
  if (!source) return [];
  const { name, site } = source.to ?? source.from;
  return [suspect({ kind: "request-scope", name }, site)];
}
