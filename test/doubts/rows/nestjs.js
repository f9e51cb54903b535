import { pairsOn } from "../pair.js";

const pair = pairsOn("nestjs");

const CREATE = "NestFactory.createApplicationContext(AppModule, { logger: false, abortOnError: false })";
const START = `async function main() { await ${CREATE}; }`;

/** `Orders` needs `Mailer`. */
const NEEDS_MAILER = `@Injectable() class Mailer {}
  @Injectable() class Orders { constructor(mailer: Mailer) {} }`;

/** With the provider `real` there is a cycle, and with `free` there is none. */
const CYCLE = `@Injectable() class Orders { constructor(@Inject("Billing") billing) {} }
  @Injectable() class Billing { constructor(orders: Orders) {} }
  const real = { provide: "Billing", useClass: Billing };
  const free = { provide: "Billing", useValue: {} };`;

const startWith = (providers) => `@Module({ providers: ${providers} }) class AppModule {} ${START}`;

/** The code of a package whose global module provides the token that an expression gives. */
const globalModule = (token) => `exports.MailModule = class MailModule {
  static forRoot(options) {
    const provide = ${token};
    return { module: MailModule, global: true, providers: [{ provide, useValue: {} }], exports: [provide] };
  }
};`;

const UNRESOLVED = { lowered: "unresolved" };

