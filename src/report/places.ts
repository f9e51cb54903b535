import type { Caveat } from "../base/caveat.js";
import { uniqueBy } from "../base/collections.js";
import { memoize } from "../base/memoize.js";
import type { Site } from "../base/site.js";
import { describeCaveat } from "../containers/describe-caveat.js";
import type { Workspace } from "../workspace/workspace.js";
import type { Location, ReportedDoubt } from "./report.js";

const LONGEST_EXCERPT = 200;

/** Gives sites, and the doubts at them, as a report shows them. */
export class Places {
  readonly #paths = new Map<string, string>();
  readonly #lines = new Map<string, string[]>();

  constructor(private readonly workspace: Workspace) {}

  path(file: string): string {
    return memoize(this.#paths, file, () => this.workspace.display(file));
  }

  locate({ file, line, column, endLine, endColumn }: Site): Location {
    return { file: this.path(file), line, column, endLine, endColumn };
  }

  /** As `locate`, cut off at the end of the first line. */
  firstLine(site: Site): Location {
    const place = this.locate(site);
    if (site.endLine === site.line) return place;
    return { ...place, endLine: site.line, endColumn: Math.max(site.column, (this.excerpt(site)?.length ?? 0) + 1) };
  }

  doubt(doubt: Caveat): ReportedDoubt {
    const text = describeCaveat(doubt, (path) => this.path(path));
    return { kind: doubt.kind, text, ...(doubt.site && this.locate(doubt.site)) };
  }

  /** Undefined for none, so that the JSON has no empty list. */
  doubts(doubts: Caveat[] = []): ReportedDoubt[] | undefined {
    const reported = uniqueBy(
      doubts.map((doubt) => this.doubt(doubt)),
      ({ text }) => text,
    );
    return reported.length > 0 ? reported : undefined;
  }

  excerpt({ file, line }: Site): string | undefined {
    const lines = memoize(
      this.#lines,
      file,
      () => this.workspace.readText(file)?.split(/\r\n|[\r\n\u2028\u2029]/) ?? [],
    );
    return lines[line - 1]?.trimEnd().slice(0, LONGEST_EXCERPT);
  }
}
