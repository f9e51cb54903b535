// The commonest mistakes get the edit that a maintainer would make, and a misleading edit is never made.
import { describe, expect, it } from "vitest";
import { application, readScenario } from "../support/scenarios.js";
import { fixed, nestApp, reportOn } from "./projects.js";

const COMMON = 'import { Global, Inject, Injectable, Module } from "@nestjs/common";\n';
const SOURCES = {
  "@nestjs/typeorm": ["InjectRepository", "TypeOrmModule"],
  "@nestjs/mongoose": ["InjectModel", "MongooseModule", "SchemaFactory"],
  "@nestjs/axios": ["HttpModule", "HttpService"],
  "@nestjs/jwt": ["JwtModule", "JwtService"],
  "@nestjs/event-emitter": ["EventEmitter2", "EventEmitterModule"],
  "@nestjs/core": ["Reflector"],
  typeorm: ["Repository"],
};

/** A NestJS application from `{ "path/name": code }`. Each file imports the names that its code mentions. */
function project(codes) {
  const exported = Object.entries(codes).map(([path, code]) => [path, code.match(/(?<=export \w+ )\w+/g)]);
  const files = Object.entries(codes).map(([path, code]) => {
    const up = "../".repeat(path.split("/").length - 1) || "./";
    const own = exported.filter(([other]) => other !== path).map(([other, names]) => [`${up}${other}.js`, names]);
    const imports = [...Object.entries(SOURCES), ...own].flatMap(([from, names]) => {
      const used = names.filter((name) => new RegExp(`\\b${name}\\b`).test(code));
      return used.length > 0 ? `import { ${used.join(", ")} } from "${from}";\n` : [];
    });
    return [`src/${path}.ts`, `${COMMON}${imports.join("")}${code}\n`];
  });
  const packages = { "@nestjs/typeorm": "11.0.0", "@nestjs/mongoose": "11.0.0", "@nestjs/axios": "4.0.0" };
  const more = { "@nestjs/jwt": "11.0.0", "@nestjs/event-emitter": "3.0.0" };
  return application("nestjs", Object.fromEntries(files), { packages: { ...packages, ...more } }).files;
}

const moduleOf = (name, lists) => `@Module({ ${lists} })\nexport class ${name}Module {}`;
const serviceOf = (name, parameters = "", body = "") =>
  `@Injectable()\nexport class ${name} {\n  constructor(${parameters}) {}${body && `\n  ${body}`}\n}`;
const stepsOf = ({ findings }) => [...new Set(findings.flatMap(({ fix }) => fix?.steps.map(({ text }) => text) ?? []))];

/** The files that `--fix` changes, without their line breaks. It must leave no error and no warning. */
async function mended(files, types) {
  const { changed, report, again } = await fixed(files, types);
  expect([report.summary.errors, report.summary.warnings, again]).toEqual([0, 0, ""]);
  expect(changed).not.toEqual({});
  const flat = (text) =>
    text
      .replace(/,\s+(?=[\]}])/g, " ")
      .replace(/\s+/g, " ")
      .replace(/(?<=\[) | (?=\])/g, "");
  return Object.fromEntries(Object.entries(changed).map(([path, text]) => [path.slice(4, -3), flat(text)]));
}

async function unmended(files) {
  const [error] = (await reportOn(files)).findings;
  expect([error.severity, error.fix]).toEqual(["error", undefined]);
  return error;
}

