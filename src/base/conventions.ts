/** A list of `names` has the likeliest first. */
type Convention = ({ pattern: RegExp } | { names: string[] }) & {
  /** Why the name is evidence, and what is done with it. */
  reason: string;
  /** The folder in `fixtures/` whose report depends on the convention. */
  scenario: string;
};

/**
 * Every habit of naming from which the analysis draws a guess. A name may lower certainty or choose what is tried
 * first. It never makes a finding an error, and never hides one. The names of a package's own API are no conventions.
 */
export const CONVENTIONS = {
  // Entry points that no manifest names.
  mainFile: {
    names: ["main", "index", "server", "app"],
    reason:
      "Such a file is tried first, even if it is JavaScript or its own services import it. It has the package's usual build.",
    scenario: "inversify/v7-services-import-container-from-entry",
  },
  otherEntryFile: {
    names: ["bootstrap", "start", "cli", "worker", "extension"],
    reason:
      "A file that has exports, and is named neither so nor as a main file, is taken to be loaded by a framework.",
    scenario: "tsyringe/file-with-exports-is-no-entry-point",
  },
  startFunction: {
    names: ["activate", "main", "bootstrap", "start", "run", "handler"],
    reason: "Among the functions that an entry file exports, a host is taken to call this one, so it is called first.",
    scenario: "inversify/inversify-host-activates-file-that-is-imported",
  },
  registersModule: {
    pattern: /^(?:forRoot|register)$/,
    reason:
      "A NestJS module that no application starts is taken to be configured by this static method, so it is called.",
    scenario: "nestjs/library-is-only-warned",
  },
  // Packages without a complete model.
  wiringOption: {
    pattern: /provid|import|export|module|service|plugin|feature|effect|state|class|token$/i,
    reason:
      "An option that cannot be evaluated is a setting, such as a URL. With such a name it may hold any provider.",
    scenario: "nestjs/doubt-unread-option-of-package",
  },
  packageFamily: {
    pattern: /(?<![a-z\d])(?!(?:nest|nestjs|angular|ngx?|core|common|js)(?![a-z\d]))[a-z\d]+/g,
    reason: "Packages that share a word, as `typeorm` and `@nestjs/typeorm` do, may provide each other's tokens.",
    scenario: "nestjs/doubt-package-of-one-family",
  },
  globalModule: {
    pattern: /\.forRoot(?:Async)?\(\)$/,
    reason: "A NestJS module that is configured once is most often global, so a cycle may run through its options.",
    scenario: "nestjs/unmodelled-options-need-service",
  },
  serviceName: {
    pattern: /^[A-Z](?=.*[a-z])[\w$]*$/,
    reason: "An Angular package's service, unlike its token for options, may be built from the user's providers.",
    scenario: "angular/unmodelled-package-options-need-its-service",
  },
  createsWithArguments: {
    pattern: /^(?:getBean|create|make|build|instantiate|construct)/,
    reason:
      "In a package's container, `createInstance(Report, title)` passes `title` by hand, so that is no injection.",
    scenario: "spring/arguments-passed-by-hand",
  },
  createsWithList: {
    pattern: /^(?:get|resolve)/,
    reason: "In a package's container, `get(Report, [title])` passes `title` by hand, so that is no injection.",
    scenario: "spring/arguments-passed-by-hand",
  },
  constantName: {
    pattern: /^(?!(?:.*\.)?[A-Z](?=\w*[a-z])[A-Za-z\d]*$)|(?:Providers?|Token)$/,
    reason: "A modelled package's export that is not named as a class is may be a ready-made provider, or any token.",
    scenario: "nestjs/doubt-constant-of-modelled-package",
  },
  // Classes that are built twice, or not at start-up.
  logger: {
    pattern: /^(?:console|_?#?log(?:ger)?|Logger|\w+Logger|log\w+Service)$/,
    reason: "A hook that only logs does no harm by running twice, or by never running.",
    scenario: "nestjs/instance-hook-only-logs-ok",
  },
  startsWork: {
    pattern: /^(?:setInterval|interval|\$?connect|create(?:Connection|Pool)|listen|WebSocket|EventSource)$/,
    reason:
      "Such a call starts a timer or a connection, whatever is done with its result. A second instance starts another.",
    scenario: "angular/instance-route-starts-poller-again",
  },
  addsListener: {
    pattern: /^(?:subscribe|addEventListener|addListener|on)$/,
    reason: "Such a call adds a listener, so a second instance handles each event again.",
    scenario: "inversify/instance-listener-bound-twice",
  },
  // Specs.
  testBedLibrary: {
    pattern: /^(?=.*(?:\bng|angular))(?!@angular|jest-preset|@analogjs).*(?:test|mock|spec)|^shallow-render$/,
    reason:
      "A package that is named for Angular and for testing may configure the TestBed, so a spec that calls it is not judged.",
    scenario: "angular/spec-ng-mocks-replaces-the-child",
  },

  // Inversify modules that no container was seen to load.
  frontEndFolder: {
    pattern: /^(?:browser|frontend|client|renderer|webview)$/,
    reason: "Modules for a front end bind the same identifiers as those for a back end, in another container.",
    scenario: "inversify/v6-unloaded-front-and-back-end-modules",
  },
  mainProcessFolder: {
    pattern: /^electronmain$/,
    reason:
      "Modules for Electron's main process bind the same identifiers as those for a window, in another container.",
    scenario: "inversify/unloaded-main-process-and-window-modules",
  },
  backEndFolder: {
    pattern: /^(?:node|backend|server)$/,
    reason: "Modules for a back end bind the same identifiers as those for a front end, in another container.",
    scenario: "inversify/v6-unloaded-front-and-back-end-modules",
  },
  // The values and functions of packages, whose code is not read.
  className: {
    pattern: /^[A-Z].*[a-z]/,
    reason:
      "An export in PascalCase is a class or a function, so it counts as true. One in capitals may be a false flag.",
    scenario: "tsyringe/capitalised-export-is-false",
  },
  differsEachTime: {
    pattern: /random|uuid|nanoid|cuid|ulid|uniq|\.now$|hrtime/i,
    reason: "Such a function gives a new value at each call, so two calls with the same arguments are not one token.",
    scenario: "nestjs/tokens-from-random-function",
  },
  iterates: {
    pattern:
      /^(?:forEach|each|forOwn|forIn|map|flatMap|mapValues|mapKeys|filter|reject|some|every|find|reduce|transform|times)(?:Right|Series)?$/,
    reason:
      "Such a function calls its callback at once for each item, so the callback is followed with each, as a guess.",
    scenario: "inversify/bind-in-lodash-for-each",
  },
  keepsCallback: {
    pattern:
      /^(?:on[A-Z].*|on|add.*|subscribe|listen|use|action|command|handle.*|catch|finally|defer|delay|push|unshift)$/,
    reason:
      "Such a function keeps its callback, which is then not followed as part of start-up. All that it writes is left open.",
    scenario: "nestjs/callback-run-at-once-despite-name",
  },
  staticMethod: {
    pattern: /^[A-Z]\w*\./,
    reason:
      "A static method whose result is used, such as `Module.register(options, extras)`, only reads its arguments.",
    scenario: "nestjs/options-shared-with-static-method",
  },
} satisfies Record<string, Convention>;
