import { memoize } from "../base/memoize.js";
import type { Analyzer, Finding, Report } from "../index.js";
import type { Fix } from "../rules/fix.js";
import type { FixOffer, LintSuggestion } from "./marks.js";

/** A search analyses the project again for each edit that it tries. Up to this many files, that is quicker than typing. */
const SMALL_PROJECT = 150;
/** How many searches one run may make in a larger project. */
const SEARCHES_PER_RUN = 2;

interface LintedFile {
  /** The path as the report gives it. */
  path: string;
  text: string;
  isSaved: boolean;
}

/** The result of a search, with the file that was linted then. */
interface SearchResult {
  fix?: Fix;
  linted: LintedFile;
}

/** Searches for fixes only where that does not hold up typing, and keeps each while the wiring stays as it is. */
export class FixOffers {
  #wiring?: string;
  readonly #searches = new Map<string, SearchResult>();
  #searchesInRun = 0;

  beginRun(): void {
    this.#searchesInRun = 0;
  }

  inFile(analyzer: Analyzer, report: Report, linted: LintedFile): (finding: Finding) => FixOffer {
    const offers = new Map<Finding, FixOffer>();
    return (finding) => {
      if (finding.severity !== "error") return "none";
      return memoize(offers, finding, () => this.#offer(analyzer, report, finding, linted));
    };
  }

  #offer(analyzer: Analyzer, { summary, findings }: Report, finding: Finding, linted: LintedFile): FixOffer {
    const wiring = JSON.stringify([summary, findings.map(({ fingerprint }) => fingerprint)]);
    if (wiring !== this.#wiring) this.#searches.clear();
    this.#wiring = wiring;
    const key = `${finding.fingerprint} ${finding.file}`;
    const known = this.#searches.get(key);
    const isSmall = summary.files <= SMALL_PROJECT;
    const kept = known && !isSmall ? offerFrom(known, linted) : "not-searched";
    if (kept !== "not-searched" || !(isSmall || (linted.isSaved && this.#searchesInRun++ < SEARCHES_PER_RUN)))
      return kept;
    const search = { fix: analyzer.fixFor(finding).fix, linted };
    this.#searches.set(key, search);
    return offerFrom(search, linted);
  }
}

function offerFrom({ fix, linted: then }: SearchResult, now: LintedFile): FixOffer {
  if (!fix) return "none";
  const files = [...new Set(fix.edits.map(({ file }) => file))];
  if (files.some((file) => file !== now.path)) return { files };
  if (then.path !== now.path) return "not-searched";
  const suggestion = suggestionOf(fix, then.text);
  return stillFits(suggestion, then.text, now.text) ? suggestion : "not-searched";
}

function suggestionOf({ steps, edits }: Fix, text: string): LintSuggestion {
  const lineStarts = [0, ...[...text.matchAll(/\r\n|[\r\n\u2028\u2029]/g)].map((end) => end.index + end[0].length)];
  const offset = (line: number, column: number): number => lineStarts[line - 1]! + column - 1;
  return {
    title: steps.map((step) => step.text).join("; "),
    edits: edits.map((edit) => ({
      range: [offset(edit.line, edit.column), offset(edit.endLine, edit.endColumn)],
      text: edit.text,
    })),
  };
}

/** Whether every change to the text lies on lines below the suggestion's edits. */
function stillFits(suggestion: LintSuggestion, before: string, after: string): boolean {
  const lineEnd = before.indexOf("\n", Math.max(...suggestion.edits.map(({ range }) => range[1])));
  return before === after || (lineEnd >= 0 && after.startsWith(before.slice(0, lineEnd + 1)));
}
