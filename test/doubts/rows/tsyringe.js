import { pairsOn } from "../pair.js";

const pair = pairsOn("tsyringe");

const CLASSES = `@injectable() class Orders { constructor(@inject("Billing") billing) {} }
  @injectable() class Billing { constructor(orders: Orders) {} }`;
const CYCLE = `${CLASSES} container.register("Billing", Billing);`;
const FREE = 'container.register("Billing", { useValue: {} });';

const NEEDS_MAILER = '@injectable() class Orders { constructor(@inject("Mailer") mailer) {} }';
const REGISTERS_MAILER = 'require("tsyringe").container.register("Mailer", { useValue: {} });';

const SPLIT = "esbuild src/main.ts --bundle --splitting --format=esm --packages=external --outdir=dist";
/** `bounds.ts` and `preset.ts` import each other, and the ring fails if it is entered at `bounds.ts`. */
const inSplitBundle = (imports) => `${imports}
  @injectable() class Pager {}
  container.resolve(Pager);
  // file src/bounds.ts
  import { pageSize } from "./preset.js";
  export const bounds = { most: 5, usual: () => pageSize };
  // file src/preset.ts
  import { bounds } from "./bounds.js";
  export const pageSize = bounds.most;
  // file package.json
  { "type": "module", "scripts": { "build": "${SPLIT}", "start": "node dist/main.js" },
    "dependencies": { "tsyringe": "4.10.0", "reflect-metadata": "0.2.2", "esbuild": "0.25.9" } }`;

const UNRESOLVED = { lowered: "unresolved" };

