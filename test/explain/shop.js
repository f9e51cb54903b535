// A small Spring-style application with one finding of most kinds. docs/images/graph.png shows its page.
import { application } from "../support/scenarios.js";

const IMPORTS = 'import { Async, Autowired, Component, Lazy, Transactional } from "../container";';

const bean = (name, imports, body) =>
  [
    IMPORTS,
    ...Object.entries(imports).map(([partner, path]) => `import { ${partner} } from "${path}";`),
    `\n@Component()\nexport class ${name} {`,
    ...body.map((line) => `  ${line}`),
    "}\n",
  ].join("\n");

export const shop = application("spring", {
  "src/billing/billing.ts": bean("Billing", { Mailer: "../mail/mailer", Clock: "../core/clock" }, [
    "@Autowired() clock!: Clock;",
    "@Autowired() mailer!: Mailer;",
    "@Async() charge() {}",
  ]),
  "src/core/clock.ts": bean("Clock", {}, []),
  "src/mail/mailer.ts": bean("Mailer", { Orders: "../orders/orders" }, ["@Autowired() orders!: Orders;"]),
  "src/orders/orders.ts": bean("Orders", { Billing: "../billing/billing" }, ["@Autowired() billing!: Billing;"]),
  "src/people/teams.ts": bean("Teams", { Users: "./users" }, [
    "@Autowired() users!: Users;",
    "@Transactional() join() {}",
  ]),
  "src/people/users.ts": bean("Users", { Teams: "./teams", Clock: "../core/clock" }, [
    "@Autowired() teams!: Teams;",
    "@Autowired() clock!: Clock;",
  ]),
  "src/stock/catalog.ts": bean("Catalog", { Pricing: "./pricing" }, ["constructor(readonly pricing: Pricing) {}"]),
  "src/stock/pricing.ts": bean("Pricing", { Catalog: "./catalog" }, ["constructor(readonly catalog: Catalog) {}"]),
  "src/stock/stock.ts": bean("Stock", { Suppliers: "./suppliers" }, [
    "constructor(@Lazy() readonly suppliers: Suppliers) {}",
  ]),
  "src/stock/suppliers.ts": bean("Suppliers", { Stock: "./stock" }, ["constructor(readonly stock: Stock) {}"]),
  "src/web/storefront.ts": bean("Storefront", { Catalog: "../stock/catalog", Users: "../people/users" }, [
    "constructor(readonly users: Users, readonly catalog: Catalog) {}",
  ]),
}).files;
