import { pairsOn } from "../pair.js";

const pair = pairsOn("typedi");

export default [
  pair(
    "controller-requested",
    `import { createExpressServer, JsonController, useContainer } from "routing-controllers";
    «~ @JsonController()» class Status {}
    @Service() class Stock {}
    useContainer(Container);
    «Container.get(Status) ~ createExpressServer({ controllers: [Status] })»; // here`,
    { packages: { "routing-controllers": "0.11.3", "class-validator": "0.14.3", "class-transformer": "0.5.1" } },
  ),
  pair(
    "needs-service",
    `class Mailer {}
    @Service() class Orders { constructor(mailer: Mailer) {} }
    Container.get(Orders);`,
    { packages: { typedi: "«0.10.0 ~ *»" }, installs: { typedi: "«0.10.0 ~ 0.8.0»" } },
  ),
];
