import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { withAnalyzer } from "../src/analyzer/analyzer.js";
import { Budget } from "../src/base/budget.js";
import { untangleDocument } from "../src/report/untangle/document.js";
import { formatPlan } from "../src/report/untangle/text.js";
import { fewestCuts } from "../src/untangle/fewest-cuts.js";
import { runCli } from "./support/cli.js";
import { layOut } from "./support/lay-out.js";
import { application } from "./support/scenarios.js";

const NODES = Array.from({ length: 6 }, (_, id) => ({ id }));
const graphs = fc
  .uniqueArray(fc.tuple(fc.nat(5), fc.nat(5), fc.nat(4)), {
    maxLength: 13,
    size: "max",
    selector: ([from, to]) => from * 6 + to,
  })
  .map((triples) => triples.map(([from, to, weight]) => ({ from: NODES[from], to: NODES[to], weight })));

function hasCycle(arcs) {
  const onward = arcs.filter(({ to }) => arcs.some(({ from }) => from === to));
  return arcs.length > 0 && (onward.length === arcs.length || hasCycle(onward));
}

const costOf = (cuts) => cuts.reduce((sum, { weight }) => sum + 1000 + weight, 0);
const leavesCycle = (arcs, cuts) => hasCycle(arcs.filter((arc) => !cuts.includes(arc)));

function cheapestByBruteForce(arcs) {
  let cheapest = Infinity;
  for (let set = 0; set < 2 ** arcs.length; set++) {
    const cuts = arcs.filter((_, index) => set & (1 << index));
    if (costOf(cuts) < cheapest && !leavesCycle(arcs, cuts)) cheapest = costOf(cuts);
  }
  return cheapest;
}

describe("the solver", () => {
  test("finds the fewest cuts, and the least used of those, as brute force does", () => {
    const property = fc.property(graphs, (arcs) => {
      const { cuts, isSmallest } = fewestCuts(arcs, new Budget(Infinity));
      expect([leavesCycle(arcs, cuts), costOf(cuts), isSmallest]).toEqual([false, cheapestByBruteForce(arcs), true]);
    });
    fc.assert(property, { seed: 16, numRuns: 150 });
  });

  test("past its budget still removes every cycle, with no needless cut, and does not claim the fewest", () => {
    const property = fc.property(graphs.filter(hasCycle), (arcs) => {
      const { cuts, isSmallest } = fewestCuts(arcs, new Budget(0));
      expect([leavesCycle(arcs, cuts), isSmallest]).toEqual([false, false]);
      for (const cut of cuts)
        expect(
          leavesCycle(
            arcs,
            cuts.filter((other) => other !== cut),
          ),
        ).toBe(true);
    });
    fc.assert(property, { seed: 16, numRuns: 100 });
  });

  test("ends on a dense tangle, on which the simplex method stalls", () => {
    const nodes = Array.from({ length: 100 }, (_, id) => ({ id }));
    const targets = fc.sample(fc.noBias(fc.nat(99)), { seed: 16, numRuns: 400 });
    const arcs = targets.map((to, index) => ({ from: nodes[index % 100], to: nodes[to], weight: 1 }));
    const { cuts, isSmallest } = fewestCuts(arcs, new Budget(200_000_000));
    expect([leavesCycle(arcs, cuts), isSmallest]).toEqual([false, false]);
  });
});

const SHOP = `import { forwardRef, Inject, Injectable, Module } from "@nestjs/common";
@Injectable() class Orders {
  constructor(@Inject(forwardRef(() => Billing)) private billing: any, @Inject(forwardRef(() => Mail)) private mail: any) {}
  place() { this.billing.charge(); this.billing.refund(); this.mail.send(); this.mail.send(); }
}
@Injectable() class Billing {
  constructor(@Inject(forwardRef(() => Orders)) private orders: any) {}
  charge() { return this.orders.total(); }
}
@Injectable() class Mail { constructor(@Inject(forwardRef(() => Orders)) private orders: any) {} }
@Module({ imports: [forwardRef(() => BillingModule)], providers: [Orders, Mail], exports: [Orders] }) class OrdersModule {}
@Module({ imports: [forwardRef(() => OrdersModule)], providers: [Billing], exports: [Billing] }) class BillingModule {}
@Module({ imports: [OrdersModule] }) export class AppModule {}
`;

