/** The views. Each is a part of the address, so that Back works and a view can be linked to. */
export const routes = {
  finding: (id: number): string => `#finding/${id}`,
  graph: (level: string): string => `#graph/${level}`,
  cycles: (level: string): string => `#cycles/${level}`,
  node: (id: string): string => `#node/${id}`,
  tangle: (index: number): string => `#tangle/${index}`,
  gaps: "#gaps",
};

/** The settings that name an entry of a list. The address counts from 1, as the page does. */
type Choice = "cycle" | "replay" | "step" | "cut" | "application";
type Setting = Choice | "zoom" | "theme";

/** The page's address, such as `#finding/2?cycle=3&step=5&theme=dark`: a view, and all that the reader has set in it. */
class Address {
  route = "";
  #settings = new URLSearchParams();
  #hash = "";
  #isPaused = false;

  /** Takes in a new address. The theme and the application are carried from view to view. */
  read(): void {
    const earlier = this.#settings;
    const [route = "", query] = (this.#hash = location.hash).split("?");
    [this.route, this.#settings] = [route, new URLSearchParams(query)];
    // Back must not undo a change of theme, but an address that is new to this tab brings its own.
    if (history.state && earlier.has("theme")) this.#settings.delete("theme");
    for (const name of ["application", "theme"])
      if (earlier.has(name) && !this.#settings.has(name)) this.#settings.set(name, earlier.get(name)!);
  }

  /** Writes the address out in full. `route` differs from the one that was read if that named no view. */
  confirm(route: string): void {
    this.route = route;
    this.#write();
  }

  get(name: Setting): string | undefined {
    return this.#settings.get(name) ?? undefined;
  }

  set(name: Setting, value: string | undefined): void {
    if (value === this.get(name)) return;
    if (value === undefined) this.#settings.delete(name);
    else this.#settings.set(name, value);
    this.#write();
  }

  clear(...names: Setting[]): void {
    for (const name of names) this.set(name, undefined);
  }

  /** A position in the list, unless the address names none. */
  chosen(name: Choice, list: unknown[]): number | undefined {
    const position = Number(this.get(name)) - 1;
    return position in list ? position : undefined;
  }

  choose(name: Choice, position: number): void {
    this.set(name, String(position + 1));
  }

  /** A browser refuses to change its address as fast as a held key repeats. */
  pause(isPaused: boolean): void {
    const isResumed = this.#isPaused && !isPaused;
    this.#isPaused = isPaused;
    if (isResumed) this.#write();
  }

  #write(): void {
    // The browser may have gone on to another view, and not have told the page yet.
    if (this.#isPaused || location.hash !== this.#hash) return;
    const query = this.#settings.toString().replaceAll("%2C", ",");
    history.replaceState({ isVisited: true }, "", query ? `${this.route}?${query}` : this.route);
    this.#hash = location.hash;
  }
}

export const address = new Address();

/** The link to a node, as one application has it. */
export function nodeLink(id: string, application?: number): string {
  return routes.node(id) + (application === undefined ? "" : `?application=${application + 1}`);
}
