import type { PackageModel } from "../schema.js";

const entityManager = { call: "getEntityManagerToken", with: ["1|0.contextName"] };

/** No module is complete: a driver's package adds its own `EntityManager`, and an entity may name a repository class. */
export const mikroOrm: PackageModel = {
  name: "@mikro-orm/nestjs",
  versions: { from: 5, to: 7 },
  tokens: [
    {
      names: ["InjectRepository", "getRepositoryToken"],
      forms: ["'{0}Repository_{1}'", "'{0}Repository'"],
      source: "mikro-orm.common.js",
    },
    {
      names: ["InjectEntityManager", "getEntityManagerToken"],
      forms: ["'{0}_EntityManager'", "@mikro-orm/core#EntityManager"],
      source: "mikro-orm.common.js",
    },
    {
      names: ["InjectMikroORM", "getMikroORMToken"],
      forms: ["'{0}_MikroORM'", "@mikro-orm/core#MikroORM"],
      source: "mikro-orm.common.js",
    },
  ],
  modules: [
    {
      names: ["MikroOrmModule.forRoot", "MikroOrmModule.forRootAsync"],
      provides: [
        { token: { call: "getMikroORMToken", with: ["0.contextName"] }, waitsForOptions: true },
        { token: entityManager, waitsForOptions: true },
        ...["knex", "postgresql", "mysql", "mariadb", "mssql", "sqlite", "better-sqlite", "libsql", "mongodb"].map(
          (driver) => ({ token: `@mikro-orm/${driver}#EntityManager`, needs: ["@mikro-orm/core#EntityManager"] }),
        ),
      ],
      isGlobal: true,
      scenario: "nestjs/mikro-orm-options-need-repository",
      source: "mikro-orm-core.module.js",
    },
    {
      names: ["MikroOrmModule.forFeature"],
      provides: ["0.*", "0.entities.*"].map((entity) => ({
        token: { call: "getRepositoryToken", with: [entity, "1|0.contextName"] },
        needs: [entityManager],
      })),
      scenario: "nestjs/mikro-orm-options-need-repository",
      source: "mikro-orm.providers.js",
    },
  ],
  arguments: [
    {
      names: ["InjectRepository", "getRepositoryToken"],
      at: ["0"],
      ifUndefined: "throws",
      scenario: "nestjs/mikro-orm-entity-still-loading",
      source: "mikro-orm.common.js",
    },
    {
      names: ["MikroOrmModule.forFeature"],
      at: ["0.*", "0.entities.*"],
      ifUndefined: "throws",
      source: "mikro-orm.providers.js",
    },
  ],
};
