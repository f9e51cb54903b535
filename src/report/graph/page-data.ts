/** The data that the command hands to the page's script. This file imports nothing, since it is compiled for both. */
export interface PageData {
  title: string;
  /** Such as "214 files, 688 injections". */
  summary: string;
  /** Set if the page holds only a part of the graph. */
  filter?: { flags: string; findingsLeftOut: number };
  /** Other fields name an application by its position here. */
  applications: { name: string; size: number }[];
  findings: PageFinding[];
  /** The level that was asked for comes first. */
  graphs: [PageGraph, ...PageGraph[]];
  tangles: PageTangle[];
  /** The report's unresolved places and notices. */
  gaps: { place: string; text: string }[];
}

export type Tone = "error" | "warning" | "info" | "plain";

export interface Drawing<Node extends DrawnNode = DrawnNode, Edge extends DrawnEdge = DrawnEdge> {
  nodes: Node[];
  edges: Edge[];
  /** The ids of the nodes in rows, from the top, if the drawing brings its own order. */
  rows?: string[][];
  /** Seeing all of it at once matters more than the labels of its edges. */
  isOverview?: boolean;
  /** How to read the picture, where that is not of a cycle. */
  caption?: string;
}

export interface DrawnNode {
  id: string;
  name: string;
  detail?: string;
  tone: Tone;
  /** The node stands for something that is not there, such as a missing provider. */
  isAbsent?: boolean;
}

/** A box outside the graphs. */
export interface LinkedNode extends DrawnNode {
  /** The id of the graph's node for the same thing, if the page has that node. */
  node?: string;
}

export interface DrawnEdge {
  from: string;
  to: string;
  lines: string[];
  tone: Tone;
  isDeferred?: boolean;
  place?: string;
}

/** A tangle in the layers that it has once its cuts are made. The first edges are the cuts, in order. */
export interface PageTangle extends Drawing<LinkedNode> {
  /** The members that have the most links. */
  name: string;
  /** Such as "13 components, 7 cuts". */
  size: string;
  isSmallest: boolean;
  cuts: { title: string; advice: string; places: string[] }[];
}

export interface PageGraph extends Drawing<PageNode, PageEdge> {
  level: "component" | "module";
  /** How many components it has, or at module level how many modules. */
  size: number;
}

export interface PageNode extends DrawnNode {
  token?: string;
  place?: string;
  isOnCycle: boolean;
  /** The ids of the findings that it takes part in. */
  findings: number[];
  applications: number[];
  /** At component level: all that it asks for, in the order of the source. */
  parameters?: PageParameter[];
  /** For a module at component level: the id of its node at module level. */
  moduleNode?: string;
}

export interface PageEdge extends DrawnEdge {
  member?: string;
  isOnCycle: boolean;
  /** The id of the finding that gives its verdict. */
  finding?: number;
  applications: number[];
}

/** A parameter, a field, a look-up or an entry of a list. */
export interface PageParameter {
  member?: string;
  token: string;
  /** Such as "constructor, forwardRef". */
  kind: string;
  place: string;
  /** An application may have several, as for a list of providers. */
  answers: PageAnswer[];
}

/** The id of the node that a parameter gets, or else a sentence on what it gets. */
export interface PageAnswer {
  applications: number[];
  node?: string;
  text?: string;
}

export interface PageFinding {
  id: number;
  rule: string;
  severity: Exclude<Tone, "plain">;
  message: string;
  /** The application that is replayed, unless that is a spec's. */
  application?: number;
  /** A finding that is about no cycle has one entry too. */
  cycles: PageCycle[];
}

export interface PageCycle {
  label: string;
  message: string;
  place: string;
  explanation: string;
  advice?: { text: string; place?: string; source?: string };
  scenes: Scene[];
}

/** One replay, with the picture that it plays in. */
export interface Scene extends Drawing<LinkedNode> {
  title: string;
  /** The heading above the components or files that are under way at a step. */
  stackTitle: string;
  caches: { key: string; name: string; holds: string }[];
  steps: SceneStep[];
  /** The position of the step that decides the fate of this cycle. */
  decisive: number;
}

export type Party = Pick<LinkedNode, "id" | "name" | "node">;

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