const project = (source) => layOut(application("nestjs", { "src/app.module.ts": source }).files);
const planOf = (source, level) =>
  withAnalyzer({ cwd: project(source), cache: false }, (analyzer) => untangleDocument(analyzer.analyse(), level));

describe("the plan", () => {
  test("cuts the least used injections, and says what each frees", async () => {
    const { cuts, tangles } = await planOf(SHOP, "component");
    expect(tangles).toEqual([
      { layers: [["Orders"], ["Billing", "Mail"]], links: 4, deferrals: 4, isSmallest: true, isRanked: true },
    ]);
    expect(cuts).toMatchObject([
      {
        from: "Mail",
        to: "Orders",
        line: 10,
        action: "drop",
        uses: [],
        tangledAfter: 2,
        freedDeferrals: [{ from: "Orders", to: "Mail" }],
      },
      {
        from: "Billing",
        to: "Orders",
        line: 7,
        action: "extract",
        uses: [{ member: "total", method: "charge", line: 8 }],
        tangledAfter: 0,
      },
    ]);
  });

  test("puts first the cuts that cost nothing, though another frees more", async () => {
    const holder = (name, others, body = "") => {
      const parameters = others.map((other) => `@Inject(forwardRef(() => ${other})) private the${other}: any`);
      const calls = others.filter((other) => other !== body).map((other) => `this.the${other}.go();`);
      return `@Injectable() class ${name} { constructor(${parameters}) {} go() { ${calls.join(" ")} } }`;
    };
    const source = [
      'import { forwardRef, Inject, Injectable, Module } from "@nestjs/common";',
      ...[holder("Hub", ["A", "Idle"]), holder("A", ["B"]), holder("B", ["Hub"]), holder("Idle", ["Hub"], "Hub")],
      "@Module({ providers: [Hub, A, B, Idle] }) export class AppModule {}",
    ].join("\n");
    const { cuts } = await planOf(source, "component");
    expect(cuts).toMatchObject([
      { from: "Idle", action: "drop", tangledAfter: 3 },
      { action: "extract", tangledAfter: 0 },
    ]);
  });

  test("at module level names the members that are used across an import", async () => {
    const text = formatPlan(await planOf(SHOP, "module"), { color: false, verbose: false });
    expect(text).toBe(`A tangle of 2 modules, with 2 deferrals: 1 cut removes it

 1. BillingModule → OrdersModule  src/app.module.ts:12:21
    Move \`Orders.total\` to a provider in a module that both can import, and drop the import.
      Orders.total in Billing.charge  src/app.module.ts:8:21
    Then no cycle is left, and 1 deferral can go:
      OrdersModule → BillingModule: forwardRef  src/app.module.ts:11:21

1 cut in 1 tangle. No fewer will do.
`);
  });

  test("does not call an injection unused that is handed on or destructured", async () => {
    for (const use of ["go() { log(this.orders); }", "go() { const { orders } = this; }"]) {
      const { cuts } = await planOf(SHOP.replace("any) {} }", `any) {} ${use} }`), "component");
      expect(cuts.find(({ from }) => from === "Mail").action).toBe("extract");
    }
  });

  test("is printed by the command, as text and as JSON", { tags: "e2e" }, async () => {
    const cwd = project(SHOP);
    const json = await runCli(["untangle", "src", "--level", "module", "--format", "json"], { cwd });
    expect([json.status, JSON.parse(json.stdout).cuts]).toMatchObject([
      0,
      [{ from: "BillingModule", to: "OrdersModule", file: "src/app.module.ts", line: 12, column: 21 }],
    ]);
    expect((await runCli(["untangle"], { cwd })).stdout).toContain("2 cuts in 1 tangle");
  });
});
