import { groupBy } from "../base/collections.js";
import { firstFew, plural } from "../base/phrases.js";
import { compareText } from "../base/site.js";
import type { Report, ReportedApplication } from "./report.js";
import { printable } from "./terminal.js";

const ENTRIES_SHOWN = 3;
const WIDTH_OF_ENTRIES = 80;

/** One line with the container, its version, the build and the entry points. */
export function judgedLine({ applications }: Report, verbose = false): string {
  const withComponents = applications.filter(({ components, entry }) => components > 0 || entry);
  if (withComponents.length === 0) return "Nothing was judged: no components were found.";
  const byContainer = groupBy(withComponents, ({ container }) => container);
  const parts = [...byContainer.values()].map((own) => describeContainer(own, verbose));
  return printable(`Judged as ${parts.join(". And as ")}.`);
}

/** With `--tests`, one line on the specs. */
export function specsLine({ specs }: Report): string[] {
  if (!specs) return [];
  const { found, judged, notFollowed, runners } = specs;
  if (found === 0) return ["No specs were found in the checked folders."];
  const others = found - judged - notFollowed;
  const run = runners.length > 0 ? `, run by ${runners.join(" and ")}` : "";
  const rest = others > 0 ? `, and ${others} ${others === 1 ? "builds" : "build"} no container` : "";
  return [`Of ${plural(found, "spec")}${run}: ${judged} judged, ${notFollowed} could not be followed${rest}.`];
}

/** With `--since`, one line on the base and on what is left out. */
export function sinceLine({ since }: Report): string[] {
  if (!since) return [];
  const { findings, unresolved } = since.unchanged;
  const old = [
    findings > 0 && plural(findings, "finding"),
    unresolved > 0 && plural(unresolved, "unresolved place"),
  ].filter(Boolean);
  const rest = old.length > 0 ? `, and not the ${old.join(" and ")} that it has too` : "";
  const commit = since.commit.slice(0, 7);
  const base = since.ref.startsWith(commit) ? commit : `${since.ref} (${commit})`;
  return [printable(`Only what is new since ${base} is counted${rest}.`)];
}

/** The line of what was judged, and then each caution. */
export function judgedLines(report: Report): string[] {
  if (report.skipped) return [];
  return [
    judgedLine(report),
    ...specsLine(report),
    ...sinceLine(report),
    ...report.cautions.map(({ message }) => printable(message)),
  ];
}

function describeContainer(applications: ReportedApplication[], verbose: boolean): string {
  const distinct = (key: "version" | "importedAs" | "build" | "chosenBy" | "entry"): string[] => [
    ...new Set(applications.flatMap((each) => each[key] ?? [])),
  ];
  const [versions, builds, configs, entries] = [
    distinct("version"),
    distinct("build"),
    distinct("chosenBy"),
    distinct("entry"),
  ];
  const { title, hasEntryPoints } = applications[0]!;
  const forks = distinct("importedAs");
  const lacksVersion = hasEntryPoints && versions.length + forks.length === 0;
  const start =
    entries.length > 0
      ? `started from ${firstFew(entries, verbose ? Infinity : entriesThatFit(entries))}`
      : "no entry point";
  return [
    `${title} ${versions.join(" and ")}`.trimEnd(),
    lacksVersion && "version not found",
    forks.length > 0 && `imported as ${forks.join(" and ")}`,
    configs.length > 0 && `chosen by ${configs.join(" and ")}`,
    builds.length > 0 && `built with ${builds.join(" or ")}`,
    describePackages(applications, verbose),
    hasEntryPoints ? start : "all classes in one application",
  ]
    .filter(Boolean)
    .join("; ");
}

function entriesThatFit(entries: string[]): number {
  return entries.slice(0, ENTRIES_SHOWN).join(", ").length > WIDTH_OF_ENTRIES ? 1 : ENTRIES_SHOWN;
}

/** The applications of a monorepo may differ in their evidence. */
function describePackages(applications: ReportedApplication[], verbose: boolean): string {
  const all = applications.flatMap(({ packages }) => packages ?? []);
  const read = [...new Set(all.flatMap((each) => each.read ?? []))].sort(compareText);
  const names = read.length === 0 ? "" : verbose ? ` (read: ${read.join(", ")})` : ` (${read.length} read)`;
  const words = all.map(({ evidence, lockFile }) =>
    evidence === "installed" ? `installed${names}` : evidence === "source" ? "not installed" : `locked in ${lockFile}`,
  );
  return all.length > 0 ? `packages ${[...new Set(words)].join(" or ")}` : "";
}
