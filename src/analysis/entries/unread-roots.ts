import { isFromUnseenCaller } from "../../creation/uncalled.js";
import type { SourceFile } from "../../interpreter/files/source-file.js";
import { isUnreadable, whyUnknown } from "../../interpreter/values/identity.js";
import { is, type Entry } from "../../interpreter/values/value.js";
import type { Session } from "./session.js";
import type { VariantLoader } from "../variants/variant.js";

/** Shows a notice for each call that starts the container from a module or component that cannot be read. */
export class UnreadRoots {
  readonly #byEntry = new Map<SourceFile, Entry[]>();
  readonly #started = new Set<SourceFile>();

  /** Takes each session that was tried, whether or not it started. Gives whether it has an unread root. */
  add({ entry, reader }: Session): boolean {
    const roots = reader.roots?.().filter(isUnread) ?? [];
    this.#byEntry.set(entry, roots);
    if (reader.hasStarted()) this.addStarted(entry);
    return roots.length > 0;
  }

  addStarted(entry: SourceFile): void {
    this.#started.add(entry);
  }

  showNotices({ imports, sources }: VariantLoader): void {
    for (const [entry, roots] of this.#byEntry) {
      // A file that was tried by itself may get its root from the entry point that imports it.
      const isLoadedByAnother = (): boolean =>
        !this.#started.has(entry) && imports.above([entry]).some((file) => this.#started.has(file));
      if (roots.length === 0 || isLoadedByAnother()) continue;
      for (const { site, value } of roots) {
        const message = `an application is not checked, since its root could not be followed: ${whyUnknown(value)}`;
        sources.project.workspace.notice(site, message);
      }
    }
  }
}

/** A helper that starts what it is handed is no application. What a package's call is handed is read. */
function isUnread({ value }: Entry): boolean {
  return isUnreadable(value) ? !isFromUnseenCaller(value) : is(value, "external") && !value.args?.length;
}