describe("an entity", () => {
  const shop = (imports, parameters, others) =>
    project({
      entities: "export class Cat {}\nexport class Dog {}",
      pets: serviceOf("Pets", parameters),
      "pets.module": moduleOf("Pets", `imports: [${imports}], providers: [Pets]`),
      "app.module": moduleOf(
        "App",
        'imports: [TypeOrmModule.forRoot({}), TypeOrmModule.forRoot({ name: "old" }), PetsModule]',
      ),
      ...others,
    });
  const BOTH = "@InjectRepository(Cat) cats: Repository<Cat>, @InjectRepository(Dog) dogs: Repository<Dog>";

  it.each([
    ["", "TypeOrmModule.forFeature([Cat, Dog])"],
    ["TypeOrmModule.forFeature([Dog])", "TypeOrmModule.forFeature([Dog, Cat])"],
    [
      'TypeOrmModule.forFeature([Dog], "old")',
      'TypeOrmModule.forFeature([Dog], "old"), TypeOrmModule.forFeature([Cat, Dog])',
    ],
  ])("goes into the one forFeature of its connection, beside [%s]", async (before, after) => {
    expect(await mended(shop(before, BOTH))).toEqual({ "pets.module": expect.stringContaining(`imports: [${after}]`) });
  });

  it("keeps the name of its connection", async () => {
    const changed = await mended(shop("", '@InjectRepository(Cat, "old") cats: Repository<Cat>'));
    expect(changed["pets.module"]).toContain('TypeOrmModule.forFeature([Cat], "old")');
  });

  it("is imported again by a module that still exports TypeOrmModule", async () => {
    const lists = moduleOf("Pets", "providers: [Pets], exports: [TypeOrmModule]");
    const changed = await mended(shop("", BOTH, { "pets.module": lists }));
    expect(changed["pets.module"]).toContain("[TypeOrmModule], imports: [TypeOrmModule.forFeature([Cat, Dog])]");
  });

  it("gets the decorator that the other parameters of its type have", async () => {
    const files = shop("TypeOrmModule.forFeature([Cat, Dog])", BOTH.replace("@InjectRepository(Dog) ", ""));
    expect((await mended(files)).pets).toContain("@InjectRepository(Dog) dogs");
  });

  it("gets no decorator from a precedent that names a connection", async () => {
    const parameters = '@InjectRepository(Cat, "old") cats: Repository<Cat>, dogs: Repository<Dog>';
    await unmended(shop('TypeOrmModule.forFeature([Cat], "old"), TypeOrmModule.forFeature([Dog])', parameters));
  });

  it("goes into Mongoose's forFeature with its schema", async () => {
    const files = project({
      cat: "export class Cat {}\nexport const CatSchema = SchemaFactory.createForClass(Cat);",
      pets: serviceOf("Pets", "@InjectModel(Cat.name) cats: object"),
      "app.module": moduleOf("App", 'imports: [MongooseModule.forRoot("db")], providers: [Pets]'),
    });
    expect((await mended(files))["app.module"]).toContain("forFeature([{ name: Cat.name, schema: CatSchema }])");
  });
});

describe("a package's module", () => {
  const app = (service, { other = "", root = "" } = {}) =>
    project({
      pets: serviceOf("Pets", `readonly service: ${service}`),
      "pets.module": moduleOf("Pets", "providers: [Pets]"),
      "other.module": moduleOf("Other", other),
      "app.module": moduleOf("App", `imports: [PetsModule, OtherModule, ${root}]`),
    });

  it.each(["", "imports: [HttpModule]", "imports: [HttpModule.register({})]"])(
    "is imported plain if it needs no options, beside { %s }",
    async (other) => {
      expect(await mended(app("HttpService", { other }))).toEqual({
        "pets.module": expect.stringContaining("imports: [HttpModule]"),
      });
    },
  );

  it("goes into the root if it is global", async () => {
    expect(await mended(app("EventEmitter2"))).toEqual({
      "app.module": expect.stringContaining("EventEmitterModule.forRoot()"),
    });
  });

  it("is not imported without the options that it needs", async () => {
    await unmended(app("JwtService"));
  });

  it("is passed on by the module that configures it", async () => {
    expect(await mended(app("JwtService", { other: 'imports: [JwtModule.register({ secret: "s" })]' }))).toEqual({
      "other.module": expect.stringContaining("exports: [JwtModule]"),
      "pets.module": expect.stringContaining("imports: [OtherModule]"),
    });
  });

  it.each([
    ["JwtService", 'JwtModule.register({ secret: "s" })'],
    ["EventEmitter2", "EventEmitterModule.forRoot({ global: false })"],
  ])("is not called a second time for %s", async (service, root) => {
    expect((await unmended(app(service, { root }))).advice.text).toMatch(/^Make that `\w+` global/);
  });

  it.each(["Reflector", "HttpService"])("has its class %s imported as a value", async (name) => {
    const files = app(name);
    files["src/pets.ts"] = files["src/pets.ts"].replace(`import { ${name}`, `import type { ${name}`);
    expect((await mended(files)).pets).toContain(`import { ${name} }`);
  });

  it("does not have a name imported as a value that may be an interface", async () => {
    const files = app("JwtService");
    files["src/pets.ts"] = files["src/pets.ts"]
      .replace("import { Jwt", "import type { Jwt")
      .replaceAll("JwtService", "JwtOptions");
    await unmended(files);
  });
});

