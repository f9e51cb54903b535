import type { Analysis, SharedFinding } from "../analysis/analyse.js";
import { componentKey, type Component } from "../wiring/model.js";
import type { RuleContext } from "../rules/context.js";

/** One registration, which several applications may share. */
export interface CatalogueEntry {
  /** The component as the first of these applications has it. */
  component: Component;
  occurrences: [Occurrence, ...Occurrence[]];
  /** The findings that the component takes part in, most severe first. */
  findings: SharedFinding[];
}

export interface Occurrence {
  context: RuleContext;
  component: Component;
}

/** Every component of an analysis, once. */
export class Catalogue {
  readonly entries: CatalogueEntry[];
  readonly #byComponent = new Map<Component, CatalogueEntry>();

  constructor({ contexts, findings }: Analysis) {
    const byKey = new Map<string, CatalogueEntry>();
    for (const context of contexts) {
      for (const component of context.application.components) {
        const key = context.application.container + componentKey(component);
        const occurrence = { context, component };
        let entry = byKey.get(key);
        if (entry) entry.occurrences.push(occurrence);
        else byKey.set(key, (entry = { component, occurrences: [occurrence], findings: [] }));
        this.#byComponent.set(component, entry);
      }
    }
    this.entries = [...byKey.values()];
    for (const finding of findings)
      for (const entry of new Set(participantsOf(finding).map((each) => this.entryOf(each))))
        entry?.findings.push(finding);
  }

  entryOf(component: Component): CatalogueEntry | undefined {
    return this.#byComponent.get(component);
  }
}

/** The components that a finding is about. A finding about files may know them only by name. */
export function participantsOf({ evidence, components, site, contexts }: SharedFinding): Component[] {
  if (!evidence.tokens) return evidence.components;
  const files = [site.file, evidence.read?.declaredIn];
  // A module's site may be where it is imported, which can be any file.
  const isNamed = (each: Component): boolean =>
    components.includes(each.name) && (each.kind === "module" || files.includes((each.class ?? each).site.file));
  const named = contexts[0].application.components.filter(isNamed);
  return [...new Set([...evidence.components, ...evidence.edges.map(({ to }) => to), ...named])];
}
