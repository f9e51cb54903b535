import { assume } from "../../base/assumptions.js";
import type { Site } from "../../base/site.js";
import { INERT } from "../../containers/kit/index.js";
import {
  is,
  isOpaque,
  nameOf,
  native,
  optionsOf,
  propertyEntry,
  spreadEntries,
  truthOf,
  type Entry,
  type NativeFunction,
  type Program,
  type UnknownValue,
  type Value,
} from "../../interpreter/index.js";
import { newBlock, type Block, type HookName, type Modifiers, type TestCase } from "./blocks.js";
import type { ModuleMocks } from "./module-mocks.js";

const HOOKS = new Map<string, HookName>([
  ...(["beforeAll", "before", "suiteSetup"] as const).map((name) => [name, "beforeAll"] as const),
  ...(["beforeEach", "setup"] as const).map((name) => [name, "beforeEach"] as const),
  ...(["afterEach", "teardown"] as const).map((name) => [name, "afterEach"] as const),
  ...(["afterAll", "after", "suiteTeardown"] as const).map((name) => [name, "afterAll"] as const),
]);
const DECLARES = /^([xf]?)(?:(describe|suite|context)|it|test|specify)$/;
const THROWS = /^(?:toThrow\w*|[tT]hrows?)$/;
const REJECTS = /^(?:rejects|rejected\w*|isRejected|toBeRejected\w*)$/;
const REPLACES = /^(?:spyOn|spyOnProperty|replaceProperty|method)$/;
/** After these, files load again, or as other mocks than the spec began with. */
const RELOADS = /^(?:resetModules|isolateModules\w*|enableAutomock|unstable_mockModule|module)$/;

/** The run of one spec, on which the runner's functions act. */
export interface TestRun {
  /** Adds a test or a `describe` to the block that is being declared. */
  declare(child: Block | TestCase): void;
  addHook(name: HookName, callee: Value, site: Site): void;
  /** Skips the rest of the test that is running. */
  skip(): void;
  /** Runs code whose failure the test expects. */
  expectingFailure(action: () => void): void;
  expectRejection(promise: Value): void;
  /** Notes that a spy takes the place of a member. */
  replace(holder: Value, key: string, site: Site): void;
  giveUp(site: Site, reason: string): void;
}

/** A test or `describe` whose function has not been called yet, such as `it.skip.each(rows)`. */
interface Declaration extends Modifiers {
  isBlock: boolean;
  /** The arguments of each run. */
  rows?: Entry[];
  keepsRowsWhole?: boolean;
}

/** The functions that Jest, Vitest, Jasmine, Mocha and Node's runner give to a spec. They differ little. */
export class RunnerApi {
  constructor(
    private readonly program: Program,
    private readonly run: TestRun,
    private readonly mocks: ModuleMocks,
  ) {}

  /** The function behind a dotted name, such as `describe.each`, if that is one of a runner's. */
  functionNamed(name: string): NativeFunction | undefined {
    const [head = "", ...keys] = name.split(".");
    const start = this.#named(head, keys);
    if (start === undefined) return undefined;
    const { program } = this;
    return native(({ entries, site }) => {
      const callee = is(start, "unknown")
        ? keys.reduce<Value>((each, key) => program.member(each, key, site), start)
        : start;
      return program.apply(callee, entries, site);
    });
  }

  /** The object that a test is handed, or gets as `this`. Jest's `done` is called as a function. */
  readonly context: Value = callable(
    () => INERT,
    (key) => (key === "skip" ? native(({ args }) => this.#skip(args[0])) : (this.#named(key, []) ?? INERT)),
  );

  #named(head: string, keys: string[]): Value {
    const hook = HOOKS.get(head);
    if (hook) return native(({ args, site }) => void this.run.addHook(hook, args.find(isCallable) ?? args[0], site));
    const [declares, prefix, block] = DECLARES.exec(head) ?? [];
    if (declares) return this.#declarer({ isBlock: !!block, isSkipped: prefix === "x", isFocused: prefix === "f" });
    if (head === "expect" || head === "expectAsync") return this.#expect;
    if (head === "assert") return this.#assert;
    if (head === "pending") return native(() => this.#skip(true));
    if (/^(?:jest|vi|vitest|mock)$/.test(head) && keys.length > 0) return this.#mocking(keys[0]!);
    return /^(?:jasmine|spyOn\w*)$/.test(head) ? this.#mocking(head) : undefined;
  }

  #skip(condition: Value): undefined {
    if (condition !== false) this.run.skip();
  }

  #mocking(method: string): NativeFunction {
    return native(({ args, site }) => {
      if (RELOADS.test(method)) this.run.giveUp(site, `\`${method}\` changes how files load, which is not followed`);
      if (REPLACES.test(method) && typeof args[1] === "string") this.run.replace(args[0], args[1], site);
      if (method === "hoisted") return this.program.call(args[0], [], site);
      return method === "mocked" ? INERT : (this.mocks.call(method, args, site) ?? INERT);
    });
  }

