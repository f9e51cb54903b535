// The edits that rewrite a member of a class. test/conformance/ starts such edits on the real containers.
import { describe, expect, it } from "vitest";
import { application } from "../support/scenarios.js";
import { fixed, reportOn } from "./projects.js";

/** `A` has the given body, and uses `B`, whose constructor uses `A`. So only `A` can be edited. */
const CONTAINERS = {
  angular: {
    head: 'import { Inject, Injectable, Injector, Optional, effect, forwardRef, inject } from "@angular/core";',
    mark: '@Injectable({ providedIn: "root" })',
    partner: "size = inject(A).size;",
    main: `import { Component, inject } from "@angular/core";
import { bootstrapApplication } from "@angular/platform-browser";
import { A } from "./a.js";
@Component({ selector: "app", template: "" })
class App { a = inject(A); }
void bootstrapApplication(App);`,
  },
  typedi: {
    head: 'import { Inject, Service } from "typedi";',
    mark: "@Service()",
    partner: "constructor(@Inject(() => A) a: A) { a.toString(); }",
    main: 'import { Container } from "typedi";\nimport { A } from "./a.js";\nContainer.get(A);',
  },
  inversify: {
    head: 'import { inject, injectable, named, postConstruct } from "inversify";',
    mark: "@injectable()",
    partner: 'constructor(@inject("A") a: object) { a.toString(); }',
    main: `import { Container } from "inversify";
import { A } from "./a.js";
import { B } from "./b.js";
const container = new Container({ defaultScope: "Singleton" });
container.bind("A").to(A);
container.bind("B").to(B); // the partner
container.get("A");`,
  },
  tsyringe: {
    head: 'import { inject, injectable } from "tsyringe";',
    mark: "@injectable()",
    partner: 'constructor(@inject("A") a: object) { a.toString(); }',
    main: `import { container } from "tsyringe";
import { A } from "./a.js";
import { B } from "./b.js";
container.register("A", { useFactory: (c) => c.resolve(A) });
container.register("B", { useClass: B });
container.resolve("A");`,
  },
  spring: {
    head: 'import { Component, Qualifier } from "./container.js";',
    mark: "@Component()",
    partner: "constructor(a: A) { a.toString(); }",
    files: { "src/container.ts": "export declare const Component: any, Autowired: any, Qualifier: any;" },
  },
};

function app(container, body, { files, settings } = {}) {
  const { head, mark, partner, main, files: own } = CONTAINERS[container];
  const file = (name, other, text) =>
    `${head}\nimport { ${other} } from "./${other.toLowerCase()}.js";\n\n${mark}\nexport class ${name} {\n${text}\n}\n`;
  const sources = { "src/a.ts": file("A", "B", body), "src/b.ts": file("B", "A", `  ${partner}`) };
  return application(container, { ...sources, ...(main && { "src/main.ts": main }), ...own, ...files }, settings).files;
}

/** Gives the body of `A` after `--fix`, and all the files that changed. */
async function mended(files) {
  const { changed, report, again } = await fixed(files);
  expect([report.summary.errors, again]).toEqual([0, ""]);
  return { body: /class A \{\r?\n([^]*?)\r?\n\}\r?\n$/.exec(changed["src/a.ts"])?.[1], changed };
}

async function expectNoEdit(files) {
  const { changed, report } = await fixed(files);
  expect(changed).toEqual({});
  expect(report.findings[0].noFix.reason).toBe("no-safe-edit");
}

