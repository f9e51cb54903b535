import { pairsOn } from "../pair.js";

const pair = pairsOn("typedi");

export default [
  pair(
    "needs-service",
    `class Mailer {}
    @Service() class Orders { constructor(mailer: Mailer) {} }
    Container.get(Orders);`,
    { packages: { typedi: "«0.10.0 ~ *»" }, installs: { typedi: "«0.10.0 ~ 0.8.0»" } },
  ),
];
