import type { DeferralContext, DeferralSyntax, FactorySyntax } from "../../../edit/container-fixes.js";
import { configuredVersion } from "../../kit/index.js";
import { optionsSchema } from "../options.js";

export function deferralSyntax({ project, directory, options }: DeferralContext): DeferralSyntax {
  const range = project.packages.declaredRange("inversify", directory)?.range ?? "";
  // The name was misspelt until 6.0.2, and all of version 6 still exports that spelling.
  const lazy = /^\D*(?:[45]\.|6\.0\.[01]\b)/.test(range) ? "LazyServiceIdentifer" : "LazyServiceIdentifier";
  const version = configuredVersion(optionsSchema, options) ?? project.packages.majorVersion("inversify", directory);
  return {
    packages: ["inversify"],
    injectors: ["inject"],
    wrap: ({ text }, use) => `new ${use(lazy)}(() => ${text})`,
    breaksCycles: false,
    hooks: ["postConstruct", "preDestroy"],
    // No one spelling of a factory suits every version.
    factory: version === undefined ? undefined : factorySyntax(version),
  };
}

function factorySyntax(version: number): FactorySyntax {
  const tokenDecorators = ["inject", "multiInject"];
  return {
    binders: ["bind", "rebind", "rebindSync"],
    decorators: [...tokenDecorators, "named", "tagged", "optional"],
    tokenDecorators,
    optional: "optional",
    perRequest: "inRequestScope",
    initHook: "postConstruct",
    describe(token, identifier, decorators) {
      const [name, tag] = [decorators.get("named"), decorators.get("tagged")];
      const isMulti = decorators.has("multiInject");
      const words = [isMulti ? `${token}[]` : token, ...(name ?? []), ...(tag ?? [])];
      const get = (version > 6 ? laterGet : getOf6)(isMulti ? "getAll" : "get", identifier, name, tag);
      const type = version > 6 ? "<() => unknown>" : "";
      return {
        name: `Factory<${words.join(" ").replace(/["'`]/g, "")}>`,
        binder: (id) => `${type}(${id}).toFactory((context) => () => ${get})`,
      };
    },
  };
}

function getOf6(method: string, identifier: string, name?: string[], tag?: string[]): string {
  const suffix = name ? "Named" : tag ? "Tagged" : "";
  return `context.container.${method}${suffix}(${[identifier, ...(name ?? tag ?? [])].join(", ")})`;
}

function laterGet(method: string, identifier: string, name?: string[], tag?: string[]): string {
  const options = [
    ...(name ? [`name: ${name[0]}`] : []),
    ...(tag ? [`tag: { key: ${tag[0]}, value: ${tag[1]} }`] : []),
  ];
  return `context.${method}(${identifier}${options.length > 0 ? `, { ${options.join(", ")} }` : ""})`;
}
