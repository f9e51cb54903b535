import type { PackageModel } from "../schema.js";

/** Each part that a user may replace, by its option. */
const PARTS = {
  loader: "TranslateLoader",
  compiler: "TranslateCompiler",
  parser: "TranslateParser",
  missingTranslationHandler: "MissingTranslationHandler",
};
const OPTIONS = Object.keys(PARTS).map((option) => `0.${option}`);
const SOURCE = "fesm2022/ngx-translate-core.mjs";

const LOAD = { token: "TranslateLoader", method: "getTranslation" };
const LOAD_IN_METHODS = {
  ...LOAD,
  during: ["use", "setDefaultLang", "setFallbackLang", "setFallbackLangs", "reloadLang"],
};

export const ngxTranslate: PackageModel = {
  name: "@ngx-translate/core",
  modules: [
    {
      names: ["provideTranslateService", "TranslateModule.forRoot"],
      // From 18, an option may be a bare class or factory.
      provides: [
        "TranslateService",
        ...Object.entries(PARTS).map(([option, token]) => ({
          token,
          useClass: `0.${option}`,
          useFactory: `0.${option}`,
        })),
      ],
      providersAt: OPTIONS,
      isComplete: true,
      scenario: "angular/angular-missing-translation-handler-injects-service",
    },
    {
      names: ["provideChildTranslateService", "TranslateModule.forChild"],
      provides: ["TranslateService"],
      providersAt: OPTIONS,
      isComplete: true,
      source: SOURCE,
    },
    { names: ["TranslateModule", "TranslatePipe", "TranslateDirective"], isComplete: true, source: SOURCE },
    ...Object.values(PARTS).map((token) => ({
      names: [`provide${token}`],
      provides: [{ token, useClass: "0", useFactory: "0" }],
      isComplete: true,
      source: SOURCE,
    })),
  ],
  directives: [
    ["TranslatePipe", "|translate"],
    ["TranslateDirective", "[translate]"],
  ].map(([name, selector]) => ({
    names: [name!, "TranslateModule"],
    selector: selector!,
    requires: ["TranslateService"],
    source: SOURCE,
  })),
  services: [
    {
      token: "TranslateService",
      needs: Object.values(PARTS),
      requests: [{ ...LOAD, ifOption: ["defaultLanguage"] }, LOAD_IN_METHODS],
      versions: { to: 16 },
      source: SOURCE,
    },
    {
      token: "TranslateService",
      needs: Object.values(PARTS),
      requests: [{ ...LOAD, ifOption: ["lang", "fallbackLang", "fallbackLangs"] }, LOAD_IN_METHODS],
      versions: { from: 17 },
      scenario: "angular/angular-translate-loader-meets-interceptor",
    },
  ],
};

export const ngxTranslateHttpLoader: PackageModel = {
  name: "@ngx-translate/http-loader",
  modules: [
    {
      names: ["provideTranslateHttpLoader"],
      provides: ["@ngx-translate/core#TranslateLoader"],
      isComplete: true,
      scenario: "angular/translate-http-loader-meets-interceptor",
    },
  ],
  services: [
    {
      token: "@ngx-translate/core#TranslateLoader",
      requests: [
        {
          token: "@angular/common#HttpClient",
          method: "get",
          during: ["getTranslation"],
          unlessOption: ["useHttpBackend"],
        },
      ],
      scenario: "angular/translate-http-loader-past-the-interceptors",
    },
  ],
};
