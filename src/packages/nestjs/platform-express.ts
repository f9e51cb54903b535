import type { PackageModel } from "../schema.js";

export const platformExpress: PackageModel = {
  name: "@nestjs/platform-express",
  versions: { from: 8, to: 12 },
  tokens: [
    { names: ["MULTER_MODULE_OPTIONS"], forms: ["'MULTER_MODULE_OPTIONS'"], source: "multer/files.constants.js" },
  ],
  modules: [
    {
      names: ["MulterModule", "MulterModule.register", "MulterModule.registerAsync"],
      provides: [{ token: "MULTER_MODULE_OPTIONS", isOptions: true }],
      isComplete: true,
      source: "multer/multer.module.js",
    },
  ],
};
