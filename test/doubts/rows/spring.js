import { pairsOn } from "../pair.js";

const pair = pairsOn("spring");

const BILLING = "@Component() export class Billing { constructor(orders: Orders) {} }";
const ORDERS = "@Component() export class Orders { constructor(mailer: Mailer) {} }";
const BEANS = "// package @acme/beans\nexports.Component = () => () => {};";
const UNRESOLVED = { lowered: "unresolved" };

export default [
  pair(
    "fallback-rules",
    `«~ import { createContainer } from "awilix"; createContainer();»
    @Component() export class Orders { constructor(billing: Billing) {} }
    ${BILLING}`,
    { omit: ["di-cycles.config.json"], packages: { awilix: "12.0.0" } },
  ),
  pair(
    "unread-scope",
    `@Component() @Scope(«"singleton" ~ process.env.SCOPE») // here
    export class Orders { constructor(billing: Billing) {} }
    ${BILLING}`,
  ),
  pair(
    "conditional-bean",
    `declare const Profile: any;
    @Component() «~ @Profile("paid")» export class Orders { constructor(billing: Billing) {} } // here
    ${BILLING}`,
  ),
  pair(
    "exception-translation",
    `import { Repository } from "./container.js";
    @Repository() export class Orders { @Autowired() billing: Billing; } // here
    @Component() export class Billing { @Autowired() orders: Orders; }
    // file di-cycles.config.json
    { "container": "spring", "spring": { «"exceptionTranslation": true ~» } }`,
  ),
  pair(
    "type-arguments",
    `import type { Order } from "@acme/orders";
    interface Store<T> {}
    @Component() export class Orders { constructor(store: Store<«string ~ Order["id"]»>) {} } // here
    @Component() export class Names implements Store<string> { constructor(orders: Orders) {} }
    // package @acme/orders
    exports.Order = class {};`,
  ),
  pair(
    "proxy-on-read",
    `@Component() export class Orders { constructor(@Lazy() billing: Billing) { billing.charge«() ~»; } } // here
    @Component() export class Billing { constructor(orders: Orders) {} charge() {} }`,
  ),
  pair(
    "passed-by-hand",
    `import { Component } from "@acme/beans";
    @Component() export class Orders { constructor(billing: Billing) {} } // here
    ${BILLING}
    «~ export const draft = () => new Orders(null);»
    ${BEANS}`,
  ),
  pair(
    "untyped-bean",
    `export class Mailer {}
    ${ORDERS}
    @Configuration() export class Mail { @Bean() transport()«: Date ~» { return eval("new Mailer()"); } } // here`,
    UNRESOLVED,
  ),
  pair(
    "bean-elsewhere",
    `export «~ abstract» class Mailer {}
    «~ class Smtp extends Mailer {}»
    ${ORDERS}`,
  ),
  pair(
    "foreign-container",
    `import { Component } from «"./container.js" ~ "@acme/beans"»;
    export class Mailer {}
    ${ORDERS}
    ${BEANS}`,
  ),
  pair(
    "unknown-options",
    `@Component() export class Orders { constructor(@Autowired(«~ { deferred: true }») billing: Billing) {} } // here
    ${BILLING}`,
  ),
  pair(
    "unknown-decorator",
    `declare const Deferred: any;
    @Component() export class Orders { constructor(«~ @Deferred()» billing: Billing) {} } // here
    ${BILLING}`,
  ),
];
