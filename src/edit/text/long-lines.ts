import type { Node, SourceFile, ts as TypeScript } from "ts-morph";
import { decoratorsOf, parseForEditing, ts } from "../../facts/compiler.js";
import type { Document } from "../document.js";
import { commentsBetween, type List } from "./list-edits.js";
import { applyEdits, composed, type TextEdit } from "./text-edits.js";

/** A list is broken, and then a list in one of its items, but no deeper than this. */
const DEPTH = 3;

/** The edits, with each line that they make longer than `width` broken as the document's other lists are. */
export function withLongLinesBroken(document: Document, edits: TextEdit[], width: number): TextEdit[] {
  let result = edits;
  for (let round = 0; round < DEPTH; round++) {
    const text = applyEdits(document.text, result);
    const places = placesOnLongLines(document, text, result, width);
    if (places.length === 0) break;
    const source = parseForEditing(document.file.path, text);
    const nodes = new Set(places.flatMap((place) => breakableAt(source, place) ?? []));
    const outermost = [...nodes].filter((node) => !node.getAncestors().some((each) => nodes.has(each)));
    result = composed(
      result,
      outermost.flatMap((node) => breaksIn(document, text, node)),
    );
  }
  return result;
}

/** Where new text begins on each line that is too long, unless that line was too long already. */
function placesOnLongLines(document: Document, text: string, edits: TextEdit[], width: number): number[] {
  let growth = 0;
  return edits.flatMap(({ start, end, text: written }) => {
    const at = start + growth;
    growth += written.length - (end - start);
    const wasTooLong = lineAround(document.text, start).length > width && !/^\s*[\r\n]/.test(written);
    const places = wasTooLong ? [] : [...written.matchAll(/[^\s,].*/g)].map(({ index }) => at + index);
    return places.filter((place) => lineAround(text, place).length > width);
  });
}

function lineAround(text: string, offset: number): string {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  return /^.*/.exec(text.slice(start))![0];
}

/** The outermost list that lies wholly on the line of a place, or else the decorated declaration there. */
function breakableAt(source: SourceFile, place: number): Node | undefined {
  const { compilerNode: tree } = source;
  const lineOf = (offset: number): number => tree.getLineAndCharacterOfPosition(offset).line;
  const isOnLine = ({ pos, end }: TypeScript.TextRange): boolean =>
    lineOf(pos) === lineOf(place) && lineOf(end) === lineOf(place);
  const innermost = source.getDescendantAtPos(place);
  const around = innermost ? [innermost, ...innermost.getAncestors()].slice(0, -1) : [];
  const outer = around.findLast((node) => isOnLine({ pos: node.getStart(), end: node.getEnd() }));
  const hasList = ({ compilerNode }: Node): boolean => {
    const list = listIn(compilerNode);
    return !!list?.length && isOnLine(list) && /^ *[)\]}]/.test(tree.text.slice(list.end, list.end + 2));
  };
  const isDecorated = ({ compilerNode: node }: Node): boolean =>
    (ts.isParameter(node) || ts.isPropertyDeclaration(node)) &&
    decoratorsOf(node).some(({ end }) => isOnLine({ pos: end, end: node.name.end }));
  return around.findLast(hasList) ?? around.find(isDecorated) ?? outer?.getFirstDescendant(hasList);
}

function listIn(node: TypeScript.Node): List | undefined {
  if (ts.isArrayLiteralExpression(node) || ts.isNamedImports(node)) {
    // No formatter breaks an import of one name.
    return ts.isNamedImports(node) && node.elements.length < 2 ? undefined : node.elements;
  }
  if (ts.isObjectLiteralExpression(node)) return node.properties;
  return ts.isConstructorDeclaration(node) ? node.parameters : undefined;
}

function breaksIn(document: Document, text: string, { compilerNode: node }: Node): TextEdit[] {
  const list = listIn(node);
  const last = list?.at(-1) ?? decoratorsOf(node).at(-1)!;
  const lineBreak = document.newline + /^[ \t]*/.exec(lineAround(text, last.end))![0];
  const spaceAt = (start: number, written: string): TextEdit => ({
    start,
    end: start + /^ */.exec(text.slice(start))![0].length,
    text: written,
  });
  if (!list) return [spaceAt(last.end, lineBreak)];
  if (list.some((item) => commentsBetween({ text }, item.pos, item.getStart()).length > 0)) return [];
  const mayEndInComma = !list.hasTrailingComma && !(ts.isParameter(last) && last.dotDotDotToken);
  const comma = mayEndInComma && usesTrailingCommas(document, node.kind) ? "," : "";
  const indent = /^[ \t]+(?=[^\s*])/m.exec(document.text)?.[0] ?? "  ";
  return [...list.map((item) => spaceAt(item.pos, lineBreak + indent)), spaceAt(list.end, comma + lineBreak)];
}

/** Parameters may differ from the other lists, so a broken list of the same kind is asked first. */
function usesTrailingCommas(document: Document, kind: TypeScript.SyntaxKind): boolean {
  const broken = document.source.forEachDescendantAsArray().flatMap(({ compilerNode: node }) => {
    const list = listIn(node);
    return list?.length && document.breakBefore(list[0]!) ? { kind: node.kind, list } : [];
  });
  return (broken.find((each) => each.kind === kind) ?? broken[0])?.list.hasTrailingComma ?? true;
}
