// A sound NestJS application of several modules, which the tests of causes and of `--since` break in various ways.
import { application } from "../support/scenarios.js";
import { nestApplication, service } from "./projects.js";

const fileOf = (name) => name.replace(/Module$/, ".module").toLowerCase();

/** A module whose lists each have a line, below one import for each name. */
export function nestModule(name, lists) {
  const names = [...new Set(Object.values(lists).flat())];
  return [
    'import { Module } from "@nestjs/common";',
    ...names.map((each) => `import { ${each} } from "./${fileOf(each)}.js";`),
    "",
    "@Module({",
    ...Object.entries(lists).map(([list, entries]) => `  ${list}: [${entries.join(", ")}],`),
    `})\nexport class ${name} {}\n`,
  ].join("\n");
}

/** `Orders`, `Bills` and `Users` get `Mail` from `MailModule`. */
export function shop(changes = {}) {
  return application("nestjs", {
    "src/app.module.ts": nestModule("AppModule", { imports: ["OrdersModule", "UsersModule", "MailModule"] }),
    "src/mail.module.ts": nestModule("MailModule", { providers: ["Mail"], exports: ["Mail"] }),
    "src/orders.module.ts": nestModule("OrdersModule", { imports: ["MailModule"], providers: ["Orders", "Bills"] }),
    "src/users.module.ts": nestModule("UsersModule", { imports: ["MailModule"], providers: ["Users"] }),
    "src/mail.ts": service("Mail"),
    "src/orders.ts": service("Orders", "Mail"),
    "src/bills.ts": service("Bills", "Mail"),
    "src/users.ts": service("Users", "Mail"),
    ...changes,
  }).files;
}

/** Three services need `Clock`, which gets `Zone` from the file `zoneFrom`. Through the barrel, that loads them too early. */
export function barrelProject(zoneFrom = "./index.js") {
  const users = ["Alarm", "Diary", "Timer"];
  const names = ["Clock", "Zone", ...users];
  return nestApplication(Object.fromEntries(names.map((name) => [name, `./lib/${fileOf(name)}.js`])), {
    "src/lib/index.ts": ["Zone", ...users].map((name) => `export * from "./${fileOf(name)}.js";\n`).join(""),
    "src/lib/zone.ts": service("Zone"),
    "src/lib/clock.ts": service("Clock", "Zone").replace("./zone.js", zoneFrom),
    ...Object.fromEntries(users.map((name) => [`src/lib/${fileOf(name)}.ts`, service(name, "Clock")])),
  });
}
