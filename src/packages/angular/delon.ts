import type { PackageModel } from "../schema.js";

const source = "fesm2022/theme.mjs";

/** The function is not complete: it also passes on providers of ng-zorro. */
export const delonTheme: PackageModel = {
  name: "@delon/theme",
  versions: { from: 17, to: 21 },
  modules: [{ names: ["provideAlain"], provides: [{ token: "ALAIN_I18N_TOKEN", useClass: "0.i18nClass" }], source }],
  services: Object.entries({
    DelonLocaleService: [],
    MenuService: ["ALAIN_I18N_TOKEN"],
    SettingsService: ["ALAIN_SETTING_KEYS"],
    TitleService: ["ALAIN_I18N_TOKEN", "MenuService"],
  }).map(([token, needs]) => ({ token, needs, isProvidedInRoot: true, source })),
};
