import type { PackageModel } from "../schema.js";

export const passport: PackageModel = {
  name: "@nestjs/passport",
  versions: { from: 7, to: 12 },
  modules: [
    { names: ["PassportModule"], isComplete: true, source: "dist/passport.module.js" },
    {
      names: ["PassportModule.register", "PassportModule.registerAsync"],
      provides: [{ token: "AuthModuleOptions", isOptions: true }],
      isComplete: true,
      scenario: "nestjs/passport-options-need-themselves",
      source: "dist/passport.module.js",
    },
  ],
};
