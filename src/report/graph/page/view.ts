/** A view that fills the page's main area. */
export interface View {
  element: HTMLElement;
  /** Called once the view's element is in the document. */
  start?(): void;
  /** Gives whether the key was handled. */
  handleKey?(key: string): boolean;
}

/** Each view has an address, so that Back works and a finding can be linked to. */
export const routes = {
  finding: (id: number): string => `#finding/${id}`,
  graph: (level: string): string => `#graph/${level}`,
  cycles: (level: string): string => `#cycles/${level}`,
  node: (id: string): string => `#node/${id}`,
  tangle: (index: number): string => `#tangle/${index}`,
  gaps: "#gaps",
};
