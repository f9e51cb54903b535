import { describe, expect, test } from "vitest";
import { checkFiles, verdicts } from "./support/check.js";

const NAMES =
  "Component, Configuration, Bean, Autowired, Inject, Lazy, Scope, Qualifier, Primary, Profile, DependsOn, PostConstruct, Async";
const DI = `const marker = (...args) => () => {};
export const ${NAMES.replaceAll(",", " = marker,")} = marker;
export const Deferred = Lazy, Plain = marker;
export function UseCase() { return (target) => { Component()(target); }; }
export function Service() { return (target) => { Scope("prototype")(target); }; }
export enum Life { Singleton, Prototype }
class Context { getBean(token) {} }
export const context = new Context();`;

function checkBeans(source, files) {
  return checkFiles({
    "src/di.ts": DI,
    "src/app.ts": `import { ${NAMES}, Deferred, Plain, UseCase, Service, Life, context } from "./di";\n${source}`,
    ...files,
  });
}

const FATAL = ["error fatal-cycle"];
const DOUBTED = ["warning fatal-cycle"];
const B = "@Component() export class B { constructor(a: A) {} name = ''; run() {} }";
const USER_OF_I = "@Component() export class A { constructor(i: I) {} }";
const MAKER_OF_I = "@Component() class B implements I { constructor(a: A) {} }";
const pair = (parameter, body = "") => `@Component() class A { constructor(${parameter}) { ${body} } } ${B}`;
const methods = (body, more = "") => `class X {} class Y {}
  @Configuration() class C { ${more} @Bean() x(): X { ${body} } @Bean() y(): Y { return new Y(this.x()); } }`;
const handlers = (offered, asked) => `interface Handler<T> {} class X {} class Y {}
  abstract class Base<T> implements Handler<T> {}
  @Component() class One extends Base<${offered}> { constructor(bus: Bus) { super(); } }
  @Component() class Bus { constructor(all: Handler<${asked}>[]) {} }`;
const repositories = (entity) => `abstract class Repo<T> {} class User {} class Order {}
  abstract class Crud<T> { constructor(repo: Repo<T>) {} }
  @Component() class Users extends Repo<User> {}
  @Primary() @Component() class Orders extends Repo<Order> { constructor(desk: Desk) { super(); } }
  @Component() class Desk extends Crud<${entity}> {}`;
const qualified = (name) => `enum K { X, Y } interface I {} @Qualifier(K.X) @Component() class X implements I {}
  @Qualifier(K.Y) @Primary() @Component() class Y implements I { constructor(a: A) {} }
  @Component() class A { constructor(@Qualifier(${name}) i: I) {} }`;
const fields = (decorators) =>
  `${decorators} class A { @Autowired() b: B } ${decorators} class B { @Autowired() a: A }`;
const registry = (field) => `@Component() class A { @Autowired() b: B; ${field};
    @PostConstruct() init() { this.all = []; } add(one) { this.all.push(one); } }
  @Component() class B { @Autowired() a: A; @PostConstruct() init() { this.a.add(this); } }`;

