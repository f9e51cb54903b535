import type { PackageModel } from "../schema.js";

export const prisma: PackageModel = {
  name: "nestjs-prisma",
  versions: { from: "0.14", to: "0.27" },
  modules: [
    {
      names: ["PrismaModule", "PrismaModule.forRoot", "PrismaModule.forRootAsync"],
      provides: [{ token: "PrismaService", waitsForOptions: true }],
      isGlobal: "0.isGlobal",
      isComplete: true,
      source: "dist/prisma.module.js",
    },
  ],
};