describe("Angular", () => {
  const field = "  protected readonly b = inject(B);";

  it("keeps a field's name, type, visibility and comments", async () => {
    expect((await mended(app("angular", `  /** The partner. */\n${field} // why`))).body).toBe(`\
  private readonly injector = inject(Injector);
  /** The partner. */
  protected get b(): B {
    return this.injector.get(B);
  } // why`);
  });

  it("takes a parameter's comments and options along, in the file's own line ends and indentation", async () => {
    const body =
      "\tconstructor(\n\t\tprivate own: Injector,\n\t\t// above\n\t\t@Optional() public b: B | null, // beside\n\t) {}";
    const files = app("angular", body);
    files["src/a.ts"] = files["src/a.ts"].replaceAll("\n", "\r\n");
    expect((await mended(files)).body.split("\r\n")).toEqual([
      "\tconstructor(",
      "\t\tprivate own: Injector,",
      "\t) {}",
      "",
      "\t// above",
      "\t// beside",
      "\tpublic get b(): B | null {",
      "\t\treturn this.own.get(B, undefined, { optional: true }) as B | null;",
      "\t}",
    ]);
  });

  it("asks for a token with the parameter's type, and without its forwardRef", async () => {
    const files = app("angular", "  constructor(@Inject(forwardRef(() => ALL)) readonly all: B[]) {}");
    files["src/a.ts"] += `const ALL = new InjectionToken<B>("all", { factory: () => inject(B) });\n`;
    files["src/a.ts"] = files["src/a.ts"].replace("Injector,", "InjectionToken, Injector,");
    expect((await mended(files)).changed["src/a.ts"]).toContain("return this.injector.get<B[]>(ALL);");
  });

  it("injects the injector as a parameter before version 14", async () => {
    const settings = { packages: { "@angular/core": "13.4.0" } };
    const { body } = await mended(app("angular", "  constructor(private b: B) {}", { settings }));
    expect(body).toContain("constructor(private readonly injector: Injector) {}");
  });

  it("allows a use in a callback that runs later", async () => {
    const { body } = await mended(
      app("angular", `${field}\n  log = effect(() => this.b.size);\n  read = () => this.b;`),
    );
    expect(body).toContain("get b()");
  });

  it("gives a base class's injector a name that no subclass can clash with", async () => {
    const files = { "src/c.ts": 'import { A } from "./a.js";\nexport class C extends A { private injector = 1; }' };
    expect((await mended(app("angular", field, { files }))).body).toContain("this.aInjector.get(B)");
  });

  it("lets a provider that replaces a token find the one above it", async () => {
    const main = CONTAINERS.angular.main
      .replace('template: ""', 'template: "", providers: [{ provide: A, useClass: Local }]')
      .replace("@Component", "class Local { inner = inject(A); }\n@Component");
    const { changed } = await mended(app("angular", "", { files: { "src/main.ts": main } }));
    expect(changed).toEqual({
      "src/main.ts": main.replace("inner = inject(A)", "inner = inject(A, { skipSelf: true })"),
    });
  });

  const spec = (code) => ({ "src/a.spec.ts": `import { A as Subject } from "./a.js";\n${code}` });

  it.each([
    ["a field's initialiser reads it", `${field}\n  size = this.measure();\n  measure() { return this.b.size; }`],
    ["a callback that may run at once reads it", `${field}\n  constructor() { library(() => this.b.size); }`],
    ["ngOnDestroy reads it", `${field}\n  ngOnDestroy() { const { b } = this; }`],
    [
      "a function that needs the injection context fills it",
      "  b = A.find(B);\n  static find(type) { return inject(type); }",
    ],
    ["a method assigns it", "  b = inject(B);\n  reset(b: B) { this.b = b; }"],
    ["a test assigns it", field, spec('declare const a: Subject;\na["b"] = null;')],
    ["a test calls the constructor", "  constructor(private b: B) {}", spec("new Subject(null);")],
    [
      "a subclass calls the constructor",
      "  constructor(private b: B) {}",
      spec("class C extends Subject { constructor() { super(null); } }"),
    ],
    ["a subclass declares it again", field, spec("class C extends Subject { b = null; }")],
  ])("leaves a member alone if %s", (_, body, files) => expectNoEdit(app("angular", body, { files })));
});

describe("a parameter becomes a property", () => {
  it("under TypeDI, with its comments, and the constructor goes if that leaves it empty", async () => {
    const body = "  constructor(\n    /** The partner. */\n    @Inject(() => B) private readonly b: B,\n  ) {}";
    const files = app("typedi", body);
    files["src/b.ts"] = files["src/b.ts"].replace("a: A) { a.toString(); }", "readonly a: A) {}");
    expect((await mended(files)).body).toBe("  /** The partner. */\n  @Inject(() => B) private readonly b!: B;");
  });

  it("in Spring style where there is no @Lazy, in the place of the field that it filled", async () => {
    const body =
      '  private readonly partner: B;\n\n  constructor(@Qualifier("b") b: B) {\n    this.partner = b;\n    start();\n  }';
    const { body: after, changed } = await mended(app("spring", body));
    expect(after).toBe(
      '  @Autowired() @Qualifier("b") private readonly partner!: B;\n\n  constructor() {\n    start();\n  }',
    );
    expect(changed["src/a.ts"]).toContain("import { Autowired, Component, Qualifier }");
  });

  it.each([
    ["the constructor uses it", "  constructor(private b: B) { b.toString(); }"],
    [
      "a test passes it",
      "  constructor(private b: B) {}",
      { "src/a.test.ts": 'import { A } from "./a.js";\nnew A(null);' },
    ],
  ])("unless %s", (_, body, files) => expectNoEdit(app("spring", body, { files })));
});

