import type { ts as TypeScript } from "ts-morph";
import { groupBy, uniqueBy } from "../base/collections.js";
import type { Component, Injection, ListEdit } from "../wiring/model.js";
import type { Document } from "./document.js";
import type { NewImport } from "./text/import-edits.js";
import type { ListChange } from "./text/list-edits.js";
import type { TextEdit } from "./text/text-edits.js";

/** One step of a fix. Its offsets are those of the unedited text, so that any set of steps can be tried together. */
export interface Change {
  document: Document;
  /** The code that the step is about, from `offset` up to `end`. */
  offset: number;
  end: number;
  /** An imperative clause. */
  description: string;
  edits: TextEdit[];
  /** Edits that other changes may need too. Each is made once. */
  sharedEdits?: TextEdit[];
  lists?: ListChange[];
  /** Writes the step's code in the place of `start` to `end`, with all the edits that are made within that code. */
  move?: Move;
  /** The step writes its code anew, so it takes the place of earlier changes within that code. */
  isRewrite?: boolean;
  /** A constructor that goes too, if the edits leave nothing in it. */
  trimmed?: TypeScript.ConstructorDeclaration;
  /** An injection that the step is meant to give another target. */
  retargets?: Injection;
  /** An injection that the step gives to a member of another name. */
  renames?: { injection: Injection; member: string };
  /** The class that the step puts in a component's place, under the same token. */
  succeeds?: { component: Component; name: string; file: string };
  /** An injection that becomes a getter of the same object, which no simulation follows. */
  hides?: Injection;
  /** An injection that the step removes, since nothing uses it. */
  drops?: Injection;
  /** The name of a component whose instances the step is meant to merge, or to give other arguments. */
  rewires?: string;
  /** The same for the changes of one repair. Half of a move would pass a simulation, and leave a second instance. */
  partOf?: object;
  /** The step makes a class a provider by a decorator, and so with no `listEdit`. */
  registers?: boolean;
  /** The entry that the step puts into a module, or takes out. */
  listEdit?: ListEdit;
  imports?: NewImport[];
  /** Imported names that now come from elsewhere. */
  movedImports?: string[];
  /** Imported names that go too, if the edits remove their last use. */
  releasedImports?: string[];
  /** Lines that must stand once in the file, below the imports. */
  declaration?: string[];
}

export interface Move {
  start: number;
  end: number;
  /** The new text at that place, given the code that moves. */
  write: (code: string) => string;
}

/** Tells changes apart by what they do to the text. */
export function keyOf({ document, offset, edits, sharedEdits, lists = [], imports = [] }: Change): string {
  const added = imports.map(({ local, specifier }) => [local, specifier]);
  const items = lists.map(({ remove, add, array }) => [remove?.pos, add, array]);
  return JSON.stringify([document.file.path, offset, edits, sharedEdits, items, added]);
}

/** The changes, each once. */
export function distinct(changes: Change[]): Change[] {
  return uniqueBy(changes, keyOf);
}

/** The `earlier` changes and `more`, without those whose code is written anew. */
export function extended(earlier: Change[], more: Change[]): Change[] {
  const isOverwritten = ({ document, offset }: Change): boolean =>
    more.some((each) => each.isRewrite && each.document === document && each.offset <= offset && offset < each.end);
  return [...earlier.filter((change) => !isOverwritten(change)), ...more];
}

/** The same for two lists of the same changes, in any order. */
export function keyOfSet(changes: Change[]): string {
  return changes.map(keyOf).sort().join("\n");
}

/** The changes, in groups that stand or fall together. */
export function stepsOf(changes: Change[]): Change[][] {
  return [...groupBy(changes, (change) => change.partOf ?? change).values()];
}
