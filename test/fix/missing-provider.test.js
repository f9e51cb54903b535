// How the repair of a missing provider is written into a module.
import { expect, it } from "vitest";
import { fixed, nestApp } from "./projects.js";

const COMMON = 'import { Inject, Injectable, Module } from "@nestjs/common";\n';

/** `Orders` needs `Users`, and each has a module with the given metadata. */
function shop({ orders = "{ imports: [UsersModule], providers: [Orders] }", users, token = "Users", ...files }) {
  const usersModule = orders.includes("UsersModule") ? 'import { UsersModule } from "./users/users.module.js";\n' : "";
  return nestApp(
    {},
    {
      files: {
        "src/users/users.ts": `${COMMON}export const USERS = Symbol("USERS");\n@Injectable()\nexport class Users {}\n`,
        "src/users/users.module.ts": `${COMMON}import { USERS, Users } from "./users.js";
const providers = [Users];\n@Module(${users})\nexport class UsersModule {}\n`,
        "src/orders.module.ts": `${COMMON}import { USERS, Users } from "./users/users.js";\n${usersModule}
@Injectable()\nclass Orders { constructor(@Inject(${token}) users: Users) {} }
@Module(${orders})\nexport class OrdersModule {}\n`,
        "src/app.module.ts": `${COMMON}import { OrdersModule } from "./orders.module.js";
import { UsersModule } from "./users/users.module.js";
@Module({ imports: [OrdersModule, UsersModule] })\nexport class AppModule {}\n`,
        ...files,
      },
    },
  );
}

async function mended(files) {
  const { changed, report, again } = await fixed(files);
  expect([report.summary.errors, again]).toEqual([0, ""]);
  return changed;
}

it.each([
  ["{ providers: [Users] }", "{ providers: [Users], exports: [Users] }"],
  ["{ providers: [Users], exports: [] }", "{ providers: [Users], exports: [Users] }"],
  ["{\n  providers, // all\n}", "{\n  providers, // all\n  exports: [Users],\n}"],
  ["{ providers, exports: providers.slice(1) }", "{ providers, exports: [...providers.slice(1), Users] }"],
])("adds an export to %j", async (before, after) => {
  const files = shop({ users: before });
  const path = "src/users/users.module.ts";
  expect(await mended(files)).toEqual({ [path]: files[path].replace(before, after) });
});

it.each(["USERS", '"users"'])("exports the token %s, and not its class", async (token) => {
  const changed = await mended(shop({ users: `{ providers: [{ provide: ${token}, useClass: Users }] }`, token }));
  expect(changed["src/users/users.module.ts"]).toContain(`exports: [${token}]`);
});

it("imports the module, and does not list its provider a second time", async () => {
  const changed = await mended(shop({ orders: "{ providers: [Orders] }", users: "{ providers: [Users] }" }));
  expect(changed["src/orders.module.ts"]).toContain('import { UsersModule } from "./users/users.module.js";');
  expect(changed["src/orders.module.ts"]).toContain("{ providers: [Orders], imports: [UsersModule] }");
  expect(changed["src/users/users.module.ts"]).toContain("exports: [Users]");
});

it("defers both imports where the new one closes a ring of modules", async () => {
  const files = shop({
    orders: "{ providers: [Orders] }",
    users: "{ imports: [OrdersModule], providers, exports: providers }",
  });
  files["src/users/users.module.ts"] =
    `import { OrdersModule } from "../orders.module.js";\n${files["src/users/users.module.ts"]}`;
  const changed = await mended(files);
  expect(changed["src/orders.module.ts"]).toContain("imports: [forwardRef(() => UsersModule)]");
  expect(changed["src/users/users.module.ts"]).toContain("imports: [forwardRef(() => OrdersModule)]");
});

it("makes no edit where the module's name is taken", async () => {
  const files = shop({ orders: "{ providers: [Orders] }", users: "{ providers, exports: providers }" });
  files["src/orders.module.ts"] += "interface UsersModule {}\n";
  const { changed, report } = await fixed(files);
  expect([changed, report.summary.errors]).toEqual([{}, 1]);
});

it("mends a cycle together with the provider that it leaves missing", async () => {
  const moduleOf = (name, other) => `${COMMON}import { ${other} } from "./${other}.js";
import { ${other}Module } from "./${other}.module.js";\nimport { ${name} } from "./${name}.js";
@Module({ imports: [${other}Module], providers: [${name}] })\nexport class ${name}Module {}\n`;
  const files = nestApp(
    {},
    {
      files: {
        "src/App.ts": `${COMMON}@Injectable()\nexport class App {}\n`,
        "src/X.ts": `${COMMON}import { App } from "./App.js";\n@Injectable()\nexport class X { constructor(app: App) {} }\n`,
        "src/App.module.ts": moduleOf("App", "X"),
        "src/X.module.ts": moduleOf("X", "App"),
      },
    },
  );
  delete files["src/app.module.ts"];
  files["src/main.ts"] = files["src/main.ts"].replace("app.module", "App.module");
  const changed = await mended(files);
  expect(changed["src/X.module.ts"]).toContain("forwardRef(() => AppModule)");
  expect(changed["src/App.module.ts"]).toContain("exports: [App]");
});
