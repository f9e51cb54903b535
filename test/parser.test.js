// The parser is cut out of ts-morph's compiler when the package is built. These hold it to the whole.
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { ts as whole } from "ts-morph";
import { expect, test } from "vitest";
import { ParsedText, ts } from "../src/facts/compiler.js";
import { readFiles } from "./support/files.js";

const ODD_SYNTAX = `#!/usr/bin/env node
/// <reference path="a.d.ts" />
/// <reference types="node" resolution-mode="neither" />
/** @jsx h @deprecated {@link A} */
import data, * as all from "./a.json" with { type: "json" };
const __proto = await all.__a, ___b = /(?<n>a)[\\p{L}]/v, \\u0061b = 0o17n + 1_0 + 017;
@a.b() export default abstract class A<const T> extends B<T> { static accessor #__c = <T,>(x?: T) => \`\${x}\`; }
using r = open(); label: for await (const x of y) break label;
const element = <a.b c="d" {...e}><></>text {f}</a.b>;
<<<<<<< ours
enum E { "a" = 1 } declare module "m" { export = E; }`;

const sources = Object.entries(readFiles(fileURLToPath(new URL("../src/containers/nestjs", import.meta.url))));
const texts = [ODD_SYNTAX, ODD_SYNTAX, ODD_SYNTAX, ...sources.slice(0, 3).map(([, text]) => text)];

function describeTree(source, forEachChild, startOf) {
  const nodes = [];
  const visit = (node) => {
    const name = whole.isIdentifier(node) || whole.isPrivateIdentifier(node) ? node.text : "";
    nodes.push(`${node.kind} ${startOf(node)} ${node.end} ${node.flags} ${name}`);
    forEachChild(node, visit);
  };
  forEachChild(source, visit);
  return { nodes, errors: source.parseDiagnostics.map(({ start, messageText }) => `${start} ${messageText}`) };
}

test("it gives the same tree and errors as the whole compiler, on source with pieces cut out", () => {
  const options = { languageVersion: whole.ScriptTarget.Latest, jsDocParsingMode: whole.JSDocParsingMode.ParseNone };
  const errors = new Set();
  const damaged = fc
    .tuple(fc.constantFrom(...texts), fc.nat(), fc.nat(12))
    .map(([text, at, length]) => text.slice(0, at % text.length) + text.slice((at % text.length) + length));
  const property = fc.property(damaged, fc.constantFrom("a.ts", "a.tsx", "a.mts", "a.d.ts"), (text, name) => {
    const [ours, theirs] = [new ParsedText(name, text), whole.createSourceFile(name, text, options)];
    const expected = describeTree(theirs, whole.forEachChild, (node) => node.getStart(theirs));
    expect(describeTree(ours.source, ts.forEachChild, (node) => ours.startOf(node))).toEqual(expected);
    for (const error of expected.errors) errors.add(error.replace(/^\d+ /, ""));
  });
  fc.assert(property, { seed: 3, numRuns: 400 });
  expect(errors.size).toBeGreaterThan(25);
});
