import type { PackageModel } from "../schema.js";

const MAKE_EFFECTS = ["effect", "afterRenderEffect", "toObservable", "resource", "rxResource"];
const RUN_AFTER_RENDER = ["afterNextRender", "afterRender", "afterEveryRender"];

/** The functions that ask the injector for one of Angular's schedulers. Each is modelled as a service. */
export const SCHEDULING_FUNCTIONS = [...MAKE_EFFECTS, ...RUN_AFTER_RENDER];

export const core: PackageModel = {
  name: "@angular/core",
  services: [
    {
      token: "ApplicationInitStatus",
      needs: ["APP_INITIALIZER"],
      isProvidedInRoot: true,
      scenario: "angular/initializer-needs-init-status",
    },
    {
      token: "ApplicationRef",
      needs: ["ErrorHandler"],
      isProvidedInRoot: true,
      versions: { to: 19 },
      scenario: "angular/error-handler-injects-application-ref-in-19",
    },
    ...MAKE_EFFECTS.map((token) => ({
      token,
      needs: ["ApplicationRef"],
      isProvidedInRoot: true,
      versions: { from: 19, to: 19 },
      scenario: "angular/19-error-handler-reaches-effect",
    })),
    ...RUN_AFTER_RENDER.map((token) => ({
      token,
      needs: ["ErrorHandler"],
      isProvidedInRoot: true,
      versions: { from: 19 },
      scenario: "angular/error-handler-reaches-after-next-render",
    })),
  ],
  advice: [
    {
      on: "cycle",
      names: SCHEDULING_FUNCTIONS,
      text: "This call needs the `ErrorHandler`. Inject `Injector` into the handler, and look its services up when an error comes.",
      scenario: "angular/19-error-handler-reaches-effect-ok",
    },
  ],
};

const PIPES = [
  ...["Async", "Currency", "Date", "Decimal", "I18nPlural", "I18nSelect", "Json", "KeyValue", "LowerCase", "Percent"],
  ...["Slice", "TitleCase", "UpperCase"],
].map((name) => `${name}Pipe`);

/** The package's other classes, such as `CommonModule` and its directives, provide none of the modelled tokens. */
const OTHER_CLASSES = { names: ["*"], isComplete: true, source: "fesm2022" };

/** `@angular/common/http` counts as this package. */
export const common: PackageModel = {
  name: "@angular/common",
  modules: [
    {
      names: ["provideHttpClient", "HttpClientModule", "HttpClientTestingModule"],
      provides: ["HttpClient", "HttpHandler", "HttpBackend"],
      isComplete: true,
      scenario: "angular/backend-injects-http-client",
    },
    { ...OTHER_CLASSES, scenario: "angular/angular-19-http-client-unprovided-beside-common-module" },
  ],
  advice: [
    {
      on: "missing",
      names: PIPES,
      text: "List `{name}` among the providers. An import makes a pipe usable in the template, and not injectable.",
      scenario: "angular/angular-service-injects-date-pipe",
    },
  ],
  services: [
    ...PIPES.map((token) => ({ token, needsProvider: true, scenario: "angular/angular-service-injects-date-pipe" })),
    {
      token: "HttpClient",
      needs: ["HttpHandler"],
      versions: { to: 20 },
      scenario: "angular/http-client-unprovided-in-19",
    },
    {
      token: "HttpClient",
      needs: ["HttpHandler"],
      isProvidedInRoot: true,
      versions: { from: 21 },
      scenario: "angular/angular-http-client-unprovided",
    },
    {
      token: "HttpHandler",
      needs: ["HttpBackend"],
      isProvidedInRoot: true,
      scenario: "angular/backend-injects-http-client",
    },
    { token: "Location", needs: ["LocationStrategy"], isProvidedInRoot: true, source: "fesm2022/_location-chunk.mjs" },
  ],
};

export const platformBrowser: PackageModel = {
  name: "@angular/platform-browser",
  services: [
    {
      token: "EventManager",
      needs: ["EVENT_MANAGER_PLUGINS"],
      isProvidedInRoot: true,
      source: "fesm2022/_dom_renderer-chunk.mjs",
    },
  ],
};

export const router: PackageModel = {
  name: "@angular/router",
  modules: [
    {
      names: ["provideRouter", "RouterModule.forRoot"],
      provides: [{ token: "Router", isCreatedAtStart: true }, "ActivatedRoute"],
      isComplete: true,
      scenario: "angular/routes-factory-needs-router",
    },
    {
      names: ["provideRoutes", "RouterModule.forChild"],
      isComplete: true,
      source: "fesm2022/_router_module-chunk.mjs",
    },
    { names: ["RouterTestingModule"], provides: ["ActivatedRoute"], source: "fesm2022/testing.mjs" },
    OTHER_CLASSES,
  ],
  directives: [
    {
      names: ["RouterLink", "RouterModule"],
      selector: "[routerLink]",
      requires: ["ActivatedRoute"],
      scenario: "angular/router-link-without-router",
    },
  ],
  services: [
    { token: "ActivatedRoute", scenario: "angular/router-link-without-router" },
    {
      token: "Router",
      needs: [
        "RouteReuseStrategy",
        "TitleStrategy",
        "UrlHandlingStrategy",
        "UrlSerializer",
        "@angular/common#Location",
        "ROUTES",
      ],
      isProvidedInRoot: true,
      scenario: "angular/title-strategy-injects-router",
      source: "fesm2022/_router-chunk.mjs",
    },
  ],
};

const VALIDATORS = ["NG_VALIDATORS", "NG_ASYNC_VALIDATORS"];

/** These services are directives. Each looks on its own element alone. */
export const forms: PackageModel = {
  name: "@angular/forms",
  services: [
    ...["NgControl", "NgModel", "FormControlDirective", "FormControlName"].map((token) => ({
      token,
      needs: [...VALIDATORS, "NG_VALUE_ACCESSOR"],
      scenario: "angular/value-accessor-injects-ng-control",
      source: "fesm2022/forms.mjs",
    })),
    ...["ControlContainer", "FormGroupDirective", "FormGroupName", "FormArrayName", "NgModelGroup"].map((token) => ({
      token,
      needs: VALIDATORS,
      source: "fesm2022/forms.mjs",
    })),
    {
      token: "FormField",
      needs: ["NG_VALUE_ACCESSOR"],
      scenario: "angular/angular-22-form-field-accessor-injects-ng-control",
    },
  ],
};