export default [
  pair(
    "handed-callback",
    `import { whenOnline } from "@acme/network";
    ${CLASSES} ${FREE}
    const charge = () => container.register("Billing", Billing);
    «charge() ~ whenOnline(charge)»; // here
    container.resolve(Orders);
    // package @acme/network
    exports.whenOnline = () => {};`,
  ),
  pair(
    "loaded-by-path",
    `«import "./jobs/mail/index.js"; ~ container.register("Mailer", { useValue: {} }); require(\`./jobs/\${process.env.JOB ?? "mail"}/index.js\`);» // here
    // file src/jobs/mail/index.ts
    import "reflect-metadata";
    ${NEEDS_MAILER}
    container.resolve(Orders);`,
  ),
  pair(
    "split-chunk",
    inSplitBundle('import "./«bounds ~ preset».js"; «~ export const later = () => import("./bounds.js");»'),
    { place: "src/bounds.ts:1", notStarted: "angular/split-chunk-enters-ring-at-module is started so, and fails." },
  ),
  pair("unsplit-order", inSplitBundle('import "./bounds.js"; «~ export const later = () => import("./preset.js");»'), {
    builtBy: SPLIT,
    place: "src/preset.ts:1",
  }),
  pair(
    "not-overridden",
    `${CYCLE}
    if («false ~ !process.env.PAID») container.register(«"Billing" ~ "Billing" ~ "Other"», { useValue: {} }); // here
    container.resolve(Orders);`,
  ),
  pair(
    "never-requested",
    `${CYCLE}
    «container.resolve(Orders); ~»`,
  ),
  pair(
    "unreached-registration",
    `${CLASSES}
    function setUp() { container.register("Billing", Billing); } // here
    «setUp(); container.resolve(Orders); ~»`,
  ),
  pair(
    "unreached-request",
    `${CYCLE}
    function handle() { container.resolve(Orders); } // here
    «handle(); ~»`,
  ),
  pair(
    "container-handed-over",
    `import { install } from "@acme/plugin";
    const BILLING = «"Billing" ~ "Billing" ~ Symbol("Billing")»;
    @injectable() class Orders { constructor(@inject(BILLING) billing) {} }
    @injectable() class Billing { constructor(orders: Orders) {} }
    container.register(BILLING, Billing);
    «~ install(container);» // here
    container.resolve(Orders);
    // package @acme/plugin
    exports.install = (container) => { ${FREE} };`,
  ),
  pair(
    "replaced-by-computed-load",
    `${CYCLE}
    «~ require(\`./plugins/\${process.env.PLUGIN ?? "free"}.js\`);»
    container.resolve(Orders);
    // file src/plugins/free.ts
    container.register(«"Billing" ~ "Billing" ~ "Other"», { useValue: {} }); // here`,
  ),
  pair(
    "replaced-first",
    `${NEEDS_MAILER}
    container.register("Orders", Orders);
    const events = new (require("node:events"))();
    events.on("test", () => container.register(«"Other" ~ "Orders"», { useValue: {} })); // here
    events.emit(process.env.EVENT ?? "test");
    container.resolve("Orders");`,
  ),
  pair(
    "package-may-register",
    `«~ import "@acme/mail";»
    @injectable() class Orders { constructor(@inject(«"Mailer" ~ "Mailer" ~ Symbol("Mailer")») mailer) {} }
    container.resolve(Orders);
    // package @acme/mail
    ${REGISTERS_MAILER}`,
  ),
  pair(
    "package-uses-container",
    `«~ import "tsyringe-mail";»
    @injectable() class Orders { constructor(@inject(«"Mailer" ~ "Mailer" ~ Symbol("Mailer")») mailer) {} }
    container.resolve(Orders);
    // package tsyringe-mail
    ${REGISTERS_MAILER}`,
    UNRESOLVED,
  ),
  pair(
    "unread-registration",
    `@injectable() class Orders { constructor(@inject("Mailer") mailer) {} }
    container.register(«"Other" ~ eval('"Mailer"')», { useValue: {} }); // here
    container.resolve(Orders);`,
    UNRESOLVED,
  ),
  pair(
    "unsure-order",
    `// file src/shop.ts
    import "reflect-metadata"; import { loadPlugins } from "@acme/plugins";
    export const MAILER = Symbol("Mailer");
    @injectable() class Orders { constructor(@inject(MAILER) mailer) {} }
    loadPlugins(__dirname);
    container.resolve(Orders);
    console.log("BOOTED");
    // file src/«main ~ mail.plugin».ts
    import { MAILER } from "./shop.js";
    container.register(MAILER, { useValue: {} }); // here
    // package @acme/plugins
    exports.loadPlugins = (folder) => {
      for (const name of require("node:fs").readdirSync(folder)) if (name.includes(".plugin.")) require(folder + "/" + name);
    };`,
    { builtBy: "tsc", startedBy: "node dist/«main ~ shop».js", installs: { typescript: "5.9.3" }, ...UNRESOLVED },
  ),
  pair(
    "absent-file",
    `«~ import "./generated.js";» // here
    ${NEEDS_MAILER}
    container.resolve(Orders);
    // file dist/generated.js
    ${REGISTERS_MAILER}`,
    UNRESOLVED,
  ),
  pair(
    "token-held",
    `import { provide } from "@acme/values";
    const [MAILER, OTHER] = [Symbol("Mailer"), Symbol("Other")];
    @injectable() class Orders { constructor(@inject(MAILER) mailer) {} }
    «~ provide(MAILER); ~ provide(OTHER);» // here
    container.resolve(Orders);
    // package @acme/values
    exports.provide = (token) => require("tsyringe").container.register(token, { useValue: {} });`,
    UNRESOLVED,
  ),
  pair(
    "predicate",
    `${CLASSES}
    class Free {}
    const isPaid = () => «true ~ !!process.env.PAID»;
    container.register("Billing", { useFactory: predicateAwareClassFactory(isPaid, Billing, Free, false) }); // here
    container.resolve(Orders);`,
  ),
  pair(
    "predicate-uncached",
    `${CLASSES}
    container.register("Billing", { useFactory: predicateAwareClassFactory(() => true, Billing, class {}, «false ~ true») }); // here
    container.resolve(Orders);`,
  ),
];
