import { pairsOn } from "../pair.js";

const pair = pairsOn("midway");

export default [
  pair(
    "entered-here",
    `@Singleton() class Billing { @Inject() orders; @Init() init() { this.orders.count(); } }
    @Singleton() class Orders { @Inject() billing; count() {} }
    async function main() {
      const container = new MidwayContainer();
      container.bindClass(Orders);
      container.bindClass(Billing);
      await container.getAsync(«"orders" ~ process.env.FIRST ?? JSON.parse('"billing"')»);
    }`,
  ),
  pair(
    "scan-order",
    `import { Configuration } from "@midwayjs/core";
    «import "./service/bounds.js"; ~»
    @Configuration({}) export class Main {}
    // file src/service/bounds.ts
    import { pageSize } from "./pager.js";
    export const bounds = { most: 5, usual: () => pageSize };
    // file src/service/pager.ts
    import { bounds } from "./bounds.js";
    export const pageSize = bounds.most;
    @Provide() export class Pager {}`,
    { notStarted: "The file system decides the order of the scan." },
  ),
];
