// Random programs that note in `result` what they see. Only the main flow writes to `result`, so its order is defined.
import fc from "fast-check";

const form = (write, ...parts) => fc.tuple(...parts).map((each) => write(...each));
const sequence = (...options) =>
  fc.array(fc.oneof(...options), { minLength: 1, maxLength: 3 }).map((all) => all.join(" "));

const condition = fc.constantFrom(
  "X",
  "!Y",
  "n === 1",
  "X && n === 1",
  "Y || n === 2",
  "last === 1",
  "items.length > 1",
);

const PRELUDE = `const result = [], list = [1, 2], n = 0;
let last, count = 0, table = {}, items = [], map = new Map();
const nested = { inner: { on: 0 }, rows: [{ on: 0 }, { on: 1 }] };
class Statics { static flag = 0; static set mark(value) { Statics.flag = value; } }
const box = { held: 0, set value(value) { this.held = value; } };
const many = Object.keys(process.env), key = ["on", "off"][many.length % 2];
const fail = () => { if (X) throw new Error(); };
const append = (target, item) => target.push(item);`;

const READ_ALL =
  "result.push(last, count, table[1], items[0], items[1], map.get(2), nested.inner.on, nested.rows[1].on, Statics.flag, box.held);";

const WRITES = [
  "last = n;",
  "count++;",
  "table[n] = n;",
  "delete table[1];",
  "table = { 1: 7, ...table };",
  "Object.assign(table, Y ? { 2: 8 } : {});",
  "items.push(n);",
  "items.unshift(n);",
  "items.pop();",
  "items = [...items, 5];",
  "items = items.filter((item) => item !== 1);",
  "items[0] = 6;",
  "map.set(n, last);",
  "map.delete(1);",
  "map = new Map(map);",
];

const INDIRECT_WRITES = [
  "Statics.mark = n + 1;",
  "box.value = n + 1;",
  "append(items, 4);",
  "Array.prototype.push.apply(items, [3]);",
  "{ const alias = items; alias.push(2); }",
  "{ const { inner } = nested; inner.on = 5; }",
  "nested.inner[key] = 3;",
  "nested.rows[many.length % 2].on = 4;",
  "nested.rows.forEach((row) => { row.on = 6; });",
  "new Proxy(nested, {}).inner.on = 7;",
  "new Proxy(nested, { get: (target, name) => target[name] }).inner.on = 8;",
  "globalThis.shared = items; globalThis.shared.push(9);",
  "map.set(many.length + 1, 3);",
];

const READS = [
  "result.push(last);",
  "result.push(count > 1);",
  "result.push(table[1], table[2]);",
  "if ('1' in table) result.push(9);",
  "result.push(items[0], items.at(-1));",
  "if (items.includes(1)) result.push(8);",
  "result.push(map.get(1));",
  "if (map.has(1)) result.push(7);",
];

const note = fc.nat(99).map((id) => `result.push("${id}:" + n);`);

/** Nests the simple statements in branches and loops, and in the forms that `more` makes of a block. */
function statements(depth, simple, jumps = [], more = () => []) {
  const options = [...simple, ...(jumps.length > 0 ? [fc.constantFrom(...jumps)] : [])];
  if (depth === 0) return sequence(...options);
  const [block, body, clause] = [[], ["break;", "continue;"], ["break;"]].map((added) =>
    statements(depth - 1, simple, [...jumps, ...added], more),
  );
  return sequence(
    ...options,
    form((test, then) => `if (${test}) { ${then} }`, condition, block),
    form((test, then, other) => `if (${test}) { ${then} } else { ${other} }`, condition, block, block),
    form((turn) => `for (const n of list) { ${turn} }`, body),
    form((turn) => `for (const n of [...(Y ? [1] : []), 2]) { ${turn} }`, body),
    form((turn) => `for (let i = 0; i < list.length; i++) { const n = list[i]; ${turn} }`, body),
    form(
      (on, first, other) => `switch (${on}) { case "1": ${first} default: ${other} }`,
      fc.constantFrom("X", "`${n}`"),
      clause,
      clause,
    ),
    ...more({ block, body }),
  );
}

const reads = fc.constantFrom(...READS);
const writes = fc.constantFrom(...WRITES, ...INDIRECT_WRITES);
const writing = statements(1, [writes]);
const oneOf = (part, ...templates) =>
  form((template, code) => template.replace("…", code), fc.constantFrom(...templates), part);
const program = (body) =>
  body.map((code) => `${PRELUDE}\nasync function main(n) { ${code} }\nawait main(0); ${READ_ALL}`);

const unknownLoops = ({ body }) => [
  oneOf(
    body,
    "for (const name of many) { … }",
    "for (let n = 0; n < many.length; n++) { … }",
    "{ let turns = 0; while (turns++ < many.length) { … } }",
    "for (const name in process.env) { … }",
  ),
];

