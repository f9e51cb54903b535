import type { Site } from "../base/site.js";
import type { NeededField } from "../creation/needed-fields.js";
import type { Tangle } from "../graph/tangles.js";
import type { RawInjectionEvent } from "../simulate/trace.js";
import type { Component, Copy, EarlyUse, Edge, Injection, MissingProvider, UndefinedToken } from "../wiring/model.js";
import type { FatalReason } from "../wiring/wording.js";
import type { ContextlessCall, Duplicate, Duty, Listing, Named, UninjectedParameter } from "../wiring/wrong-objects.js";
import type { DuplicateHarm } from "./duplicate-provider.js";
import type { Finding, Step } from "./finding.js";

/** The facts that a finding's message tells. `messages/` has the English for each kind. */
export type Details =
  | { kind: "fatal-cycle"; cycle: Edge[]; reason: FatalReason; failsOnFirstUse: boolean }
  /** `taking` is the injection that takes the object which is then replaced. */
  | { kind: "replaced"; event: RawInjectionEvent; taking: Edge }
  | { kind: "copied"; component: Component; copy: Copy }
  | { kind: "early-harm"; edge: Edge }
  /** Without `isUnfinished`, timing decides whether the target is finished. */
  | { kind: "early-use"; edge: Edge; use: EarlyUse; field: NeededField; isUnfinished: boolean }
  | { kind: "timing"; cycle: Edge[] }
  /** `isPair`: two files import each other directly. */
  | { kind: "import-order"; cycle: Edge[]; isPair: boolean }
  /** The `tokens` come through one import statement, the worst first. */
  | { kind: "undefined-token"; tokens: [UndefinedToken, ...UndefinedToken[]]; isOnCycle: boolean }
  | { kind: "missing-provider"; missing: MissingProvider }
  /** The injection was answered in the base of `--since`, by the module or injector `holder`. */
  | { kind: "lost-provider"; missing: MissingProvider; holder?: string }
  | { kind: "resolvable-cycle"; tangle: Tangle; cycles: Edge[][]; isRequested: boolean }
  /** The harmless rest of a tangle whose fatal cycle is in the baseline. */
  | { kind: "accepted-tangle" }
  | { kind: "needless-deferral"; edge: Edge }
  /** `blamed` is the listing to change. */
  | { kind: "duplicate-provider"; duplicate: Duplicate; harm?: DuplicateHarm; blamed: Listing }
  /** `need` is the duty or, without one, the field that needs a lasting instance. */
  | { kind: "request-scope-spread"; component: Component; chain: Injection[]; duty?: Duty; need: Named }
  | { kind: "scope-refused"; edge: Edge }
  | { kind: "kept-too-long"; chain: Edge[]; childContainer: Site }
  | { kind: "injection-context"; call: ContextlessCall }
  /** `others` names the further components that the same remedy serves. */
  | { kind: "uninjected-parameter"; parameter: UninjectedParameter; isFatal: boolean; others: string[] }
  // The kinds with a `fault` say more about that finding.
  | { kind: "creation-order"; fault: Finding; first: Component }
  | { kind: "loading-order"; fault: Finding; safeFile: string }
  | { kind: "every-arm"; fault: Finding; condition: Site }
  /** Many undefined tokens with one cause. `commonImport` lies on all of their rings. */
  | { kind: "cluster"; fault: Finding; size: number; commonImport?: Step }
  /** One cycle of a tangle whose other cycles a comment, the baseline or `--since` hides. `growth` counts components. */
  | {
      kind: "focus";
      fault: Finding;
      cycle: Edge[];
      shownAs: "unsuppressed" | "new";
      growth?: { before: number; after: number };
    };

export type DetailsOf<Kind extends Details["kind"]> = Extract<Details, { kind: Kind }>;
