import { expect, test } from "vitest";
import { check } from "../src/index.js";
import { withFolder } from "./support/files.js";
import { application } from "./support/scenarios.js";

const checkMain = (container, main) =>
  withFolder(application(container, { "src/main.ts": main }).files, (cwd) => check({ cwd, cache: false }));
const noticesOf = ({ notices }) => notices.map(({ message }) => message);

const WORKER = `import { Container, inject, injectable } from "inversify";
import { nextJob } from "queue";
@injectable() class Handler { constructor(@inject("mailer") mailer: unknown) {} }
@injectable() class Mailer { constructor(@inject(Handler) handler: unknown) {} }
const container = new Container();
container.bind(Handler).toSelf();
container.bind("mailer").to(Mailer);
`;

test.each([
  "for (;;) { await nextJob(); new Container().bind(Mailer).toSelf(); container.get(Handler); }",
  "let isRunning = true; async function work() { while (isRunning) { container.get(Handler); await nextJob(); } } work();",
])("a worker's loop ends at a limit, and what it asks for is checked: %s", async (loop) => {
  const report = await checkMain("inversify", WORKER + loop);
  expect(noticesOf(report)).toEqual([expect.stringContaining("50 turns of a loop that awaits")]);
  expect(report.findings).toMatchObject([{ rule: "fatal-cycle", severity: "error" }]);
});

test.each([
  "async function poll() { while (true) await Promise.resolve(); } poll();",
  "const list = [LIST]; for (let index = 0; index < list.length; index++) await nextJob(container.isBound(list[index]));",
  "let left = 80; while (left-- > 0) { container.isBound(left); void (async () => await nextJob()); }",
])("another loop gives no notice: %s", async (loop) => {
  const code = `${WORKER}container.get(Handler);\n${loop.replace("LIST", String([...Array(80).keys()]))}`;
  expect(noticesOf(await checkMain("inversify", code))).toEqual([]);
});

const NEST = `import { Injectable, Module } from "@nestjs/common";
import { NestFactory } from "@nestjs/core";
@Injectable() class Clock {}
`;

test("a work list that never runs out ends at a limit", async () => {
  const main = `${NEST}@Module({ providers: [Clock] }) class AppModule {}
const pending = [AppModule];
for (const root of pending) { NestFactory.create(root); pending.push(root); }`;
  const report = await checkMain("nestjs", main);
  expect(noticesOf(report)).toEqual([expect.stringContaining("20000 turns of one loop")]);
  expect(report.applications).toHaveLength(1);
});