const unfollowed = oneOf(
  writing,
  "many.forEach(() => { … });",
  "[...many, 1].map(() => { … });",
  "{ const bus = new EventTarget(); bus.addEventListener('go', () => { … }); bus.dispatchEvent(new Event('go')); }",
  "{ const write = () => { … }; 'aa'.replace(/a/g, () => (write(), '')); }",
  "[...(function* () { … yield 1; })()];",
  "(function descend(levels) { if (levels) descend(levels - 1); else { … } })(60);",
  "JSON.stringify(1, () => { … });",
  "{ const bus = new EventTarget(); bus.addEventListener('go', new (class { handleEvent() { … } })()); bus.dispatchEvent(new Event('go')); }",
  "{ const bus = new (require('node:events'))().on('go', () => { … }); items = [3]; bus.emit('go'); }",
  "{ const hook = new Proxy({}, { set() { … return true; } }); items = [4]; hook.go = 1; }",
  "`${{ toString() { … return ''; } }}`;",
);

const attempts = ({ block }) => [
  form((before, after) => `try { ${before} fail(); ${after} } catch {}`, writing, writing),
  form((after, handler) => `try { JSON.parse(Y ? "{" : "1"); ${after} } catch { ${handler} }`, writing, block),
];

const pause = fc.constantFrom(
  "await 0;",
  "await Promise.resolve();",
  "if (X) await 0;",
  "await (async () => { await 0; })();",
);
const asyncBody = fc.oneof(
  form((before, wait, after) => `${before} ${wait} ${after}`, writing, pause, writing),
  form((wait, after, last) => `try { ${wait} ${after} } finally { ${last} }`, pause, writing, writing),
  form((wait, after) => `for (const n of list) { ${wait} ${after} }`, pause, writing),
);

/** Work that is still under way when the program reads the state, which it does before it waits for anything. */
const background = fc.oneof(
  oneOf(
    asyncBody,
    "(async () => { … })();",
    "void (async () => { … })().catch(() => {});",
    "{ const kept = (async () => { … return 1; })(); }",
    "list.forEach(async (n) => { … });",
  ),
  oneOf(
    asyncBody,
    "(async () => { const value = await (async () => { … return 1; })(); })();",
    "[1].forEach(async () => await (async () => { … })());",
    "{ const kept = { ready: (async () => { … return {}; })() }; }",
  ),
  oneOf(
    writing,
    "setTimeout(() => { … });",
    "Promise.resolve().then(() => { … });",
    "{ const kept = Promise.resolve(1).then(() => { … }); }",
  ),
);

const awaited = fc.oneof(
  oneOf(
    asyncBody,
    "await (async () => { … })();",
    "{ const kept = (async () => { … })(); await kept; }",
    "{ const kept = (async () => { … return 1; })(); await kept; }",
    "await Promise.all([(async () => { … })()]);",
  ),
  oneOf(
    asyncBody,
    "{ const value = await (async () => { … return 1; })(); }",
    "last = await (async () => { … return 3; })();",
    "await Promise.allSettled([(async () => { … })()]);",
  ),
  oneOf(
    writing,
    "await Promise.resolve().then(() => { … });",
    "await new Promise((done) => queueMicrotask(() => { … done(); }));",
    "await { then(done) { … done(); } };",
  ),
);

const decorator = fc.oneof(
  fc.constant("() => {}"),
  oneOf(
    writing,
    "(target, key, descriptor) => { descriptor.value = () => { … }; }",
    "(target, key, descriptor) => ({ ...descriptor, value() { … } })",
    "(target, key, descriptor) => { const { value } = descriptor; descriptor.value = function () { … value.call(this); }; }",
    "(target, key, descriptor) => { if (X) descriptor.value = () => { … }; }",
  ),
);
const classDecorator = fc.oneof(
  fc.constant("(base) => base"),
  oneOf(writing, "(base) => class extends base { run() { … } }", "(base) => { base.prototype.run = () => { … }; }"),
);
const decorated = form(
  (outer, inner, whole, body, isStatic) =>
    `{ const A = ${outer}, B = ${inner}, C = ${whole}; @C class Job { @A @B ${isStatic ? "static" : ""} run() { ${body} } } ${isStatic ? "Job" : "new Job()"}.run(); }`,
  decorator,
  decorator,
  classDecorator,
  writing,
  fc.boolean(),
);

export const PROGRAMS = {
  "branches, loops and jumps": program(statements(3, [note, reads, fc.constantFrom(...WRITES)], ["return;"])),
  "indirect writes": program(statements(2, [reads, writes], ["return;"])),
  "loops of unknown length": program(statements(2, [note, reads, writes], ["return;"], unknownLoops)),
  "code that is not followed": program(statements(1, [reads, writes, unfollowed], ["return;"])),
  exceptions: program(statements(2, [reads, writes], [], attempts)),
  "work that is not awaited": statements(1, [reads, writes, background]).map(
    // Node reads `result` later, by when the work has run, but only the main flow has written to it.
    (code) => `${PRELUDE}\n${code} ${READ_ALL}`,
  ),
  "work that is awaited": program(statements(1, [reads, writes, awaited], ["return;"])),
  "decorators that replace": program(statements(1, [reads, writes, decorated])),
};
