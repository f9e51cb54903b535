/** A view that fills the page's main area. */
export interface View {
  element: HTMLElement;
  /** Called once the view's element is in the document. */
  start?(): void;
  /** Gives whether the key was handled. */
  handleKey?(key: string): boolean;
}

/** How far an arrow key moves in a list. */
export const LIST_KEYS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1 };
