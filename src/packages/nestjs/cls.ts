import type { PackageModel } from "../schema.js";

/** No module is complete, since plug-ins and proxy providers add tokens. */
export const cls: PackageModel = {
  name: "nestjs-cls",
  versions: { from: 3, to: 7 },
  modules: [
    {
      names: [
        "ClsModule",
        "ClsModule.forRoot",
        "ClsModule.forRootAsync",
        "ClsModule.forFeature",
        "ClsModule.forFeatureAsync",
      ],
      provides: ["ClsService", "CLS_REQ", "CLS_RES"],
      isGlobal: "0.global",
      scenario: "nestjs/cls-options-need-cls-service",
      source: "dist/src/lib/cls-module/cls.module.js",
    },
  ],
};
