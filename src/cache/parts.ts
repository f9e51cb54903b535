/**
 * Most function bodies are never looked at. So the text and the names of each top-level function's and method's body
 * are stored as parts by themselves, which `readBody` decodes when it is asked for them.
 */
import type { FileFacts } from "../facts/file-facts.js";
import { readBody } from "../facts/function-body.js";
import type { DeferredBody, FunctionSyntax } from "../facts/syntax.js";

const PARTS_OF_BODY = ["text", "names"] as const;

type Deferring = FunctionSyntax & { body: DeferredBody };

/** Takes the parts out of the facts, which are then of no use until `attachParts`. */
export function detachParts(facts: FileFacts): unknown[] {
  return topLevelFunctions(facts).flatMap((syntax) => {
    const { body } = syntax;
    syntax.body = { kind: "deferred", at: body.at } as DeferredBody;
    return PARTS_OF_BODY.map((part) => readBody(body, part));
  });
}

/** `readPart` gives the part at an index of the list that `detachParts` made. */
export function attachParts(facts: FileFacts, readPart: (index: number) => unknown): FileFacts {
  topLevelFunctions(facts).forEach(({ body }, index) => {
    body.parts = (part) => readPart(index * PARTS_OF_BODY.length + PARTS_OF_BODY.indexOf(part));
  });
  return facts;
}

function topLevelFunctions({ statements }: FileFacts): Deferring[] {
  return statements
    .map((statement) => (statement.kind === "declare" ? statement.value : undefined))
    .flatMap((value) => (value?.kind === "class" ? value.members.map((member) => member.value) : [value]))
    .filter((value): value is Deferring => value?.kind === "function" && value.body.kind === "deferred");
}