describe("beans", () => {
  test.each(
    [
      ["a sibling in a closure", methods("return new X(() => this.y());"), []],
      ["a bound sibling", methods("return new X(this.y.bind(this));"), []],
      ["a sibling in a dead branch", methods("if (false) this.y(); return new X();"), []],
      ["a sibling under a condition", methods("if (process.env.Y) this.y(); return new X();"), DOUBTED],
      ["a sibling through a method", methods("return new X(this.h());", "h() { return this.y(); }"), FATAL],
      ["a sibling through a field", methods("return new X(this.h());", "h = () => this.y();"), FATAL],
      ["another inherited argument", handlers("Y", "X"), []],
      ["the same inherited argument", handlers("X", "X"), FATAL],
      ["another primitive argument", handlers("number", "string"), []],
      ["the same primitive argument", handlers("string", "string"), FATAL],
      ["another nested argument", handlers("X[]", "Y[]"), []],
      ["any argument", handlers("X", "any"), FATAL],
      ["an undecided argument", handlers("{ id: 1 }", "X"), DOUBTED],
      ["an inherited point that avoids the cycle", repositories("User"), []],
      ["an inherited point that closes it", repositories("Order"), FATAL],
      ["a numeric qualifier that avoids the cycle", qualified("K.X"), []],
      ["a numeric qualifier that closes it", qualified("K.Y"), FATAL],
      ["an unknown qualifier", qualified("process.env.I"), [], 1],
      ["an object as token", `class Token {} const T = new Token(); ${pair("@Inject(T) b: B")}`, [], 1],
      ["a package's token", `import { T } from "tokens"; ${pair("@Inject(T) b: B")}`, [], 1],
      ["options that are not understood", pair("@Inject({ id: 1 }) b: B"), DOUBTED],
      ["an alias of Lazy", pair("@Deferred() b: B"), []],
      ["another name for the shared marker", pair("@Plain() b: B"), FATAL],
      ["a wrapper of Lazy", `const Later = () => Lazy(); ${pair("@Later() b: B")}`, []],
      ["a stored Lazy()", `const Later = Lazy(); ${pair("@Later b: B")}`, []],
      [
        "an applied Lazy",
        `import * as di from "./di"; const Later = (...at) => { di.Lazy()(...at); }; ${pair("@Later b: B")}`,
        [],
      ],
      ["the lazy option", pair("@Autowired({ lazy: true }) b: B"), []],
      ["a stereotype", `@UseCase() class A { constructor(b: B) {} } ${B}`, FATAL],
      ["a known name's own code", fields("@Service()"), []],
      ["a field that init only reassigns", registry("all = []"), []],
      ["a field that init sets", registry("all"), ["error early-use"]],
      ["a bound handle", pair("p: Provider<B>", "this.get = p.get.bind(p);"), []],
      ["a bound handle that is called", pair("p: Provider<B>", "p.get.bind(p)();"), FATAL],
      ["a handle in try", pair("p: Provider<B>", "try { p.get(); } catch {}"), DOUBTED],
      ["a proxy's method that is named", pair("@Lazy() b: B", "this.run = b.run.bind(b);"), DOUBTED],
      ["a proxy's field", pair("@Lazy() b: B", "this.name = b.name;"), FATAL],
      ["a profile", `@Profile("dev") ${pair("b: B")}`, DOUBTED],
      ["a numeric scope", fields("@Component() @Scope(Life.Prototype)"), FATAL],
      ["a numeric scope option", fields("@Component({ scope: Life.Prototype })"), FATAL],
      ["a numeric singleton scope", fields("@Component() @Scope(Life.Singleton)"), []],
      ["a namespace", `namespace N { ${pair("b: B")} }`, FATAL],
      ["a namespace from outside", `@Component() class A { constructor(b: N.B) {} } namespace N { ${B} }`, FATAL],
      ["a function", `function make() { ${pair("b: B").replace("export ", "")} } make();`, FATAL],
      ["an interface local to a namespace", `namespace N { interface I {} ${USER_OF_I} ${MAKER_OF_I} }`, FATAL],
      [
        "interfaces of one name",
        `namespace M { interface I {} ${USER_OF_I} } namespace N { interface I {} ${MAKER_OF_I.replace("a: A", "a: M.A")} }`,
        DOUBTED,
      ],
      ["Readonly", pair("b: Readonly<B>"), FATAL],
      ["Pick", pair("b: Pick<B, 'run'>"), [], 1],
      ["a union of literals", pair('mode: "a" | "b", when: Date | number, all: (string | number)[]'), []],
      ["a union with a qualifier", pair('@Qualifier("b") b: A | B'), FATAL],
      ["a union with a token", pair("@Inject(() => B) b: A | B"), FATAL],
      ["a union as a type argument", handlers("X", "X | Y"), DOUBTED],
      [
        "a list of beans that are handles",
        `interface Provider<T> {} class X {} @Component() class A { constructor(all: Provider<X>[]) {} }
        @Component() class B implements Provider<X> { constructor(a: A) {} }`,
        FATAL,
      ],
      ["an import type", pair('b: import("./app").B'), FATAL],
      ["an imported context", pair("", "context.getBean(B);"), FATAL],
      ["a context that is set later", `let late; ${pair("", "late.getBean(B);")}`, [], 1],
      [
        "the fields of a product behind an interface",
        `interface I {} @Scope("prototype") @Component() class U { @Autowired() i: I } class Impl implements I { @Autowired() u: U }
      @Configuration() class C { @Scope("prototype") @Bean() i(): I { return new Impl(); } }`,
        FATAL,
      ],
      ["an acronym", '@Component() @DependsOn("b") class URLs {} @Component() @DependsOn("URLs") class B {}', FATAL],
    ].map(([name, source, expected, unresolved = 0]) => ({ name, source, expected, unresolved })),
  )("$name", async ({ source, expected, unresolved }) => {
    const report = await checkBeans(source);
    expect(verdicts(report).filter((verdict) => /^(?:error|warning) (?:fatal|early|raw)/.test(verdict))).toEqual(
      expected,
    );
    expect(report.unresolved).toHaveLength(unresolved);
  });

  test.each([
    ["B | C", "B | C", "a union"],
    ["B | string | null", "B | string", "a union"],
    ["(B | C)[]", "B | C", "a union"],
    ["Provider<B | C>", "B | C", "a union"],
    ["Either[]", "Either", "a union"],
    ["Provider<B>[]", "Provider<B>", "a handle inside"],
    ["Set<ObjectProvider<B>>", "ObjectProvider<B>", "a handle inside"],
  ])("counts an injection of %s as unresolved", async (type, token, problem) => {
    const report = await checkBeans(`class C {} type Either = B | C;\n${pair(`b: ${type}`)}`);
    expect(report.findings).toEqual([]);
    expect(report.unresolved).toMatchObject([
      {
        file: "src/app.ts",
        line: 3,
        reason: expect.stringContaining(`\`A\` asks for \`${token}\`, which could not be followed: it is ${problem}`),
      },
    ]);
  });

  test.each([
    [[{ name: "a", parent: "a", include: [""] }], /empty glob/],
    [[{ name: "a", parent: "a", include: ["src/**"] }], /its own ancestor/],
    [
      [
        { name: "a", include: [] },
        { name: "a", include: [] },
      ],
      /two contexts/,
    ],
  ])("refuses the contexts %j", async (contexts, message) => {
    const config = { "di-cycles.config.json": JSON.stringify({ spring: { contexts } }) };
    await expect(checkBeans(pair("b: B"), config)).rejects.toThrow(message);
  });
});
