import { analyse } from "../../src/analysis/analyse.js";
import { openSources } from "../../src/analysis/open-sources.js";
import { explain } from "../../src/explain/explain.js";
import { drawGraph } from "../../src/explain/graph/draw.js";
import { buildReport } from "../../src/report/build-report.js";
import { explainDocument } from "../../src/report/explain/document.js";
import { pageData } from "../../src/report/graph/content/page.js";
import { layOut } from "../support/lay-out.js";
import { application } from "../support/scenarios.js";

/** Analyses a scenario, or a map of files. */
export function analysed(source, path = "src", tests = undefined) {
  const options = { cwd: layOut(source), paths: [path], cache: false, tests };
  return analyse(openSources(options), options);
}

export function explained(source, name, unfolds) {
  const analysis = analysed(source);
  return explainDocument(analysis, explain(analysis, name, unfolds));
}

/** The data of the graph page. */
export function pageOf(source, path, tests) {
  const analysis = analysed(source, path, tests);
  const options = { level: "component" };
  return pageData(drawGraph(analysis, options), buildReport(analysis), analysis, options);
}

export const HOSTILE_NAMES = [
  '</script>"',
  "<img src=x onerror=alert(1)><!--",
  'a"]; evil -> x; \\N \\',
  "&amp; #quot; `**bold**` _x_ $$y$$",
  "%%{init}%% end |direction TB",
  "C:\\new<br>line",
  "1. fa:fa-car 漢字 🙂",
];

/** A NestJS application whose factories, registered under these tokens, need each other in a ring. */
export function ringOfTokens(tokens) {
  const providers = tokens.map((token, index) => {
    const next = tokens[(index + 1) % tokens.length];
    return `{ provide: ${JSON.stringify(token)}, useFactory: (next) => next, inject: [${JSON.stringify(next)}] }`;
  });
  return application("nestjs", {
    "src/app.module.ts": `import { Module } from "@nestjs/common";
@Module({ providers: [\n${providers.join(",\n")}] })
export class AppModule {}`,
  }).files;
}

/** Two modules that each register the class Store, and one injection between them. */
export const twoModules = application("nestjs", {
  "src/app.module.ts": `import { Inject, Injectable, Module, forwardRef } from "@nestjs/common";
@Injectable() export class Store {}
@Injectable() export class Users { constructor(store: Store) {} }
@Module({ providers: [Store, Users, { provide: "PEOPLE", useClass: Users }], exports: [Users] })
export class UsersModule {}
@Injectable() export class Orders { constructor(@Inject(forwardRef(() => Users)) users: Users, store: Store) {} }
@Module({ imports: [UsersModule], providers: [Store, Orders] })
export class AppModule {}`,
}).files;
