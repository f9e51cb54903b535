import type { PackageModel } from "../schema.js";

const dataSource = { call: "getDataSourceToken", with: ["1|0.name"] };

export const typeorm: PackageModel = {
  name: "@nestjs/typeorm",
  versions: { from: 7, to: 12 },
  tokens: [
    {
      names: ["InjectRepository", "getRepositoryToken"],
      forms: ["'{1}_{0}Repository'", "'{0}Repository'"],
      defaultName: "default",
      keepsSubclassesOf: ["Repository", "TreeRepository", "MongoRepository", "AbstractRepository"].map(
        (name) => `typeorm#${name}`,
      ),
      scenario: "nestjs/typeorm-options-need-repository-of-other-source",
      source: "dist/common/typeorm.utils.js",
    },
    {
      names: ["getDataSourceToken", "InjectConnection", "getConnectionToken"],
      forms: ["'{0}Connection'", "typeorm#Connection"],
      defaultName: "default",
      versions: { to: "8.0" },
      source: "dist/common/typeorm.utils.js",
    },
    {
      names: ["InjectDataSource", "getDataSourceToken", "InjectConnection", "getConnectionToken"],
      forms: ["'{0}DataSource'", "typeorm#DataSource"],
      defaultName: "default",
      source: "dist/common/typeorm.utils.js",
    },
    {
      names: ["InjectEntityManager", "getEntityManagerToken"],
      forms: ["'{0}EntityManager'", "typeorm#EntityManager"],
      defaultName: "default",
      source: "dist/common/typeorm.utils.js",
    },
  ],
  modules: [
    { names: ["TypeOrmModule"], isComplete: true, source: "dist/typeorm.module.js" },
    {
      names: ["TypeOrmModule.forRoot", "TypeOrmModule.forRootAsync"],
      provides: [
        // Before 8.1 the connection itself has this token, and so takes the alias's place.
        { token: "typeorm#Connection", needs: ["typeorm#DataSource"] },
        { token: dataSource, waitsForOptions: true },
        { token: { call: "getEntityManagerToken", with: dataSource.with }, waitsForOptions: true },
      ],
      isGlobal: true,
      isComplete: true,
      scenario: "nestjs/typeorm-options-need-data-source",
      source: "dist/typeorm-core.module.js",
    },
    {
      names: ["TypeOrmModule.forFeature"],
      provides: [
        {
          token: { call: "getRepositoryToken", with: ["0.*", "1"] },
          needs: [{ call: "getDataSourceToken", with: ["1"] }],
          requiresNeeds: true,
        },
      ],
      isComplete: true,
      scenario: "nestjs/typeorm-options-need-service-with-repository",
      source: "dist/typeorm.providers.js",
    },
  ],
  arguments: [
    {
      names: ["InjectRepository", "getRepositoryToken"],
      at: ["0"],
      ifUndefined: "throws",
      effect: '`{callee}` throws "A circular dependency has been detected inside @InjectRepository()".',
      scenario: "nestjs/inject-repository-of-entity-still-loading",
      source: "dist/common/typeorm.utils.js",
    },
    {
      names: ["TypeOrmModule.forFeature"],
      at: ["0.*"],
      ifUndefined: "throws",
      scenario: "nestjs/typeorm-for-feature-of-entity-still-loading",
      source: "dist/typeorm.providers.js",
    },
  ],
};
