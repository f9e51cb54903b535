import { Chalk, type ChalkInstance } from "chalk";
import { groupBy } from "../../base/collections.js";
import { plural } from "../../base/phrases.js";
import { joinBlocks, place, printable, wrap } from "../terminal.js";
import type { ReportedCut, ReportedTangle, UntangleDocument } from "./document.js";

const ROWS_SHOWN = 6;

interface Style {
  chalk: ChalkInstance;
  verbose: boolean;
}

export function formatPlan(plan: UntangleDocument, { color, verbose }: { color: boolean; verbose: boolean }): string {
  const { level, tangles, cuts, unresolved, notices } = plan;
  const style = { chalk: new Chalk({ level: color ? 1 : 0 }), verbose };
  const gaps = unresolved.length + notices.length;
  const blocks = tangles.flatMap((tangle, index) => {
    const own = cuts.filter((cut) => cut.tangle === index);
    return [
      heading(tangle, own.length, level, style),
      ...own.map((cut, step) => cutLines(cut, step + 1, level, style)),
    ];
  });
  const isSmallest = tangles.every((tangle) => tangle.isSmallest);
  const total = `${plural(cuts.length, "cut")} in ${plural(tangles.length, "tangle")}${isSmallest ? ". No fewer will do." : "."}`;
  const otherLevel = level === "component" ? " `--level module` looks at the imports of modules." : "";
  return joinBlocks([
    ...blocks,
    [
      tangles.length === 0 ? `No ${level} is on a cycle.${otherLevel}` : style.chalk.bold(total),
      ...(gaps > 0
        ? [`${plural(gaps, "place")} could not be read or followed; \`di-cycles check --verbose\` lists them.`]
        : []),
    ],
  ]);
}

function heading(tangle: ReportedTangle, cuts: number, level: string, { chalk }: Style): string[] {
  const size = plural(tangle.layers.flat().length, level);
  const deferred = tangle.deferrals > 0 ? `, with ${plural(tangle.deferrals, "deferral")}` : "";
  return [
    chalk.bold(`A tangle of ${size}${deferred}: ${plural(cuts, "cut")} ${cuts === 1 ? "removes" : "remove"} it`),
    ...(tangle.isSmallest
      ? []
      : [chalk.yellow("The search stopped at its limit, so this plan may not be the smallest.")]),
    ...(tangle.isRanked
      ? []
      : [chalk.yellow("There are too many cuts to rank by what each frees. The least used come first.")]),
  ];
}

function cutLines(cut: ReportedCut, step: number, level: string, { chalk, verbose }: Style): string[] {
  const folded = (rows: string[]): string[] =>
    verbose || rows.length <= ROWS_SHOWN
      ? rows
      : [...rows.slice(0, ROWS_SHOWN - 1), `and ${rows.length - ROWS_SHOWN + 1} more (--verbose)`];
  const details = (rows: string[]): string[] => folded(rows).map((row) => chalk.dim(`  ${row}`));
  const freed = cut.freedDeferrals.map(
    (each) => `${printable(`${each.from} → ${each.to}: ${each.deferredBy}`)}  ${place(each)}`,
  );
  const left =
    cut.tangledAfter === 0
      ? "no cycle is left"
      : `${plural(cut.tangledAfter, level)} ${cut.tangledAfter === 1 ? "is" : "are"} left on cycles`;
  const gain = freed.length > 0 ? `, and ${plural(freed.length, "deferral")} can go:` : ".";
  const body = [
    ...cut.alsoAt.map((site) => chalk.dim(`and at ${place(site)}`)),
    ...wrap(printable(cut.advice), 94),
    ...details(useRows(cut)),
    `Then ${left}${gain}`,
    ...details(freed),
  ];
  const title = `${String(step).padStart(2)}. ${chalk.bold(printable(`${cut.from} → ${cut.to}`))}  ${chalk.dim(place(cut))}`;
  return [title, ...body.map((line) => `    ${line}`)];
}

/** A row for each member that is used, with its first place. */
function useRows({ uses }: ReportedCut): string[] {
  const byMember = groupBy(uses, ({ of, member }) => (member ? `${of}.${member}` : of));
  return Array.from(byMember, ([member, [first, ...others]]) => {
    const user = first!.method ? `${first!.by}.${first!.method}` : first!.by;
    return `${printable(`${member} in ${user}`)}  ${place(first!)}${others.length > 0 ? ` and ${others.length} more` : ""}`;
  });
}
