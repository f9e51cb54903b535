import type { Component, Injection } from "../wiring/model.js";
import type { Wording } from "../wiring/wording.js";
import type { Site } from "../base/site.js";

export type CacheKey = keyof Wording["caches"];

/** Something that happens, told step by step. */
export interface Replay {
  /** `other-order` is a creation that does not happen today, but would after an unrelated change. */
  kind: "loading" | "creation" | "other-order" | "calls";
  title: string;
  /** The caches that the steps move components through, in the order in which one passes them. */
  caches: ReplayCache[];
  steps: ReplayStep[];
}

export interface ReplayCache {
  key: CacheKey;
  /** The container's own word for it. */
  name: string;
  holds: string;
}

type StepKind =
  | "ask"
  | "cached"
  | "stand-in"
  | "placeholder"
  | "early-reference"
  | "construct"
  | "copy"
  | "expose"
  | "initialize"
  | "wrap"
  | "finish"
  | "fold"
  | "failure"
  | "raw-injection"
  | "early-use"
  | "undefined-token"
  | "missing-provider"
  | "wrong-object"
  | "call"
  | "load"
  | "still-loading";

export interface ReplayStep {
  kind: StepKind;
  /** How many creations or files are under way. */
  depth: number;
  text: string;
  /** Who acts: a component, or a file by its path. Undefined where the container or the runtime does. */
  actor?: Component | string;
  /** The component that is asked for, or the file that is imported. */
  target?: Component | string;
  injection?: Injection;
  site?: Site;
  /** Whether the container throws or hangs here, or goes on with something amiss. */
  outcome?: "fails" | "harms";
  moves?: CacheMove[];
  /** The components that a `fold` stands for. */
  folded?: Component[];
}

export interface CacheMove {
  component: Component;
  cache: CacheKey;
  action: "enters" | "leaves";
}
