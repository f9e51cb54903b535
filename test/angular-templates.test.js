import fc from "fast-check";
import { expect, test } from "vitest";
import { parseTemplate } from "../src/containers/angular/templates/parse-template.js";
import { keyOf, keysOf, matches, parseSelectors } from "../src/containers/angular/templates/selectors.js";

const SEEDED = { seed: 18, numRuns: 300 };

const pathOf = (tag) => (tag.parent ? `${pathOf(tag.parent)}>${tag.name}` : tag.name);
const namesWhere = (text, key) => parseTemplate(text).flatMap((tag) => (tag[key] ? tag.name : []));

test.each([
  ["<a><b/><br><c></c></a><d>", "a a>b a>br a>c d"],
  ["<ul><li>1<li>2</ul><p>", "ul ul>li ul>li p"],
  ['<a title="<b> > }" [x]="y < z"><c/></a>', "a a>c"],
  ["<!-- <a> --><style>b { c: <d> }</style><e/>", "style e"],
  ["<a ngNonBindable><b>{{ c | d }}</b></a>", "a"],
  ["@if (a < b && c(')')) { <d> } @else { <e/> }", "d e"],
  ["<a>{n, plural, =0 {<b/>} other {{{ n | number }}}}<c/></a>", "a a>b a>|number a>c"],
  ["@let a = b <c | d; {{ e || f | g: '|h' }}", "|d |g"],
  ['<a *ngIf="b | async"><svg:c/></a>', "ng-template |async ng-template>a ng-template>a>c"],
])("%s nests as Angular has it", (text, paths) => {
  expect(parseTemplate(text).map(pathOf).join(" ")).toBe(paths);
});

test("only the main block of @defer is deferred", () => {
  const text = "@defer (on idle) { <a>@if (x) { <b/> }</a> } @placeholder { <c/> } <d/>";
  expect(namesWhere(text, "isDeferred")).toEqual(["a", "b"]);
  expect(namesWhere(text, "isConditional")).toEqual(["a", "b", "c"]);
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
  const property = fc.property(textOf(TEMPLATE_PARTS, 60), textOf(SELECTOR_PARTS, 6), (text, written) => {
    const tags = parseTemplate(`<a x class="k">${text}`);
    for (const [index, tag] of tags.entries()) {
      expect(tags.indexOf(tag.parent)).toBeLessThan(index);
      for (const selector of parseSelectors(written).filter((each) => matches(each, tag)))
        expect(keysOf(tag)).toContain(keyOf(selector));
    }
  });
  fc.assert(property, SEEDED);
});

// Work that grew with the square of these lengths would not end, and recursion would overflow the stack.
test("a fragment that is repeated very often is read to the end", () => {
  const pairs = (parts) => fc.sample(textOf(parts, 3), { ...SEEDED, numRuns: 15 });
  for (const part of [...TEMPLATE_PARTS, ...pairs(TEMPLATE_PARTS)])
    expect(parseTemplate(`<first>${part.repeat(30_000)}`)[0].name).toBe("first");
  for (const part of [...SELECTOR_PARTS, ...pairs(SELECTOR_PARTS)])
    expect(parseSelectors(`first,${part.repeat(30_000)}`)[0].name).toBe("first");
}, 30_000);
