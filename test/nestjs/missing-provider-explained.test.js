import { expect, test } from "vitest";
import { cycleReplays } from "../../src/explain/cycle-replays.js";
import { analysed, explained } from "../explain/in-process.js";

const files = {
  "src/main.ts": `import { Inject, Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
@Injectable() class Orders { constructor(@Inject("RATE") rate: number) {} }
@Injectable() class Shop { constructor(@Inject(Orders) orders: Orders) {} }
@Module({ providers: [Shop, Orders] }) class App {}
NestFactory.create(App);`,
};

test.each([
  ["Orders", "Error: `Orders` asks for `RATE`"],
  ["Shop", "`Shop` cannot be created, because it waits for `Orders`"],
  ["RATE", "`RATE` is not a component: `Orders` asks for `RATE`"],
])("explaining %s ends at the missing provider", (name, summary) => {
  const explanation = explained(files, name);
  expect(explanation.summary).toContain(summary);
  expect(explanation.replays[0].steps.at(-1)).toMatchObject({ kind: "missing-provider", outcome: "fails" });
});

test("the graph page plays the creation up to the missing provider", () => {
  const [{ replays }] = cycleReplays(analysed(files).findings[0]);
  expect(replays[0].steps.at(-1)).toMatchObject({ kind: "missing-provider", actor: { name: "Orders" } });
});
