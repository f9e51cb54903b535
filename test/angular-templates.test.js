import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTemplate } from "../src/containers/angular/templates/parse-template.js";
import { keyOf, keysOf, matches, parseSelectors } from "../src/containers/angular/templates/selectors.js";
import { checkFiles } from "./support/check.js";
import { json } from "./support/files.js";

const SEEDED = { seed: 18, numRuns: 300 };

const pathOf = (tag) => (tag.parent ? `${pathOf(tag.parent)}>${tag.name}` : tag.name);
const namesWhere = (text, key) => parseTemplate(text).flatMap((tag) => (tag[key] ? tag.name : []));

test.each([
  ["<a><b/><br><c></c></a><d>", "a a>b a>br a>c d"],
  ["<ul><li>1<li>2</ul><p>", "ul ul>li ul>li p"],
  ['<a title="<b> > }" [x]="y < z"><c/></a>', "a a>c"],
  ["<!-- <a> --><style>b { c: <d> }</style><e/>", "e"],
  ["<p>a<div></div>", "p div"],
  ["<a /* > */ // <b>\n><c/></a>", "a a>c"],
  ["<textarea><a>{{ b | c }}</textarea>", "textarea textarea>|c"],
  ["@switch (a) { @case (1) @case (2) { <b/> } @default never; }", "b"],
  ["<a ngNonBindable><b>{{ c | d }}</b></a>", "a"],
  ["@if (a < b && c(')')) { <d/> } @else { <e/> }", "d e"],
  ["<a>{n, plural, =0 {<b/>} other {{{ n | number }}}}<c/></a>", "a a>|number a>c"],
  ["@let a = b <c | d; {{ e || f | g: '|h' }}", "|d |g"],
  ['<a *ngIf="b | async"><svg:c/></a>', "ng-template |async ng-template>a ng-template>a>c"],
])("%s nests as Angular has it", (text, paths) => {
  expect(parseTemplate(text).map(pathOf).join(" ")).toBe(paths);
});

test.each([
  ["<a>\n</b>", { reason: 'Unexpected closing tag "b"', line: 2 }],
  ["@if (a) {", { reason: 'Unclosed block "if"', line: 1 }],
  ["{{ &#99999999; }}", { reason: "Invalid code point 99999999", line: 1 }],
])("%j is not read", (text, fault) => {
  expect(parseTemplate(text)).toEqual(fault);
});

test.each([
  ["16.2.0", []],
  ["17.0.0", [expect.stringContaining("the template of `App` is not read: Unexpected closing block")]],
])("a stray brace in a template of Angular %s gives the notices %j", async (version, expected) => {
  const { notices } = await checkFiles({
    "package.json": json({ dependencies: { "@angular/core": version } }),
    "src/app.html": "<p>}</p>",
    "src/main.ts": `import { Component } from "@angular/core";
      import { bootstrapApplication } from "@angular/platform-browser";
      @Component({ standalone: true, templateUrl: "./app.html" }) class App {}
      bootstrapApplication(App);`,
  });
  expect(notices.map(({ message }) => message)).toEqual(expected);
});

test("only the main block of @defer is deferred", () => {
  const text = "@defer (on idle) { <a>@if (x) { <b/> }</a> } @placeholder { <c/> } <d/>";
  expect(namesWhere(text, "isDeferred")).toEqual(["a", "b"]);
  expect(namesWhere(text, "viewDepth")).toEqual(["a", "b", "c"]);
});

test("a template that code creates is detached, and one under ngIf is not", () => {
  const text = '<ng-template><a/></ng-template><b *cdkPortal/><c *ngIf="d"/>';
  expect(namesWhere(text, "isDetached")).toEqual(["a", "b"]);
});

test.each([
  ["x-a", "<x-a>", true],
  ["x-a, [b]", '<p [b]="1">', true],
  ["[b]", '<p [attr.b]="1">', false],
  ["[bChange]", '<p [(b)]="c">', true],
  ["input[type=radio]", '<input type="Radio">', true],
  ["input[type='radio']", '<input [type]="radio">', false],
  ["p.a:not([b]):not(.c)", '<p class="d a">', true],
  ["p.a:not([b]):not(.c)", '<p class="c a">', false],
  ["[rows][rowsOf]", '<p *rows="let row of all">', true],
  ["p[rows]", "<p *rows>", false],
  ["[b]", "<p a /* b */>", false],
  ["[href]", '<use xlink:href="#a">', true],
])("`%s` on %s gives %s", (selector, text, expected) => {
  const [tag] = parseTemplate(text);
  expect(parseSelectors(selector).some((each) => matches(each, tag))).toBe(expected);
});

const TEMPLATE_PARTS = [
  ...["<a", "<b>", "</a>", "</b>", "</", "<", ">", "/>", " x", ' class="k"', "=", '"', "'", " *y", " [x]", "<style>"],
  ...["{{", "}}", "{", "}", "(", ")", "@if ", "@defer {", "@else ", "@let ", ";", "| p", "<!--", "-->", " ", "/"],
];
const SELECTOR_PARTS = ["a", "b", "[x]", "[x=", "[", "]", ".k", "#", ":not(", ")", ",", " ", "'", "*"];
const textOf = (parts, maxLength) => fc.array(fc.constantFrom(...parts), { maxLength }).map((some) => some.join(""));

test("any text gives tags that follow their parents, and the index finds every match", () => {
  const property = fc.property(textOf(TEMPLATE_PARTS, 8), textOf(SELECTOR_PARTS, 6), (text, written) => {
    const parsed = parseTemplate(`<a x class="k">${text}`);
    const tags = Array.isArray(parsed) ? parsed : parseTemplate('<a x class="k">');
    for (const [index, tag] of tags.entries()) {
      expect(tags.indexOf(tag.parent)).toBeLessThan(index);
      for (const selector of parseSelectors(written).filter((each) => matches(each, tag)))
        expect(keysOf(tag)).toContain(keyOf(selector));
    }
  });
  fc.assert(property, SEEDED);
});

test("a template that nests very deeply is read or refused, and never overflows the stack", () => {
  expect(parseTemplate("<a>".repeat(20_000))).toHaveLength(20_000);
  expect(parseTemplate(`${"{n, select, a {".repeat(300)}{{ b | c }}${"}}".repeat(300)}`)).toHaveLength(1);
  expect(parseTemplate("<a></b>".repeat(20_000)).reason).toContain("the limit of");
});

// Work that grew with the square of these lengths would not end.
test("a selector that repeats a fragment very often is read to the end", () => {
  for (const part of [...SELECTOR_PARTS, ...fc.sample(textOf(SELECTOR_PARTS, 3), { ...SEEDED, numRuns: 15 })])
    expect(parseSelectors(`first,${part.repeat(30_000)}`)[0].name).toBe("first");
});
