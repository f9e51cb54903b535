import { dirname, relative, resolve } from "node:path";
import * as v from "valibot";
import { position, siteIn } from "../../base/site.js";
import { InputError } from "../../base/input-error.js";
import { SEVERITIES } from "../../rules/finding.js";
import { jsonc, objectAt, parseJson } from "../../workspace/json.js";
import { compareText } from "../../base/site.js";
import { toPosix, withForwardSlashes, type Workspace } from "../../workspace/workspace.js";
import type { BaselineEntry, StoredEntry } from "./entry.js";

const VERSION = 1;
const MERGE_MARKER = /^(?:<{7}|={7}|>{7}|\|{7})(?: |$)/;

const fileSchema = v.strictObject({
  version: v.literal(VERSION),
  accepted: v.array(
    v.strictObject({
      rule: v.string(),
      severity: v.picklist(SEVERITIES),
      container: v.string(),
      entries: v.array(v.string()),
      parts: v.pipe(v.array(v.strictObject({ name: v.string(), file: v.string() })), v.nonEmpty()),
      imports: v.optional(v.array(v.string())),
    }),
  ),
});

/** Throws an `InputError` for a file that is not a whole baseline of this version. */
export function readBaseline(workspace: Workspace, file: string): StoredEntry[] {
  const origin = workspace.display(file);
  const text = workspace.requireText(file, "the baseline");
  const entries = validated(text, origin);
  const lines = linesOfEntries(text);
  return entries.map((entry, index) => ({
    ...withPaths(entry, (path) => resolve(dirname(file), withForwardSlashes(path))),
    site: siteIn(file, position(lines[index] ?? 1, 1)),
  }));
}

function validated(text: string, origin: string): BaselineEntry[] {
  const remedy = "Restore it, or delete it and run `check --update-baseline`.";
  const marker = text.split(/\r\n?|\n/).findIndex((line) => MERGE_MARKER.test(line));
  if (marker >= 0)
    throw new InputError(
      `${origin}:${marker + 1}:1: the baseline has merge conflict markers. Take either side, and run \`check --update-baseline\`.`,
    );
  const parsed = parseJson(text);
  if ("error" in parsed)
    throw new InputError(`${origin}:${parsed.at.join(":")}: the baseline is ${parsed.error}. ${remedy}`);
  const { version } = objectAt(parsed.value);
  if (typeof version === "number" && version > VERSION)
    throw new InputError(
      `${origin}: the baseline has format version ${version}, from a newer di-cycles; this one reads version ${VERSION}. Upgrade di-cycles.`,
    );
  const result = v.safeParse(fileSchema, parsed.value);
  if (result.success) return result.output.accepted;
  const key = v.getDotPath(result.issues[0]);
  const fault = key
    ? `"${key}" is ${result.issues[0].input === undefined ? "missing" : "not valid"}`
    : "it is not an object";
  throw new InputError(`${origin}: the baseline is corrupt: ${fault}. ${remedy}`);
}

function linesOfEntries(text: string): number[] {
  const tree = jsonc().parseTree(text, [], { allowTrailingComma: true });
  let [line, counted] = [1, 0];
  return ((tree && jsonc().findNodeAtLocation(tree, ["accepted"])?.children) ?? []).map(({ offset }) => {
    line += text.slice(counted, offset).split("\n").length - 1;
    counted = offset;
    return line;
  });
}

/** The text of a baseline: sorted, and with one line for each part, so that a diff shows what was accepted. */
export function formatBaseline(file: string, entries: BaselineEntry[]): string {
  const blocks = entries
    .map((entry) => formatEntry(withPaths(entry, (path) => toPosix(relative(dirname(file), path)))))
    .sort(compareText);
  return `{\n  "version": ${VERSION},\n  "accepted": ${formatList(blocks, "  ")}\n}\n`;
}

function formatEntry({ rule, severity, container, entries, parts, imports }: BaselineEntry): string {
  const quote = (text: string): string => JSON.stringify(text);
  const inLine = (paths: string[]): string => `[${paths.map(quote).sort(compareText).join(", ")}]`;
  const lines = parts.map(({ name, file }) => `{ "name": ${quote(name)}, "file": ${quote(file)} }`).sort(compareText);
  const fields = [
    `"rule": ${quote(rule)}`,
    `"severity": ${quote(severity)}`,
    `"container": ${quote(container)}`,
    `"entries": ${inLine(entries)}`,
    `"parts": ${formatList(lines, "      ")}`,
    ...(imports ? [`"imports": ${inLine(imports)}`] : []),
  ];
  return `{\n      ${fields.join(",\n      ")}\n    }`;
}

function formatList(items: string[], indent: string): string {
  return items.length === 0 ? "[]" : `[\n${items.map((item) => `${indent}  ${item}`).join(",\n")}\n${indent}]`;
}

function withPaths(entry: BaselineEntry, convert: (path: string) => string): BaselineEntry {
  return {
    ...entry,
    entries: entry.entries.map(convert),
    parts: entry.parts.map(({ name, file }) => ({ name, file: convert(file) })),
    imports: entry.imports?.map(convert),
  };
}
