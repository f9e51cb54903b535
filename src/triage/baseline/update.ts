import { dirname } from "node:path";
import type { Analysis } from "../../analysis/analyse.js";
import type { CheckOptions } from "../../analysis/scope/options.js";
import type { Sources } from "../../interpreter/files/sources.js";
import { memoize } from "../../base/memoize.js";
import { decode } from "../../workspace/fs/decode.js";
import { encodeLike } from "../../workspace/fs/encode.js";
import { isInside } from "../../workspace/workspace.js";
import { sift } from "../sift.js";
import { Coverage } from "./coverage.js";
import { entryOf, entryOfRest, partKey, type BaselineEntry } from "./entry.js";
import { formatBaseline, readBaseline } from "./file.js";
import { findBaselines, homeOf, namedBaseline } from "./locate.js";

interface BaselineText {
  file: string;
  content: Buffer | string;
  entries: number;
}

/** The baselines that accept every finding, and keep the entries that this run cannot judge. Nothing is written here. */
export function updatedBaselines(sources: Sources, analyses: Analysis[], options: CheckOptions): BaselineText[] {
  const { workspace } = sources.project;
  const folders = analyses.flatMap(({ scope }) => scope.folders);
  if (folders.length === 0) return [];
  const named = options.baseline ? namedBaseline(workspace, options.baseline) : undefined;
  const coverage = new Coverage(sources, analyses, options);
  const baselines = new Map<string, BaselineEntry[]>();
  for (const file of named ? [named] : findBaselines(workspace, analyses)) {
    const stored = workspace.entry(file) ? readBaseline(workspace, file) : [];
    baselines.set(
      file,
      stored.flatMap((entry) => coverage.beyondReach(entry) ?? []),
    );
  }
  const add = (entry: BaselineEntry, folder: string): void =>
    void memoize(baselines, named ?? homeOf(workspace, folder), () => []).push(entry);
  const { findings, overshadowed } = sift(analyses, { hasBaseline: true });
  const rest = [...overshadowed]
    .map(([finding, fatal]) => entryOfRest(finding, fatal))
    .filter(({ parts }) => parts.length > 0);
  for (const entry of [...findings.map(entryOf), ...rest]) {
    for (const path of entry.entries) add({ ...entry, entries: [path] }, dirname(path));
    const own = entry.parts.find(({ file }) => folders.some((folder) => isInside(folder, file)));
    if (entry.entries.length === 0) add(entry, own ? dirname(own.file) : folders[0]!);
  }
  if (baselines.size === 0) baselines.set(homeOf(workspace, folders[0]!), []);
  return [...baselines].map(([file, all]) => {
    const entries = merged(all);
    const text = formatBaseline(file, entries);
    const content = workspace.entry(file) ? inStyleOf(workspace.fileSystem.read(file), text) : text;
    return { file, content, entries: entries.length };
  });
}

/** Gives a baseline's text the indentation, line ends, encoding and byte-order mark of the file that it replaces. */
function inStyleOf(original: Buffer, text: string): Buffer | string {
  const old = decode(original);
  const indent = /^[ \t]+(?=")/m.exec(old)?.[0] ?? "  ";
  const styled = text
    .replace(/^ +/gm, (spaces) => indent.repeat(spaces.length / 2))
    .replaceAll("\n", old.includes("\r\n") ? "\r\n" : "\n");
  return encodeLike(original, styled) ?? styled;
}

/** A finding that several applications share becomes one entry, with all their entry points. */
function merged(entries: BaselineEntry[]): BaselineEntry[] {
  const byContent = new Map<string, BaselineEntry>();
  for (const entry of entries) {
    const { rule, severity, container, parts, imports } = entry;
    const key = JSON.stringify([
      rule,
      severity,
      container,
      entry.entries.length > 0,
      parts.map(partKey).sort(),
      imports?.toSorted(),
    ]);
    byContent.set(key, { ...entry, entries: [...new Set([...(byContent.get(key)?.entries ?? []), ...entry.entries])] });
  }
  return [...byContent.values()];
}