describe("the scenarios of misleading advice", () => {
  it.each([
    ["nestjs/missing-global-wrapper-does-not-export-cache", ["add `CacheModule` to the `exports` of `MemoryModule`"]],
    [
      "nestjs/missing-model-service-listed-again-in-root",
      [
        "remove `PlantsController` from the `controllers` of `AppModule`",
        "remove `Plants` from the `providers` of `AppModule`",
      ],
    ],
    ["nestjs/missing-configured-module-also-imported-bare", []],
    ["tsyringe/inject-without-injectable", ["mark `PaperPrinter` with `@injectable()`"]],
  ])("%s", async (name, steps) => {
    const report = await reportOn(readScenario(name).files);
    expect([report.summary.errors, stepsOf(report)]).toEqual([1, steps]);
  });
});

describe("a module of the user's that is configured", () => {
  const radio = (root, others) =>
    project({
      "radio.module": `@Injectable()\nexport class Radio {}\n@Module({})\nexport class RadioModule {
  static forRoot(frequency = 88) {
    return { module: RadioModule, providers: [Radio, { provide: "MHZ", useValue: frequency }], exports: [Radio] };
  }\n}`,
      "news.module": `${serviceOf("News", "readonly radio: Radio")}\n${moduleOf("News", "providers: [News]")}`,
      ...others,
      "app.module": moduleOf("App", `imports: [${root}, NewsModule]`),
    });

  it("is not called a second time", async () => {
    expect((await unmended(radio("RadioModule.forRoot(101)"))).advice.text).toContain("Share the configured");
  });

  it("is called again only by a method that has no parameters", async () => {
    const files = radio("RadioModule.forRoot()");
    await unmended(files);
    files["src/radio.module.ts"] = files["src/radio.module.ts"]
      .replace("frequency = 88", "")
      .replace("frequency", "88");
    expect(await mended(files)).toEqual({ "news.module": expect.stringContaining("[RadioModule.forRoot()]") });
  });

  it("is passed on by the module that calls it", async () => {
    const files = radio("CoreModule", { "core.module": moduleOf("Core", "imports: [RadioModule.forRoot(101)]") });
    expect(await mended(files)).toEqual({
      "core.module": expect.stringContaining("exports: [RadioModule]"),
      "news.module": expect.stringContaining("imports: [CoreModule]"),
    });
  });
});

describe("a provider's place", () => {
  const shop = (root, users) =>
    project({
      "users/users": serviceOf("Users"),
      "users/users.module": moduleOf("Users", users),
      "orders/orders": serviceOf("Orders", "readonly users: Users"),
      "orders/orders.module": moduleOf("Orders", "imports: [UsersModule], providers: [Orders]"),
      "app.module": moduleOf("App", `imports: [OrdersModule], providers: [${root}]`),
    });

  it("is its feature's module, to which it moves from the root as a whole", async () => {
    expect(await mended(shop("Users", "providers: []"))).toEqual({
      "app.module": expect.not.stringContaining("Users"),
      "users/users.module": expect.stringContaining("providers: [Users], exports: [Users]"),
    });
  });

  it("is not the root, if a feature asks for it too", async () => {
    const files = project({
      clock: serviceOf("Clock"),
      "orders/orders.module": `${serviceOf("Orders", "readonly clock: Clock")}\n${moduleOf("Orders", "providers: [Orders]")}`,
      "app.module": `${serviceOf("Status", "readonly clock: Clock")}\n${moduleOf("App", "imports: [OrdersModule], providers: [Status]")}`,
    });
    expect(await mended(files)).toEqual({
      "orders/orders.module": expect.stringContaining("providers: [Orders, Clock], exports: [Clock]"),
    });
  });

  const ring = (body) =>
    project({
      "users/format": serviceOf("Format", "", body),
      "users/users.module": moduleOf("Users", "imports: [OrdersModule], providers: [Format]"),
      "orders/orders.module": `${serviceOf("Orders", "readonly format: Format")}\n${moduleOf("Orders", "providers: [Orders]")}`,
      "app.module": moduleOf("App", "imports: [UsersModule]"),
    });

  it("is also the asker's module, if it keeps nothing and an import would close a ring", async () => {
    expect(await mended(ring("pad(text: string) { return text; }"))).toEqual({
      "orders/orders.module": expect.stringContaining("providers: [Orders, Format]"),
    });
  });

  it("stays the only one, if it keeps state", async () => {
    const changed = await mended(ring("private count = 0;\n  next() { return ++this.count; }"));
    expect(changed["orders/orders.module"]).toContain("imports: [forwardRef(() => UsersModule)]");
  });

  it("is exported by the name that lists it, where a function makes its token", async () => {
    const files = project({
      make: 'const make = (name: string) => ({ provide: `${name}Model`, useValue: {} });\nexport const cats = make("Cat");',
      "cats.module": moduleOf("Cats", "providers: [cats]"),
      "app.module": `${serviceOf("Vet", '@Inject("CatModel") model: object')}\n${moduleOf("App", "imports: [CatsModule], providers: [Vet]")}`,
    });
    expect((await mended(files))["cats.module"]).toContain("exports: [cats]");
  });
});

