// An edit reads as if the file's author had made it.
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { applyEdits, composed, inOrder } from "../../src/edit/text/text-edits.js";
import { fixed, nestApp } from "./projects.js";

describe("a line that an edit makes too long", () => {
  const NAME = "AServiceWithAVeryLongNameIndeed";

  /** The module as `--fix` leaves it, once it has listed the class. */
  async function listed(metadata, head = "") {
    const path = "src/app.module.ts";
    const text = `import { Injectable, Module } from "@nestjs/common";\n${head}
@Injectable()\nclass ${NAME} {}\n@Injectable()\nclass TheOtherServiceWithALongName { constructor(a: ${NAME}) {} }
@Module(${metadata.replace("X", "TheOtherServiceWithALongName")})\nexport class AppModule {}\n`;
    const { changed } = await fixed({ ...nestApp({}), [path]: text });
    return /@Module\(([^]*)\)\nexport/
      .exec(changed[path])[1]
      .replace("TheOtherServiceWithALongName", "X")
      .replace(NAME, "Y");
  }

  it.each([
    ["{ imports: [], providers: [X] }", "{\n  imports: [],\n  providers: [X, Y],\n}"],
    ["{\n        providers: [X],\n}", "{\n        providers: [\n                X,\n                Y,\n        ],\n}"],
    ["{\n\tproviders: [X], imports: []\n}", "{\n\tproviders: [\n\t\tX,\n\t\tY\n\t], imports: []\n}"],
    ["{\n  providers: [X],\n}", "{\n  providers: [X, Y],\n}"],
  ])("is broken as its neighbours are: %j", async (before, after) => {
    expect(await listed(before)).toBe(after);
  });

  it("is measured by the width that the project's imports show", async () => {
    const wide = `import { Controller, Delete, Get, Head, Options, Patch, Post, Put, Query, Redirect, Req, Res } from "@nestjs/common";`;
    expect(await listed("{ imports: [], providers: [X] }", wide)).toBe("{ imports: [], providers: [X, Y] }");
  });

  it("gives each parameter a line, and a decorator too if that is not enough", async () => {
    const takes = (name) => `constructor(private readonly theOtherOneOfThePair: ${name}) {}`;
    const { changed } = await fixed(
      nestApp({ Accounts: takes("BillingAndInvoices"), BillingAndInvoices: takes("Accounts") }),
    );
    expect(changed["src/accounts.ts"]).toContain(`  constructor(
    @Inject(forwardRef(() => BillingAndInvoices))
    private readonly theOtherOneOfThePair: BillingAndInvoices,
  ) {}`);
  });
});

it.each([
  ["import type {\n  // why\n  B, // and so\n}", "import {\n  // why\n  B, // and so\n}"],
  ["import type { /* why */ B }", "import { /* why */ B }"],
])("keeps the comments in the braces of %j", async (before, after) => {
  const files = nestApp({ A: "constructor(readonly b: B) {}", B: "" });
  const written = (clause) => files["src/a.ts"].replace("import { B }", clause);
  expect((await fixed({ ...files, "src/a.ts": written(before) })).changed).toEqual({ "src/a.ts": written(after) });
});

it("puts a decorator on a line of its own, if the other parameters have theirs so", async () => {
  const body = (first) => `constructor(\n    ${first}readonly b: B,\n    @Inject(C)\n    readonly c: C,\n  ) {}`;
  const { changed } = await fixed(nestApp({ A: body(""), B: "constructor(readonly a: A) {}", C: "" }));
  expect(changed["src/a.ts"]).toContain(body("@Inject(forwardRef(() => B))\n    "));
});

it("composes two lists of edits into one that does the same", () => {
  const editsIn = (text) =>
    fc
      .array(fc.tuple(fc.nat(text.length), fc.nat(3), fc.stringMatching(/^[A-Z]{0,3}$/)), { maxLength: 4 })
      .map(
        (all) =>
          inOrder(
            all.map(([start, count, written]) => ({ start, end: Math.min(start + count, text.length), text: written })),
          ) ?? [],
      )
      .filter((edits) => new Set(edits.map(({ start }) => start)).size === edits.length);
  const text = "abcdefghijklmnop";
  const pairs = editsIn(text).chain((first) => fc.tuple(fc.constant(first), editsIn(applyEdits(text, first))));
  const property = fc.property(pairs, ([first, later]) => {
    expect(applyEdits(text, inOrder(composed(first, later)))).toBe(applyEdits(applyEdits(text, first), later));
  });
  fc.assert(property, { seed: 5, numRuns: 500 });
});
