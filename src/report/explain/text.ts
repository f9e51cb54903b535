import { Chalk, type ChalkInstance } from "chalk";
import { excerptLines, adviceSentence, badgeOf } from "../finding-text.js";
import type { ReportedFinding } from "../report.js";
import { joinBlocks, place, printable, wrap } from "../terminal.js";
import type { ExplainDocument, ReportedInjection, ReportedReplay, ReportedReplayStep } from "./document.js";

const WIDTH = 118;
/** Deeper steps are indented no further, so that a long chain leaves room for its words. */
const DEEPEST_INDENT = 12;

export function formatExplanation(document: ExplainDocument, color: boolean): string {
  const chalk = new Chalk({ level: color ? 1 : 0 });
  const { replays, findings, unresolved } = document;
  const hasFolds = replays.some(({ steps }) => steps.some(({ kind, to }) => kind === "fold" && to === undefined));
  const blocks = [
    heading(document, chalk),
    paragraph(document.summary).map((line) => chalk.bold(line)),
    document.component?.scopeReason ? paragraph(document.component.scopeReason) : [],
    ...replays.flatMap((replay, index) => [
      [chalk.bold.underline(printable(replay.title))],
      replays.slice(0, index).some(({ caches }) => caches.length > 0) ? [] : legend(replay, chalk),
      replay.steps.flatMap((step, number) => stepLines(step, number + 1, replay, chalk)),
    ]),
    injectionLines(document.injections, chalk),
    ...findings.map((finding) => findingLines(finding, chalk)),
    unresolved.map((each) => `${chalk.magenta("unresolved")} ${place(each)}  ${printable(each.reason)}`),
    hasFolds ? [chalk.dim("Folded injections have no part in this cycle. --verbose replays them too.")] : [],
  ];
  return joinBlocks(blocks);
}

function paragraph(text: string, indent = ""): string[] {
  return wrap(printable(text), WIDTH - indent.length).map((line) => indent + line);
}

function heading({ name, component, container, entry, otherEntries }: ExplainDocument, chalk: ChalkInstance): string[] {
  const nature = component && (component.kind === "module" ? "module" : `${component.scope} ${component.kind}`);
  const facts = [
    nature && `${nature}${component.module && component.module !== name ? ` in ${component.module}` : ""}`,
    component?.token && component.token !== name && `provided as ${component.token}`,
    entry ? `${container}, started from ${entry}` : container,
  ];
  const others = `Also in ${otherEntries.join(", ")}; --entry picks the application to replay.`;
  return [
    `${chalk.bold(printable(name))}${component ? `  ${chalk.dim(place(component))}` : ""}`,
    ...[facts.filter(Boolean).join(" · "), ...(otherEntries.length > 0 ? [others] : [])]
      .flatMap((text) => paragraph(text))
      .map((line) => chalk.dim(line)),
  ];
}

function injectionLines(injections: ReportedInjection[], chalk: ChalkInstance): string[] {
  const lines = injections.flatMap(({ member, token, text, doubts = [] }) => [
    ...paragraph(`${member ? `${member}: ` : ""}${token} ← ${text}`, "  "),
    ...doubts.flatMap((doubt) => paragraph(`? ${doubt.text}`, "    ")).map((line) => chalk.yellow(line)),
  ]);
  return lines.length > 0 ? [chalk.bold.underline("Injections"), ...lines] : [];
}

/** Says what each cache is for, where any is used. */
function legend({ caches, steps }: ReportedReplay, chalk: ChalkInstance): string[] {
  const width = Math.max(0, ...caches.map(({ name }) => name.length));
  if (!steps.some(({ moves }) => moves)) return [];
  return caches.map(({ name, holds }) => `  ${chalk.cyan(`[${name}]`.padEnd(width + 2))}  ${chalk.dim(holds)}`);
}

function stepLines(
  step: ReportedReplayStep,
  number: number,
  { steps, caches }: ReportedReplay,
  chalk: ChalkInstance,
): string[] {
  const digits = String(steps.length).length;
  const rails = "│ ".repeat(Math.min(step.depth, DEEPEST_INDENT));
  const room = WIDTH - digits - rails.length - 4;
  const mark = step.outcome ? { fails: "✖ ", harms: "▲ " }[step.outcome] : "";
  const sentence = wrap(mark + printable(step.text), room);
  const lines = sentence.map((line) => paintOf(step, chalk)(line));
  const append = (note: string, paint: ChalkInstance): void => {
    const fits = lines.length === sentence.length && (sentence.at(-1) ?? "").length + note.length + 2 <= room;
    lines.push(`${fits ? lines.pop() : ""}  ${paint(note)}`);
    if (fits) sentence.push(`${sentence.pop()}  ${note}`);
  };
  if (step.file !== undefined) append(place(step), chalk.dim);
  const moves = step.moves?.map(({ action, cache }) => `${action} [${caches.find(({ key }) => key === cache)?.name}]`);
  if (moves) append(printable(`${step.moves?.[0]?.component} ${moves.join(", ")}`), chalk.cyan);
  return lines.map(
    (line, index) => chalk.dim(`  ${(index === 0 ? String(number) : "").padStart(digits)}  ${rails}`) + line,
  );
}

function paintOf({ kind, outcome, to }: ReportedReplayStep, chalk: ChalkInstance): ChalkInstance {
  if (outcome) return outcome === "fails" ? chalk.red.bold : chalk.yellow;
  if (kind === "fold" && to === undefined) return chalk.dim;
  return kind === "early-reference" || kind === "stand-in" || kind === "placeholder" ? chalk.green : chalk;
}

function findingLines(finding: ReportedFinding, chalk: ChalkInstance): string[] {
  const { message, explanation, assumption, advice } = finding;
  const texts = [explanation, assumption && assumption.text, advice && adviceSentence(advice)];
  return [
    `${badgeOf(finding, chalk)}  ${printable(message)}`,
    ...texts.flatMap((text) => (text ? paragraph(text, "  ") : [])),
    ...(advice ? excerptLines(advice, chalk) : []),
  ];
}
