/** Containers that we know of and have no rules for, by the packages that show them in use. */
const UNMODELLED: [packages: RegExp, title: string][] = [
  [/^awilix(?:-|$)/, "Awilix"],
  [/^@tsed\/(?:di|common|platform-\w+)$/, "Ts.ED"],
  [/^@loopback\/(?:core|context)$/, "LoopBack"],
  [/^typed-inject$/, "typed-inject"],
  [/^typescript-ioc$/, "TypeScript-IoC"],
  [/^injection-js$/, "injection-js"],
  [/^@needle-di\/core$/, "Needle DI"],
  [/^@deepkit\/(?:injector|app)$/, "Deepkit"],
  [/^@adonisjs\/(?:core|fold)$/, "AdonisJS"],
  [/^(?:aurelia|aurelia-framework|aurelia-dependency-injection|@aurelia\/kernel)$/, "Aurelia"],
  [/^(?:midway|midway-core|midway-web|injection)$/, "Midway 1"],
  [/^diod$/, "DIOD"],
  [/^brandi$/, "Brandi"],
];

export function unmodelledContainer(packageName: string): string | undefined {
  return UNMODELLED.find(([packages]) => packages.test(packageName))?.[1];
}
