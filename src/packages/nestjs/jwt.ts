import type { PackageModel } from "../schema.js";

export const jwt: PackageModel = {
  name: "@nestjs/jwt",
  versions: { from: 7, to: 12 },
  modules: [
    {
      names: ["JwtModule", "JwtModule.register", "JwtModule.registerAsync"],
      provides: [{ token: "JwtService", waitsForOptions: true }],
      isGlobal: "0.global",
      isComplete: true,
      scenario: "nestjs/jwt-options-need-jwt-service",
      source: "dist/jwt.module.js",
    },
  ],
};
