import type { Site } from "./site.js";

/** Every bound on how far an analysis goes, with what it counts. docs/limits.md is written from this table. */
export const LIMITS = {
  // Reading files. A file that is over one of these is not read.
  fileSize: { most: 4 * 2 ** 20, unit: "bytes in one source file" },
  separators: { most: 200_000, unit: "commas, operators and brackets in one file" },
  nesting: { most: 400, unit: "levels of nesting" },
  jsonSize: { most: 65_536, unit: "characters in an imported JSON file" },
  lineLength: { most: 300, unit: "characters in the average line of hand-written JavaScript" },
  unparsedBodies: { most: 8, unit: "function bodies with syntax errors in one file" },
  packageLineLength: { most: 3_000, unit: "characters in the average line of an installed package's file" },
  packageFiles: { most: 500, unit: "files that one import of an installed package loads" },
  templateMarks: { most: 30_000, unit: "tags and braces in one Angular template" },
  // Finding applications.
  configSteps: { most: 1_000, unit: "steps for one setting in the config of a bundler" },
  scriptCalls: { most: 200, unit: "scripts and command lines that one script of a package leads to" },
  entryCandidates: { most: 12, unit: "files that lead to one start-up call, and start nothing" },
  // Evaluating.
  operatorChain: { most: 100, unit: "operators in a row" },
  stepsPerCall: { most: 250_000, unit: "steps for one call" },
  stepsPerGuess: {
    most: 20_000,
    unit: "steps for a call under a condition in a constructor or hook, once some function has run out of steps",
  },
  idleSteps: { most: 50_000, unit: "steps for a call that cannot reach a container" },
  idleStepsInCreation: {
    most: 1_000,
    unit: "steps for a call, in a constructor or hook, that cannot reach a container",
  },
  classGuesses: { most: 32, unit: "conditions under which one statement defines classes" },
  guessedClassDepth: { most: 1, unit: "nested calls of a function that defines classes under a condition" },
  stepsPerApplication: { most: 5_000_000, unit: "steps for one application, beyond those granted for each file" },
  writeSearchSteps: { most: 20_000, unit: "steps in the search for what unfollowed code may change" },
  briefWriteSearch: { most: 200, unit: "steps in a search of unfollowed code, within a constructor or hook" },
  writeSearchStepsPerApplication: {
    most: 5_000_000,
    unit: "steps in the searches of unfollowed code, for one application",
  },
  callDepth: { most: 48, unit: "nested calls" },
  expressionDepth: { most: 500, unit: "nested expressions" },
  lateLoadDepth: { most: 48, unit: "nested require() and import() calls" },
  openRecursion: {
    most: 8,
    unit: "levels of a recursion through a listed folder, or through work that is not awaited",
  },
  loopTurns: { most: 20_000, unit: "turns of one loop" },
  workerTurns: { most: 50, unit: "turns of a loop that awaits and has no end" },
  listLength: { most: 100_000, unit: "items in one list" },
  packageExpression: { most: 1_000, unit: "members and calls that one value of a package is traced through" },
  textLength: { most: 10_000, unit: "characters in one text" },
  matchedText: { most: 120, unit: "characters in a text that a regular expression is matched against" },
  choices: { most: 32, unit: "values that one expression may have" },
  alikeObjects: { most: 3, unit: "helper objects that one variable or field may hold" },
  recordings: { most: 4, unit: "outcomes of one file that are kept for other entry points" },
  // Reading the wiring.
  creationDepth: { most: 24, unit: "components that are created within each other" },
  modules: { most: 50_000, unit: "modules in one application" },
  routes: { most: 10_000, unit: "routes in one application" },
  observables: { most: 200, unit: "observables in one subscription" },
  ancestorConstraints: { most: 6, unit: "constraints on ancestors" },
  planComparisons: { most: 32, unit: "nested comparisons of containers" },
  repeatedContainers: { most: 4, unit: "containers that the same code makes within each other" },
  alikeContainers: { most: 8, unit: "containers that one constructor or hook makes and asks alike, under conditions" },
  typeAliases: { most: 12, unit: "type aliases in a row" },
  // Applying the rules.
  branchProofs: { most: 32, unit: "further analyses of one entry point, along single arms of conditions" },
  branchWork: { most: 1_500_000, unit: "steps in all further analyses along single arms" },
  ringEntries: { most: 4, unit: "files at which a ring of imports is entered, where its order is a guess" },
  otherOrders: { most: 200_000, unit: "injections simulated in other orders, for one tangle" },
  deferralProofs: { most: 48, unit: "simulations that prove deferrals needless" },
  cyclesListed: { most: 50, unit: "cycles that one finding lists" },
  // Searching for fixes. A simulation takes time in step with the project's size.
  fixWork: { most: 20_000, unit: "simulations times the files or injections, for the fixes of one check" },
  fixSteps: { most: 5_000_000, unit: "simulations times the steps of the costliest application, in those fixes" },
  fixSimulations: { most: 400, unit: "simulations for the fixes of one check" },
  fixSimulationsPerError: { most: 60, unit: "simulations for one error's fix in a check" },
  fixParts: { most: 300, unit: "injections or undefined tokens in an error whose fix a check seeks" },
  fixSimulationsWhenApplying: { most: 200, unit: "simulations for one finding under --fix" },
  fixesAtOnce: { most: 256, unit: "unrelated findings whose searches share their simulations under --fix" },
  fixSimulationsAtOnce: { most: 12, unit: "simulations that unrelated findings share under --fix" },
  fixWorkInVain: {
    most: 250_000,
    unit: "simulations times the files or injections, in searches under --fix that fail",
  },
  // Planning cuts.
  solverSteps: { most: 4_000_000_000, unit: "steps in the search for the fewest cuts, for all tangles together" },
  rankedCuts: { most: 5_000_000, unit: "steps in ranking cuts by what each frees, for all tangles together" },
  undoneCuts: { most: 20_000_000, unit: "steps in dropping needless cuts from one plan that is not the smallest" },
} as const;

export type LimitName = keyof typeof LIMITS;

/** Such as "the limit of 48 nested calls". It is for the reason of an unknown value, or of a file that is not checked. */
export function describeLimit(name: LimitName): string {
  return `the limit of ${LIMITS[name].most} ${LIMITS[name].unit}`;
}

/** The way to stop at a limit. Each stop is recorded, with its place and the limit's name. */
export class Limits {
  /** Where the analysis has stopped so far. */
  readonly stops: Site[] = [];

  constructor(private readonly notice: (site: Site, message: string, limit: LimitName) => void) {}

  /** Whether `count` is over the limit. If so, the caller must stop. */
  isOver(name: LimitName, count: number, site: Site): boolean {
    if (count <= LIMITS[name].most) return false;
    this.stops.push(site);
    this.notice(site, `the analysis stopped here, at ${describeLimit(name)}`, name);
    return true;
  }

  /** Records a stop that follows from an earlier stop, which has given the notice. */
  stopAgain(site: Site): void {
    this.stops.push(site);
  }
}
