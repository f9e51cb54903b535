import type { PackageModel } from "../schema.js";

const INDICATORS = [
  "TypeOrm",
  "Http",
  "Fetch",
  "Mongoose",
  "Sequelize",
  "Disk",
  "Memory",
  "Microservice",
  "GRPC",
  "MikroOrm",
  "Prisma",
];

export const terminus: PackageModel = {
  name: "@nestjs/terminus",
  versions: { from: 8, to: 12 },
  modules: [
    {
      names: ["TerminusModule", "TerminusModule.forRoot", "TerminusModule.forRootAsync"],
      provides: ["HealthCheckService", "HealthIndicatorService", ...INDICATORS.map((name) => `${name}HealthIndicator`)],
      needsNoOptions: true,
      isComplete: true,
      source: "dist/terminus.module.js",
    },
  ],
};
