import type { Edge, Injection } from "../../wiring/model.js";
import type { Wording } from "../../wiring/wording.js";

/** `lazyIdentifiers` holds the injections that are written with `LazyServiceIdentifier`. */
export function inversifyWording(version: number, lazyIdentifiers: ReadonlySet<Injection>): Wording {
  return {
    title: "Inversify",
    component: "service",
    caches: { finished: "singletons" },
    onFatalCycle: (cycle) => {
      const isLazy = cycle.some((edge) => lazyIdentifiers.has(edge));
      return (
        onFatalCycle(cycle, version) +
        (isLazy ? " `LazyServiceIdentifier` delays reading the identifier, not creating the object." : "")
      );
    },
    howToDefer: (edge) => howToDefer(edge, version),
  };
}

function onFatalCycle(cycle: Edge[], version: number): string {
  const lookup = cycle.find(({ via, member }) => via === "lookup" || (via === "factory" && member));
  if (lookup) {
    const method = lookup.via === "factory" ? `\`${lookup.member}\` callback` : `\`${lookup.member}()\` method`;
    const place = lookup.member === "constructor" ? "constructor" : method;
    return `The ${place} of \`${lookup.from.name}\` gets \`${lookup.token}\` from the container before \`${lookup.from.name}\` is finished. Inversify caches a singleton only once it is finished, so creation starts over until the stack overflows.`;
  }
  if (version === 6 && cycle.some(({ via }) => via === "alias"))
    return "In Inversify 6 `toService` is a nested `get`, so creation starts over until the stack overflows, or hangs.";
  const hasProperty = cycle.some(({ via }) => via === "field" || via === "setter");
  return `Inversify plans the whole tree before it creates anything, and throws "Circular dependency found".${hasProperty ? " A property counts as much as a constructor parameter, in every scope." : ""}`;
}

function howToDefer({ from, to, via, token }: Edge, version: number): string | undefined {
  if (from === to || via === "alias" || via === "factory") return undefined;
  if (via === "lookup") return `get \`${token}\` in the method that uses it`;
  const written = to.class?.name === token ? token : "…";
  const binding = version === 6 ? `toAutoFactory(${written})` : `toFactory((context) => () => context.get(${written}))`;
  return `inject a factory in its place, and call the factory where \`${token}\` is needed: \`bind("${to.name}Factory").${binding}\``;
}
