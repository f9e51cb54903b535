/** The data that the command hands to the page's script. This file imports nothing, since it is compiled for both. */
export interface PageData {
  title: string;
  /** Such as "214 files, 688 injections". */
  summary: string;
  findings: PageFinding[];
  /** The level that was asked for comes first. */
  graphs: [PageGraph, ...PageGraph[]];
  tangles: PageTangle[];
  /** The report's unresolved places and notices. */
  gaps: { place: string; text: string }[];
}

export type Tone = "error" | "warning" | "info" | "plain";

export interface Drawing {
  nodes: DrawnNode[];
  edges: DrawnEdge[];
  /** The ids of the nodes in rows, from the top, if the drawing brings its own order. */
  rows?: string[][];
}

/** A tangle in the layers that it has once its cuts are made. The first edges are the cuts, in order. */
export interface PageTangle extends Drawing {
  title: string;
  isSmallest: boolean;
  cuts: { title: string; advice: string; place: string }[];
}

export interface DrawnNode {
  id: string;
  name: string;
  detail?: string;
  tone: Tone;
}

export interface DrawnEdge {
  from: string;
  to: string;
  lines: string[];
  tone: Tone;
  isDeferred?: boolean;
  place?: string;
}

export interface PageGraph extends Drawing {
  level: "component" | "module";
  nodes: PageNode[];
}

export interface PageNode extends DrawnNode {
  token?: string;
  place?: string;
  /** The ids of the findings that it takes part in. */
  findings: number[];
}

export interface PageFinding {
  id: number;
  rule: string;
  severity: Exclude<Tone, "plain">;
  message: string;
  place: string;
  explanation: string;
  advice?: { text: string; place?: string; source?: string };
  cycles: { label: string; scenes: Scene[] }[];
}

/** One replay, with the picture that it plays in. */
export interface Scene extends Drawing {
  title: string;
  /** The heading above the components or files that are under way at a step. */
  stackTitle: string;
  caches: { key: string; name: string; holds: string }[];
  steps: SceneStep[];
}

export interface Party {
  id: string;
  name: string;
}

export interface SceneStep {
  kind: string;
  depth: number;
  text: string;
  place?: string;
  outcome?: "fails" | "harms";
  /** The id of whoever acts. */
  actor?: string;
  /** A position in the scene's edges. */
  edge?: number;
  /** The component or file whose creation or loading starts at this step. */
  begins?: Party;
  moves?: (Party & { cache: string; action: "enters" | "leaves" })[];
}
