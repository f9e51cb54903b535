// What a conformance run judges: the source as it is now, so that a stale build is never what gets judged.

/** Gives `check`, `planFixes` and the built-in models. */
export async function loadProduct() {
  await import("../support/load-typescript.js");
  const { check } = await import("../../src/index.js");
  const { ProjectAnalyzer } = await import("../../src/analyzer/analyzer.js");
  const { BUILT_IN_MODELS, PackageModels } = await import("../../src/packages/models.js");
  const planFixes = (options, types) => new ProjectAnalyzer(options).planFixes(types);
  return { check, planFixes, BUILT_IN_MODELS, PackageModels };
}