describe("an injection that nothing uses", () => {
  const USER = "constructor(private readonly b: B) {}\n  run() { this.b.go(); }";
  const pair = (body, files) => nestApp({ A: USER, B: body }, { files });
  const UNUSED = "constructor(private readonly a: A) {}\n  go() {}";

  it.each([
    UNUSED,
    UNUSED.replace("\n", "\n\n"),
    "constructor(\n    /** The other. */\n    private a: A, // soon\n  ) {}\n  go() {}",
    "/** The other. */\n  @Inject() private a!: A;\n\n  go() {}",
    "private a: A;\n  constructor(a: A) {\n    this.a = a;\n  }\n  go() {}",
  ])("is dropped with its import, and nothing is deferred: %j", async (body) => {
    expect((await fixed(pair(body))).changed).toEqual({ "src/b.ts": pair("go() {}")["src/b.ts"] });
  });

  it.each([
    ["is public", UNUSED.replace("private ", "")],
    ["is protected", UNUSED.replace("private ", "protected ")],
    ["is marked as unused", UNUSED.replace(" a:", " _a:")],
    ["is read", UNUSED.replace("go() {}", "go() { return this['a']; }")],
    ["may be read by a key", UNUSED.replace("go() {}", "go(key?: any) { return this[key]; }")],
    ["may be read by code that gets the instance", UNUSED.replace("go() {}", "go() { console.log(this); }")],
    ["may be read by a decorator", UNUSED.replace("go() {}", "@transactional go() {}")],
    [
      "is read by a spec",
      UNUSED,
      { "src/b.spec.ts": 'import { B } from "./b.js";\nexport const f = (b: B) => b["a"];' },
    ],
    ["is passed by hand", UNUSED, { "src/b.spec.ts": 'import { B } from "./b.js";\nnew B(null!);' }],
  ])("is deferred if it %s", async (_, body, files) => {
    expect((await mended(pair(body, files))).b).toContain("forwardRef(() => A)");
  });

  it("is kept in classes that have no code yet", async () => {
    const files = nestApp({ A: "constructor(private b: B) {}", B: "constructor(private a: A) {}" });
    expect((await mended(files)).b).toContain("forwardRef(() => A)");
  });

  it("gets its provider where one plain edit gives that, and is dropped where none does", async () => {
    const app = (type) =>
      project({
        "app.module": `${serviceOf("Pets", `private one: ${type}`, "go() {}")}\n${moduleOf("App", "providers: [Pets]")}`,
      });
    expect(stepsOf(await reportOn(app("HttpService")))).toEqual(["add `HttpModule` to the `imports` of `AppModule`"]);
    expect(stepsOf(await reportOn(app("JwtService")))).toEqual(["remove the injection `Pets.one`, which nothing uses"]);
  });
});

describe("an Angular service", () => {
  const { files } = readScenario("angular/angular-sibling-route-providers");
  const withRoutes = (routes) => ({
    ...files,
    "src/routes.ts": files["src/routes.ts"].replace(/= \[.*/, `= [${routes}];`),
  });
  const page = '{ path: "cart", component: CartPage }';

  it("is provided in the root where no route is above all that ask", async () => {
    expect(await mended(withRoutes(page), ["missing-provider"])).toEqual({
      routes: expect.stringContaining('@Injectable({ providedIn: "root" }) export class Cart'),
    });
  });

  it("is listed by the route above all that ask", async () => {
    const changed = await mended(withRoutes(`{ path: "", providers: [CartPage], children: [${page}] }`), [
      "missing-provider",
    ]);
    expect(changed).toEqual({ routes: expect.stringContaining("providers: [CartPage, Cart]") });
  });

  it("moves up from a sibling route, and is not listed twice", async () => {
    expect(await mended(files, ["missing-provider"])).toEqual({
      routes: expect.stringContaining('path: "shop", providers: []'),
      main: expect.stringContaining("withDisabledInitialNavigation()), Cart]"),
    });
  });
});
