import { pairsOn } from "../pair.js";

const pair = pairsOn("inversify");

const CLASSES = `@injectable() class Orders { constructor(@inject("Billing") billing) {} }
  @injectable() class Billing { constructor(@inject(Orders) orders) {} }`;
const CYCLE = `${CLASSES}
  const container = new Container();
  container.bind(Orders).toSelf();
  container.bind("Billing").to(Billing);`;

/** `Orders` needs an identifier that is not bound. */
const needs = (id, options = "") => `@injectable() class Mailer {}
  @injectable() class Orders { constructor(@inject(${id}) mailer) {} }
  const container = new Container(${options});
  container.bind(Orders).toSelf();`;
const BINDS_MAILER = 'bind("Mailer").toConstantValue({})';
/** A package can bind a name, but not a class of the user's. */
const NAME_OR_CLASS = '«"Mailer" ~ "Mailer" ~ Mailer»';

const VERSION_6 = { packages: { inversify: "6.2.2" } };
const UNRESOLVED = { lowered: "unresolved" };

/** The module's container is Theia's on the side with the doubt. */
const inTheia = (
  id,
) => `«import { shop } from "./shop.js"; const own = new Container(); own.load(shop); own.get("Orders"); ~»
  // file src/shop.ts
  import { CommandContribution } from "@theia/core/lib/common";
  @injectable() class Orders { constructor(@inject(${id}) mailer) {} }
  export const shop = new ContainerModule((bind) => { bind("Orders").to(Orders); «~ bind(CommandContribution).toService("Orders");» });
  export default shop;
  // file package.json
  { "dependencies": { "inversify": "6.2.2", "@theia/core": "1.57.0" } «~ , "theiaExtensions": [{ "frontend": "lib/shop" }]» }`;
const THEIA = { notStarted: "Theia generates the entry point.", ...UNRESOLVED };

