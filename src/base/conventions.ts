interface Convention {
  pattern: RegExp;
  /** Why the name is evidence, and what is done with it. */
  reason: string;
  /** The folder in `fixtures/` whose report depends on the convention. */
  scenario: string;
}

/**
 * Every habit of naming from which the analysis draws a guess. A name may lower certainty or choose what is tried
 * first. It never makes a finding an error, and never hides one. The names of a package's own API are no conventions.
 */
export const CONVENTIONS = {
  // Inversify modules that no container was seen to load.
  frontEndFolder: {
    pattern: /^(?:browser|frontend|client|renderer|webview)$/,
    reason: "Modules for a front end bind the same identifiers as those for a back end, in another container.",
    scenario: "inversify/v6-unloaded-front-and-back-end-modules",
  },
  backEndFolder: {
    pattern: /^(?:node|backend|server)$/,
    reason: "Modules for a back end bind the same identifiers as those for a front end, in another container.",
    scenario: "inversify/v6-unloaded-front-and-back-end-modules",
  },
} satisfies Record<string, Convention>;
