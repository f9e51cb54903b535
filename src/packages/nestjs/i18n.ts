import type { PackageModel } from "../schema.js";

export const i18n: PackageModel = {
  name: "nestjs-i18n",
  versions: { from: 9, to: 10 },
  modules: [
    {
      names: ["I18nModule.forRoot", "I18nModule.forRootAsync"],
      provides: [
        ...["I18nService", "I18nMiddleware", "I18N_LANGUAGES"].map((token) => ({ token, waitsForOptions: true })),
        { token: "I18N_OPTIONS", isOptions: true },
        "I18N_RESOLVERS",
      ],
      isGlobal: true,
      isComplete: true,
      source: "dist/i18n.module.js",
    },
  ],
};
