import type { ts as TypeScript } from "ts-morph";
import { decoratorsOf, ts } from "../facts/compiler.js";

import type { Change } from "./change.js";
import type { NewImport } from "./text/import-edits.js";
import { insertion, type TextEdit } from "./text/text-edits.js";
import { findApiName } from "./names/api-names.js";
import { classNamedBy, type EditPoint } from "./edit-point.js";

/** Writes one change, and collects the imports that it needs. */
export class Writer {
  lacksName = false;
  readonly #imports: NewImport[] = [];

  constructor(readonly editPoint: EditPoint) {}

  readonly use = (name: string): string => {
    const found = findApiName(this.editPoint, name);
    if (found?.newImport) this.#imports.push(found.newImport);
    this.lacksName ||= !found;
    return found?.local ?? name;
  };

  wrap(token: TypeScript.Node): string | undefined {
    const { document, container } = this.editPoint;
    const written = { text: token.getText(), className: classNamedBy(this.editPoint, token)?.name };
    return container.wrap?.(written, this.use, (text) => document.quoted(text));
  }

  /** Inserts around the token where that is enough, so that the token keeps its place. */
  replace(token: TypeScript.Node, text: string): TextEdit[] {
    const [start, old] = [token.getStart(), token.getText()];
    const at = text.lastIndexOf(old);
    if (at < 0) return [{ start, end: token.end, text }];
    return [insertion(start, text.slice(0, at)), insertion(token.end, text.slice(at + old.length))];
  }

  /** Puts a decorator first, on a line of its own if the next one has that, or else the decorators of its neighbours. */
  decorate(node: TypeScript.Node, decorator: string): TextEdit {
    const { document } = this.editPoint;
    const { parent } = node;
    const neighbours = ts.isParameter(node) && ts.isFunctionLike(parent) ? parent.parameters : [];
    const [first] = [node, ...neighbours].flatMap(decoratorsOf);
    const isOnOwnLine = first && /^[ \t]*[\r\n]/.test(document.text.slice(first.end));
    return insertion(node.getStart(), decorator + ((isOnOwnLine && document.breakBefore(node)) || " "));
  }

  change(node: TypeScript.Node, description: string, edits: TextEdit[]): Change {
    const { document } = this.editPoint;
    const made = edits.filter(({ start, end, text }) => document.text.slice(start, end) !== text);
    return {
      document,
      offset: node.getStart(),
      end: node.end,
      description,
      edits: made,
      imports: this.#imports,
    };
  }
}