describe("TypeDI", () => {
  const transient = (files) => {
    for (const path of ["src/a.ts", "src/b.ts"])
      files[path] = files[path].replace("@Service()", "@Service({ transient: true })");
    return files;
  };
  const property = "  @Inject(() => B) b!: B;";

  it("keeps the transient service that a getter has got", async () => {
    expect((await mended(transient(app("typedi", property)))).body).toBe(`\
  private cachedB?: B;
  get b(): B {
    return (this.cachedB ??= Container.get(B));
  }`);
  });

  it("does not ask the global container where there are scoped ones", () => {
    const files = {
      "src/scope.ts": 'import { Container } from "typedi";\nexport const open = (id) => Container.of(id);',
    };
    return expectNoEdit(transient(app("typedi", property, { files })));
  });
});

describe("Inversify", () => {
  const parameter = '  constructor(@inject("B") private readonly b: B) {}';

  it.each([
    ["6.2.2", 'container.bind("Factory<B>").toFactory((context) => () => context.container.get("B"));'],
    ["7.8.0", 'container.bind<() => unknown>("Factory<B>").toFactory((context) => () => context.get("B"));'],
  ])("injects a factory in version %s, and binds it beside the target", async (inversify, binding) => {
    const { body, changed } = await mended(app("inversify", parameter, { settings: { packages: { inversify } } }));
    expect(changed["src/main.ts"]).toContain(`to(B); // the partner\n${binding}\n`);
    expect(body).toBe(`\
  constructor(@inject("Factory<B>") private readonly getB: () => B) {}

  private get b(): B {
    return this.getB();
  }`);
  });

  const bound = (text) => ({ "src/main.ts": CONTAINERS.inversify.main.replace('container.bind("B").to(B);', text) });

  it.each([
    ["@postConstruct uses it", `${parameter}\n  @postConstruct() init() { library(() => this.b); }`],
    ["its binding asks who it is for", parameter, bound('container.bind("B").to(B).whenInjectedInto(A);')],
    ["it is made asynchronously", parameter, bound('container.bind("B").to(B).onActivation(async (_, b) => b);')],
    [
      "a helper binds it",
      parameter,
      bound('const add = (id, type) => { container.bind(id).to(type); };\nadd("B", B);'),
    ],
  ])("injects no factory if %s", (_, body, files) =>
    expectNoEdit(app("inversify", body, { files, settings: { packages: { inversify: "6.2.2" } } })),
  );
});

describe("tsyringe", () => {
  const parameter = '  constructor(@inject("B") readonly b: object) {}';

  it.each([
    ['register("B", { useClass: B })', 'register("B", { useClass: delay(() => B) })'],
    ['registerSingleton("B", B)', 'registerSingleton("B", delay(() => B))'],
  ])("delays the class in %s", async (before, after) => {
    const main = CONTAINERS.tsyringe.main.replace('register("B", { useClass: B })', before);
    const { changed } = await mended(app("tsyringe", parameter, { files: { "src/main.ts": main } }));
    expect(changed).toEqual({
      "src/main.ts": main.replace(before, after).replace("{ container }", "{ container, delay }"),
    });
  });

  it("puts no proxy before a class with #private members, and names the injection to cut", async () => {
    const files = app("tsyringe", parameter);
    files["src/b.ts"] = files["src/b.ts"].replace("constructor", "#count = 0;\n  constructor");
    const [{ noFix, components }] = (await reportOn(files)).findings;
    expect(components).toContain(noFix.cut.from);
  });
});