export default [
  // The interpreter's assumptions.
  pair(
    "condition",
    `${CYCLE}
    const providers = [Orders, real];
    if («false ~ !process.env.PAID») providers.push(«free ~ free ~ { provide: "Other", useValue: 1 }»); // here
    ${startWith("providers")}`,
  ),
  pair(
    "computed-key",
    `${CYCLE}
    const billing = { real, other: «free ~ free ~ { ...real }» }[«"real" ~ eval('"other"')»]; // here
    ${startWith("[Orders, billing]")}`,
  ),
  pair(
    "list-change",
    `${CYCLE}
    const providers = [Orders, free, real];
    providers.length = «3 ~ Number(process.env.COUNT ?? 2)»; // here
    ${startWith("providers")}`,
  ),
  pair(
    "list-order",
    `${CYCLE}
    const billings = [free, real]«~ .sort(() => Number(process.env.ORDER ?? -1))»; // here
    ${startWith("[Orders, ...billings]")}`,
  ),
  pair(
    "handed-over",
    `import { clear } from "@acme/lists";
    @Injectable() class Orders { constructor(orders: Orders) {} }
    const [providers, others] = [[Orders], [Orders]];
    «~ clear(providers) ~ clear(others)»; // here
    ${startWith("providers")}
    // package @acme/lists
    exports.clear = (list) => list.splice(0);`,
  ),
  pair(
    "overwritten",
    `${CYCLE}
    const options = { billing: real };
    options[«"other" ~ eval('"billing"')»] = free; // here
    ${startWith("[Orders, options.billing]")}`,
  ),
  pair(
    "catch-block",
    `${CYCLE}
    let billing = «real ~ free»;
    try { JSON.parse(process.env.SETTINGS ?? "1"); } catch { «~ billing = real;» } // here
    ${startWith("[Orders, billing]")}`,
  ),
  pair(
    "optional-package",
    `${CYCLE}
    const providers = [Orders, free];
    try { «~ require("@acme/absent");» providers.push(real); } catch {} // here
    ${startWith("providers")}`,
  ),
  pair(
    "unfollowed-write",
    `@Injectable() class Orders { constructor(orders: Orders) {} }
    let [providers, others] = [[Orders], [Orders]];
    process.on("clear", () => «null ~ (providers = []) ~ (others = [])»).emit("clear"); // here
    ${startWith("providers")}`,
  ),
  pair(
    "not-awaited",
    `${CYCLE}
    let billing = «real ~ free»;
    async function choose() { await new Promise((done) => setTimeout(done)); billing = real; }
    choose(); // here
    async function main() {
      await null;
      @Module({ providers: [Orders, billing] }) class AppModule {}
      await ${CREATE};
    }`,
  ),
  pair(
    "field-redefined",
    `${CYCLE}
    class Defaults { constructor() { this.needs = [Orders]; } }
    class Settings extends Defaults { «~ needs;» } // here
    ${startWith('[Orders, { provide: "Billing", useFactory: () => ({}), inject: new Settings().needs }]')}`,
    { compilerOptions: { useDefineForClassFields: true } },
  ),
  pair(
    "replaced-by-decorator",
    `import { Disabled } from "@acme/flags";
    @Injectable() class Orders { constructor(orders: Orders) {} }
    class Features {
      «~ @Disabled() ~» static shop() { return [Orders]; } // here
      «~ ~ @Disabled()» static admin() { return []; }
    }
    ${startWith("Features.shop()")}
    // package @acme/flags
    exports.Disabled = () => () => ({ value: () => [] });`,
  ),
  pair(
    "listed-folder",
    `import { readdirSync } from "node:fs";
    const names = «["orders.js"] ~ readdirSync(__dirname + "/plugins")»; // here
    ${startWith("names.map((name) => require(`./plugins/${name}`).default)")}
    // file src/plugins/orders.ts
    @Injectable() export default class Orders { constructor(orders: Orders) {} }`,
    { notStarted: "Only a deployment that leaves the file out would boot." },
  ),
  pair(
    "error-caught",
    `class Seeder {}
    @Module({}) class AppModule {}
    async function main() {
      const app = await ${CREATE};
      try { app.get(Seeder); } catch (error) { «throw error; ~» } // here
    }`,
    UNRESOLVED,
  ),
  pair(
    "after-await",
    `@Injectable() class Orders {
      constructor(readonly modules: ModuleRef) {}
      onModuleInit() { «return this.load(); ~ this.load().then(() => {}, () => {});» }
      async load() { await null; this.modules.get("Mailer"); } // here
    }
    ${startWith("[Orders]")}`,
    UNRESOLVED,
  ),

  // The build, and the entry point.
  pair(
    "build",
    `import { Mailer } from "./mailer.js"; import { Orders } from "./orders.js";
    ${startWith("[Orders, Mailer]")}
    // file src/orders.ts
    import { Mailer } from "./mailer.js";
    @Injectable() export class Orders { constructor(@Inject(forwardRef(() => Mailer)) mailer: Mailer | undefined) {} }
    // file src/mailer.ts
    import { Orders } from "./orders.js";
    @Injectable() export class Mailer { constructor(@Inject(forwardRef(() => Orders)) orders: Orders | undefined) {} }
    // file tsconfig.json
    { «~ "extends": "@tsconfig/node22/tsconfig.json",» "include": ["src"], "compilerOptions": { "module": "nodenext", «"strict": false, ~»
      "experimentalDecorators": true, "emitDecoratorMetadata": true, "rootDir": "src", "outDir": "dist" } }`,
    { build: "tsc-esm", installs: { "@tsconfig/node22": "22.0.2" } },
  ),
  pair(
    "bundler-dead-zone",
    `import { Mailer } from "./mailer.js"; import { Orders } from "./orders.js";
    ${startWith("[Orders, Mailer]")}
    // file src/orders.ts
    import { Mailer } from "./mailer.js";
    @Injectable() export class Orders { constructor(@Inject(forwardRef(() => Mailer)) mailer: Mailer) {} }
    // file src/mailer.ts
    import { Orders } from "./orders.js";
    @Injectable() export class Mailer { constructor(@Inject(forwardRef(() => Orders)) orders: Orders) {} }`,
    {
      build: "«tsc-esm ~ tsc-cjs»",
      compilerOptions: { module: "«nodenext ~ esnext»" },
      notStarted: "nestjs/nestjs-vite-bundle-has-no-dead-zone is started with such a bundler.",
    },
  ),
  pair(
    "no-entry-point",
    `«import { AppModule } from "./app.js"; ${START} ~»
    // file src/app.ts
    ${CYCLE}
    @Module({ providers: [Orders, real] }) export class AppModule {}`,
    { omit: ["src/main.ts"], notStarted: "A library has nothing to start." },
  ),

  // Assumptions on a cycle.
  pair(
    "optional-injection",
    `const orders = { provide: "Orders", useFactory: () => ({}), inject: ["Billing"] };
    const billing = { provide: "Billing", useFactory: () => ({}), inject: [{ token: "Orders", optional: «false ~ true» }] }; // here
    ${startWith("[orders, billing]")}`,
  ),
  pair(
    "unused-transient",
    `@Injectable({ scope: Scope.TRANSIENT }) class Orders { constructor(@Inject("Orders") orders) {} }
    @Injectable() class Reports { constructor(«@Inject("Orders") orders ~») {} }
    ${startWith('[{ provide: "Orders", useClass: Orders }, Reports]')}`,
  ),
  pair(
    "conditional-module",
    `import { ConditionalModule } from "@nestjs/config";
    ${CYCLE}
    @Module({ providers: [Orders, real] }) class Shop {}
    @Module({ imports: [«Shop ~ ConditionalModule.registerWhen(Shop, () => false)»] }) class AppModule {} // here
    ${START}
    // package @nestjs/config
    exports.ConditionalModule = { registerWhen: (module, test) => (test() ? module : { module: class Empty {} }) };`,
  ),
  pair(
    "unread-import",
    `${CYCLE}
    @Module({ providers: [free], exports: ["Billing"] }) class Free {}
    @Module({ imports: [forwardRef(() => AppModule)], providers: [real], exports: ["Billing"] }) class Paid {}
    @Module({
      imports: [«Paid ~ eval("Free"), Paid ~ Paid, eval("Free")»], // here
      providers: [Orders],
      exports: [Orders],
    })
    class AppModule {}
    ${START}`,
  ),
  pair(
    "own-parameter-decorator",
    `const Free = () => (target, key, index) => { eval('require("@nestjs/common").Inject("Free")(target, key, index)'); };
    @Injectable() class Orders { constructor(«~ @Free()» orders: Orders) {} } // here
    ${startWith('[Orders, { provide: "Free", useValue: {} }]')}`,
  ),
  pair(
    "unread-provider",
    `${CYCLE}
    @Module({ providers: [Orders, «real ~ real, eval("free") ~ eval("free"), real»] }) class AppModule {} // here
    ${START}`,
  ),
  pair(
    "built-from-options",
    `import { «~ LOGGER,» LogModule } from "@acme/log";
    @Injectable() class Settings { constructor(@Inject(«Settings ~ LOGGER») logger) {} }
    @Global() @Module({
      imports: [LogModule.forRootAsync({ inject: [Settings], useFactory: () => ({}) })], // here
      providers: [Settings],
      exports: [Settings],
    })
    class AppModule {}
    ${START}
    // package @acme/log
    exports.LOGGER = "logger";
    exports.LogModule = class LogModule {
      static forRootAsync = () => ({ module: LogModule, providers: [{ provide: "logger", useValue: {} }], exports: ["logger"] });
    };`,
  ),
  pair(
    "lazy-module",
    `${NEEDS_MAILER}
    @Module({ providers: [Orders] }) class Shop {}
    @Injectable() class Admin { // here
      constructor(readonly loader: LazyModuleLoader) {}
      open() { return this.loader.load(() => Shop); }
    }
    @Module({ imports: [«Shop ~»], providers: [«~ Admin»] }) class AppModule {}
    ${START}`,
  ),
  pair(
    "other-release",
    `import { ShopModule } from "@acme/shop";
    @Module({ imports: [ShopModule] }) class AppModule {} ${START}
    // file package.json
    { "workspaces": ["src/shop"], "dependencies": { "@nestjs/core": "11.2.14", "@acme/shop": "«2.0.0 ~ 1.0.0»" } }
    // file src/shop/package.json
    { "name": "@acme/shop", "version": "2.0.0", "main": "index.ts" }
    // file src/shop/index.ts
    ${NEEDS_MAILER}
    @Module({ providers: [Orders] }) export class ShopModule {}`,
    { ...UNRESOLVED, place: "package.json:1", notStarted: "The other release would have to be published." },
  ),
  pair(
    "from-release",
    `@Injectable({ scope: Scope.REQUEST }) class Tenant {}
    @Injectable() class Orders { constructor(tenant: Tenant) {} }
    @Module({ providers: [Tenant, Orders] }) class AppModule {}
    async function main() { (await ${CREATE}).get(Orders); }`,
    {
      packages: { "@nestjs/core": "«11.2.14 ~ ^11.0.0»" },
      installs: { "@nestjs/core": "«11.2.14 ~ 11.0.20»", "@nestjs/common": "«11.2.14 ~ 11.0.20»" },
    },
  ),
  pair(
    "before-release",
    `const TRANSIENT = { scope: Scope.TRANSIENT };
    @Injectable(TRANSIENT) class Orders { constructor(@Inject(forwardRef(() => Billing)) billing) {} }
    @Injectable(TRANSIENT) class Billing { constructor(@Inject(forwardRef(() => Orders)) orders) {} }
    @Injectable() class Reports { constructor(orders: Orders) {} }
    ${startWith("[Orders, Billing, Reports]")}`,
    {
      build: "tsc-esm",
      packages: { "@nestjs/core": "«11.2.14 ~ ^12.0.0»", "@nestjs/common": "«11.2.14 ~ ^12.0.0»" },
      installs: { "@nestjs/core": "«11.2.14 ~ 12.7.0»", "@nestjs/common": "«11.2.14 ~ 12.7.2»" },
    },
  ),
  pair(
    "passed-list",
    `import { enabled } from "@acme/lists";
    ${CYCLE}
    @Module({ providers: «[Orders, real] ~ enabled([Orders, real])» }) class AppModule {} // here
    ${START}
    // package @acme/lists
    exports.enabled = () => [];`,
  ),
  pair(
    "enhancer-of-use-class",
    `@Injectable() class Guard { constructor(@Inject("Sessions") sessions) {} }
    @UseGuards(Guard) @Injectable() class Orders {} // here
    ${startWith('[{ provide: "Orders", useClass: Orders }]')}`,
    {
      packages: { "@nestjs/core": "«11.2.14 ~ ^11.0.0»" },
      installs: { "@nestjs/core": "«11.2.14 ~ 11.0.20»", "@nestjs/common": "«11.2.14 ~ 11.0.20»" },
      ...UNRESOLVED,
    },
  ),
  pair(
    "pipe-of-own-decorator",
    `import { Param } from "@nestjs/common";
    const Documented = (name, pipe) => () => {};
    @Injectable() class UserById { constructor(@Inject("Users") users) {} transform() {} }
    @Controller() class Profiles { @Get() show(@«Param ~ Documented»("id", UserById) user) {} } // here
    @Module({ controllers: [Profiles] }) class AppModule {}
    ${START}`,
    UNRESOLVED,
  ),
  pair(
    "fallback-start",
    `${NEEDS_MAILER}
    @Module({ providers: [Orders] }) class AppModule {}
    @Module({}) class Maintenance {}
    async function main() {
      try { await ${CREATE}; }
      catch { await NestFactory.createApplicationContext(«AppModule ~ Maintenance», { logger: false }); } // here
    }`,
  ),

  // Doubts that may supply a token.
  pair(
    "package-code",
    `import { MailModule } from "@acme/mail";
    ${NEEDS_MAILER}
    @Module({
      imports: [«~ MailModule.forRoot({ use: Mailer }) ~ MailModule.forRoot({ use: "smtp" })»], // here
      providers: [Orders],
    })
    class AppModule {}
    ${START}
    // package @acme/mail
    ${globalModule("options.use")}`,
    UNRESOLVED,
  ),
  pair(
    "package-unfollowed",
    `import { MailModule } from "nest-mail";
    ${NEEDS_MAILER}
    @Module({ imports: [MailModule.forRoot({ use: «Mailer ~ Mailer ~ "smtp"» })], providers: [Orders] })
    class AppModule {}
    ${START}
    // file node_modules/nest-mail/package.json
    { "name": "nest-mail", "version": "1.0.0" }
    // file node_modules/nest-mail/index.js
    class MailModule {
      static forRoot({ use }) {
        return { module: MailModule, providers: [«~ eval("use")»], exports: [«~ use ~»] }; // here
      }
    }
    exports.MailModule = require("@nestjs/common").Module({})(MailModule) ?? MailModule;`,
    { ...UNRESOLVED, notStarted: "A started scenario has a `node_modules` of its own." },
  ),
  pair(
    "package-token",
    `import { PATH_METADATA } from "@nestjs/common/constants";
    @Injectable() class Files { constructor(@Inject(«"folder" ~ PATH_METADATA») path) {} }
    ${startWith('[Files, { provide: "path", useValue: "/" }]')}`,
    UNRESOLVED,
  ),
  pair(
    "unread-entry",
    `${NEEDS_MAILER}
    @Module({ providers: [«~ ~ eval("Mailer")»] }) class Other {}
    @Module({ imports: [Other], providers: [Orders, «~ eval("Mailer") ~»] }) class AppModule {} // here
    ${START}`,
    UNRESOLVED,
  ),
  pair(
    "unread-decorator",
    `const Built = (target) => class extends target { constructor() { super(); } static { Injectable()(this); Reflect.defineMetadata("design:paramtypes", [], this); } };
    @Injectable() class Mailer {}
    «~ ~ @(eval("Built"))» @Injectable() class Other {}
    «~ @(eval("Built")) ~» @Injectable() class Orders { constructor(mailer: Mailer) {} } // here
    ${startWith("[Orders, Other]")}`,
    UNRESOLVED,
  ),
  pair(
    "maybe-same-token",
    `import { Mailer } from "@acme/mail"; import { Mailer as Passed } from "@acme/all";
    @Injectable() class Orders { constructor(mailer: Mailer) {} }
    @Injectable() class Reports { constructor(@Optional() mailer: Passed) {} }
    @Module({ providers: [Orders, Reports, «~ Passed»] }) class AppModule {} // here
    ${START}
    // package @acme/mail
    exports.Mailer = class Mailer {};
    // package @acme/all
    exports.Mailer = require("@acme/mail").Mailer;`,
    UNRESOLVED,
  ),
  pair(
    "maybe-class",
    `@Injectable() class Mailer<T> {}
    @Injectable() class Orders { constructor(mailer: «string ~ Mailer<string> | Mailer<number>») {} } // here
    ${startWith("[Orders, Mailer]")}`,
    UNRESOLVED,
  ),
  pair(
    "unread-module",
    `${NEEDS_MAILER}
    @Module({ «~ ...eval("({ providers: [Mailer], exports: [Mailer] })")» }) class Mail {} // here
    @Module({ imports: [Mail], providers: [Orders] }) class AppModule {}
    ${START}`,
    UNRESOLVED,
  ),
  pair(
    "unread-global",
    `@Injectable() class Mailer {}
    @Injectable() class Orders { constructor(@Inject(«"Mailer" ~ "Mailer" ~ Mailer») mailer) {} }
    const mail = () => ({ module: class {}, global: true, providers: [{ provide: "Mail" + "er".trim(), useValue: 1 }], exports: ["Mailer"] });
    @Module({ imports: [«~ eval("mail()")»] }) class Plugins {} // here
    @Module({ imports: [Plugins], providers: [Orders] }) class AppModule {}
    ${START}`,
    UNRESOLVED,
  ),
  pair(
    "unread-base",
    `import { Job } from "@acme/jobs";
    @Injectable() class Mailer {}
    @Injectable() class Orders «~ extends Job» { constructor(mailer: Mailer) { «~ super();» } } // here
    ${startWith('[Orders, { provide: "Queue", useValue: {} }]')}
    // package @acme/jobs
    require("@nestjs/common").Inject("Queue")((exports.Job = class Job {}), undefined, 0);`,
  ),
  pair(
    "private-provider",
    `import { MailModule } from "@acme/mail";
    @Module({ imports: [«~ MailModule.forRoot()»] }) class AppModule {} // here
    async function main() { (await ${CREATE}).get(«"Transport" ~ "Transport" ~ Symbol("Transport")»); }
    // package @acme/mail
    ${globalModule('"Transport"')}`,
    UNRESOLVED,
  ),
  pair(
    "handed-provider",
    `import { MailModule } from "@acme/mail";
    @Injectable() class Settings {}
    const options = { inject: [Settings], useFactory: () => ({}) };
    @Module({ «providers: [{ provide: "Options", ...options }] ~ imports: [MailModule.forRootAsync(options)]» }) // here
    class AppModule {}
    ${START}
    // package @acme/mail
    exports.MailModule = class MailModule { static forRootAsync = () => ({ module: MailModule }); };`,
  ),
  pair(
    "computed-token",
    `@Injectable() class Orders { constructor(@Inject(Symbol.for(«"smtp" ~ process.env.MAILER ?? "mailer"»)) mailer) {} }
    ${startWith('[Orders, { provide: Symbol.for("mailer"), useValue: {} }]')}`,
    UNRESOLVED,
  ),
  pair(
    "made-late",
    `const names = [];
    const InjectLog = (name) => (names.push(name), Inject(name));
    @Module({}) class Logs {
      static «~ async» forRoot() {
        «~ await null;»
        const providers = names.map((provide) => ({ provide, useValue: {} }));
        return { module: Logs, global: true, providers, exports: providers };
      }
    }
    @Module({ imports: [Logs.forRoot()] }) class Core {} // here
    @Injectable() class Orders { constructor(@«InjectLog ~ InjectLog ~ Inject»("orders") log) {} }
    @Module({ imports: [Core], providers: [Orders] }) class AppModule {}
    ${START}`,
    UNRESOLVED,
  ),
  pair(
    "created-later",
    `class Mailer {}
    @Injectable(«~ { scope: Scope.REQUEST }») class Orders { constructor(modules: ModuleRef) { modules.get(Mailer); } } // here
    ${startWith("[Orders]")}`,
  ),
  pair(
    "other-root",
    `class Seeder {}
    @Module({}) class Web {}
    @Module({ providers: [Seeder] }) class Worker {}
    async function main() {
      const app = await NestFactory.createApplicationContext(«Web ~ process.env.WEB ? Web : Worker», { logger: false }); // here
      app.get(Seeder);
    }`,
    UNRESOLVED,
  ),
  pair(
    "lazy-loader",
    `class Seeder {}
    @Module({ providers: [Seeder] }) class Seeds {}
    @Injectable() class Setup {
      constructor(readonly loader: LazyModuleLoader) {} // here
      onModuleInit() { return this.loader.load(() => Seeds); }
    }
    @Module({ providers: [«~ Setup»] }) class AppModule {}
    async function main() { (await ${CREATE}).get(Seeder); }`,
    UNRESOLVED,
  ),
];