  #declarer(declaration: Declaration): UnknownValue {
    const changed = (changes: Partial<Declaration>): Value => this.#declarer({ ...declaration, ...changes });
    return callable(
      (args, site) => this.#declare(declaration, args, site),
      (key, at) => {
        if (key === "apply" || key === "call")
          this.run.giveUp(at, "A function of the runner is wrapped, which is not followed");
        if (key === "skip" || key === "todo") return changed({ isSkipped: true });
        if (key === "only") return changed({ isFocused: true });
        if (key === "failing" || key === "fails") return changed({ mustFail: true });
        if (key === "skipIf" || key === "runIf")
          return native(({ args, site }) => changed(skippedIf(args[0], key === "skipIf", site)));
        if (key === "each" || key === "for")
          return native(({ entries }) => changed({ rows: rowsOf(entries), keepsRowsWhole: key === "for" }));
        if (key === "extend") return native(({ site }) => changed({ assumption: assume("test-fixtures", site) }));
        return (key === "describe" || HOOKS.has(key) ? this.#named(key, []) : undefined) ?? changed({});
      },
    );
  }

  #declare({ isBlock, rows, keepsRowsWhole, ...modifiers }: Declaration, entries: Entry[], site: Site): Value {
    const args = entries.map(({ value }) => value);
    const options = args.find((arg) => is(arg, "object"));
    const callee = args.find(isCallable) ?? args.slice(1).find((arg) => optionsOf(arg).some(isOpaque));
    const [title] = args;
    const option = (key: string): Value => propertyEntry(options, key)?.value;
    const skipped = skippedIf(option("skip") ?? option("todo"), true, site);
    for (const row of rows ?? [undefined]) {
      const values = !row ? [] : is(row.value, "array") && !keepsRowsWhole ? row.value.entries : [row];
      const body = { callee, args: values.map(({ value }) => value), site };
      const details = {
        ...modifiers,
        isSkipped: modifiers.isSkipped || skipped.isSkipped || callee === undefined,
        mustFail: modifiers.mustFail || option("fails") === true,
        assumption: modifiers.assumption ?? skipped.assumption ?? row?.assumption ?? this.program.assumption,
        body,
      };
      const name = typeof title === "string" || is(title, "class") ? nameOf(title) : `line ${site.line}`;
      this.run.declare(isBlock ? newBlock(name, details) : { kind: "test", title: name, ...details });
    }
    return undefined;
  }

  readonly #expect: Value = callable(
    ([subject]) => this.#matchers(subject?.value, []),
    (key) => (key === "soft" ? this.#expect : INERT),
  );

  /** `path` holds the words since `expect(subject)`, such as `not` and `toThrow`. */
  #matchers(subject: Value, path: string[]): Value {
    return callable(
      (_, site) => (THROWS.test(path.at(-1) ?? "") ? this.#try(subject, !path.includes("not"), site) : INERT),
      (key, site) => {
        if (!REJECTS.test(key) || path.includes("not")) return this.#matchers(subject, [...path, key]);
        this.#try(subject, true, site);
        return INERT;
      },
    );
  }

  readonly #assert: Value = callable(
    () => INERT,
    (key) => {
      const fails = THROWS.test(key) || REJECTS.test(key);
      if (!fails && !key.startsWith("doesNot")) return this.#assert;
      return native(({ args, site }) => this.#try(args[0], fails, site));
    },
  );

  /** Calls the function that an assertion is about, or notes what the assertion expects of a promise. */
  #try(subject: Value, isFailureExpected: boolean, site: Site): Value {
    const call = (): void => void (isCallable(subject) && this.program.callAndAwait(subject, [], site));
    if (!isFailureExpected) call();
    else if (isCallable(subject)) this.run.expectingFailure(call);
    else this.run.expectRejection(subject);
    return INERT;
  }
}

function callable(onCall: UnknownValue["onCall"], onMember: UnknownValue["onMember"]): UnknownValue {
  return { kind: "unknown", reason: "it is part of the test runner", isObject: true, onCall, onMember };
}

export function isCallable(value: Value): boolean {
  return is(value, "function") || is(value, "native");
}

function skippedIf(condition: Value, skipsIfTrue: boolean, site: Site): Modifiers {
  const truth = truthOf(condition);
  if (truth === undefined) return { assumption: assume("condition", site) };
  return truth === skipsIfTrue ? { isSkipped: true } : {};
}

/** A table that is not known, or is written as a template, stands as one row of unknown values. */
function rowsOf([table]: Entry[]): Entry[] {
  if (!table) return [];
  return spreadEntries(table).map((row) => (row.isSpread ? { site: row.site, value: INERT } : row));
}