export default [
  pair(
    "guessed-order",
    `«import "./boot/pager.js"; ~ for (const name of (process.env.BOOT ?? "title pager").split(/ /)) require(\`./boot/\${name}.js\`);»
    // file src/boot/title.ts
    import { pageSize } from "../preset.js";
    export default () => pageSize;
    // file src/boot/pager.ts
    import { bounds } from "../bounds.js";
    @injectable() export class Pager { most = bounds.most; }
    export default new Container().bind(Pager).toSelf();
    // file src/bounds.ts
    import { pageSize } from "./preset.js";
    export const bounds = { most: 5, usual: () => pageSize };
    // file src/preset.ts
    import { bounds } from "./bounds.js";
    export const pageSize = bounds.most;`,
  ),
  pair(
    "guessed-version",
    `const container = new Container();
    container.${BINDS_MAILER};
    container.getAll("Plugin");`,
    { packages: { inversify: "«6.2.2 ~ *»" }, installs: { inversify: "«6.2.2 ~ 7.8.0»" } },
  ),
  pair(
    "untraced-token",
    `import { MAILER } from "@acme/mail";
    ${needs('«Symbol("Mailer") ~ MAILER»')}
    container.${BINDS_MAILER};
    container.get(Orders);
    // package @acme/mail
    exports.MAILER = "Mailer";`,
    UNRESOLVED,
  ),
  pair(
    "replaced-first",
    `${needs('"Mailer"')}
    container.bind("Shop").to(Orders);
    const stub = () => container.rebind(«"Other" ~ "Shop"»).toConstantValue({}); // here
    container.bind("Other").toConstantValue({});
    process.on("stub", stub).emit("stub");
    container.get("Shop");`,
    VERSION_6,
  ),
  pair(
    "no-get",
    `${CYCLE}
    «container.get(Orders); ~»`,
  ),
  pair(
    "unread-change",
    `${CYCLE}
    const free = new ContainerModule((bind, unbind, isBound, rebind) => rebind("Billing").toConstantValue({}));
    «~ container.load(eval("free"));» // here
    container.get(Orders);`,
    VERSION_6,
  ),
  pair(
    "change-during-creation",
    `@injectable() class Orders { constructor(@inject("Billing") billing) {} }
    const container = new Container();
    container.bind(Orders).toSelf();
    container.bind("Billing").toDynamicValue(() => {
      «~ container.rebind("Billing").toConstantValue({});» // here
      return container.get(Orders);
    });
    container.get(Orders);`,
    VERSION_6,
  ),
  pair(
    "autobound",
    `@injectable() class Orders { constructor(@inject(Orders) orders) {} }
    const container = new Container({ autoBindInjectable: true }); // here
    const fixed = new ContainerModule((bind) => bind(Orders).toConstantValue({}));
    «~ container.load(eval("fixed"));»
    container.get(Orders);`,
    VERSION_6,
  ),
  pair(
    "constraint",
    `${CLASSES}
    const container = new Container();
    const isPaid = () => «true ~ !!process.env.PAID»;
    container.bind(Orders).toSelf();
    container.bind("Billing").to(Billing).when(isPaid); // here
    container.bind("Billing").toConstantValue({}).when(() => !isPaid());
    container.get(Orders);`,
  ),
  pair("other-extensions", inTheia('Symbol("Mailer")'), THEIA),
  pair("host-modules", inTheia('"Mailer"'), { ...THEIA, place: "src/shop.ts:1" }),
  pair(
    "unread-bindings",
    `${needs('"Mailer"')}
    «~ container.applyMiddleware((next) => (request) => (eval('container.${BINDS_MAILER}'), next(request)));» // here
    container.get(Orders);`,
    { ...VERSION_6, ...UNRESOLVED },
  ),
  pair(
    "package-module",
    `import { mail } from "@acme/mail";
    ${needs(NAME_OR_CLASS)}
    «~ container.load(mail);» // here
    container.get(Orders);
    // package @acme/mail
    exports.mail = new (require("inversify").ContainerModule)((bind) => ${BINDS_MAILER});`,
    { ...VERSION_6, ...UNRESOLVED },
  ),
  pair(
    "container-escaped",
    `import { install } from "@acme/mail";
    ${needs(NAME_OR_CLASS)}
    «~ install(container);» // here
    container.get(Orders);
    // package @acme/mail
    exports.install = (container) => container.${BINDS_MAILER};`,
    UNRESOLVED,
  ),
  pair(
    "unread-parent",
    `import { shared } from "@acme/mail";
    @injectable() class Orders { constructor(@inject("Mailer") mailer) {} }
    const container = new Container(«~ { parent: shared }»); // here
    container.bind(Orders).toSelf();
    container.get(Orders);
    // package @acme/mail
    (exports.shared = new (require("inversify").Container)()).${BINDS_MAILER};`,
    UNRESOLVED,
  ),
  pair(
    "unread-options",
    `@injectable() class Mailer {}
    @injectable() class Orders { constructor(@inject(«Mailer ~ Mailer ~ "Mailer"») mailer) {} }
    const container = new Container(«~ eval("({ autobind: true })")»); // here
    container.bind(Orders).toSelf();
    container.get(Orders);`,
    UNRESOLVED,
  ),
  pair(
    "default-value",
    `@injectable() class Mailer {}
    @injectable() class Orders { constructor(mailer: Mailer = new Mailer()) {} } // here
    const container = new Container();
    container.bind(Orders).toSelf();
    container.get(Orders);`,
    { packages: { inversify: "«6.2.2 ~ ^6.0.0»" }, installs: { inversify: "«6.2.2 ~ 6.0.2»" }, ...UNRESOLVED },
  ),
  pair(
    "factory-called",
    `${needs('"Mailer"')}
    container.bind("Maker").«toDynamicValue((context) => context.container.get(Orders)) ~ toAutoFactory(Orders)»; // here
    container.get("Maker");`,
    VERSION_6,
  ),
];
