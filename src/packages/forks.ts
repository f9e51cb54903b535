/** Packages and import paths that have a container's own API and behaviour, with the name of that container. */
export const KNOWN_FORKS: Readonly<Record<string, string>> = {
  "tsyringe-neo": "tsyringe",
  "@theia/core/shared/inversify": "inversify",
};

/** The container that a fork stands for. */
interface Original {
  package: string;
  /** The package that holds the injector, and whose version therefore counts, if that is another. */
  injector?: string;
  /** The class decorators by which a fork is known, once the user has named the container. */
  marks: string[];
  /** The exports that the container has in a further package, by that package. */
  elsewhere?: Record<string, string[]>;
}

export const ORIGINALS: Readonly<Record<string, Original | undefined>> = {
  nestjs: {
    package: "@nestjs/common",
    injector: "@nestjs/core",
    marks: ["Injectable"],
    elsewhere: {
      "@nestjs/core": [
        ...["NestFactory", "repl", "ModuleRef", "LazyModuleLoader", "Reflector", "HttpAdapterHost", "RouterModule"],
        ...["DiscoveryModule", "DiscoveryService", "MetadataScanner", "ModulesContainer", "ApplicationConfig"],
        ...["APP_FILTER", "APP_GUARD", "APP_INTERCEPTOR", "APP_PIPE", "INQUIRER", "REQUEST"],
      ],
    },
  },
  angular: {
    package: "@angular/core",
    marks: ["Injectable", "NgModule"],
    elsewhere: {
      "@angular/platform-browser": ["bootstrapApplication", "createApplication", "platformBrowser"],
      "@angular/platform-browser-dynamic": ["platformBrowserDynamic"],
    },
  },
  inversify: { package: "inversify", marks: ["injectable"] },
  tsyringe: { package: "tsyringe", marks: ["injectable", "singleton", "scoped", "autoInjectable"] },
  typedi: { package: "typedi", marks: ["Service"] },
  midway: { package: "@midwayjs/core", marks: ["Provide"] },
};
