/** Elements are built from text nodes and attributes, never from markup, so that a user's name stays text. */

type Attributes = Record<string, string | number | undefined>;
type Child = Node | string | false | undefined;

/** How much of its neighbours is kept in sight beside the current entry of a list. */
const SCROLL_MARGIN = 36;

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** A sentence with its `quoted` identifiers set as code. If a name has backticks of its own, all are left in. */
export function prose(text: string): (Node | string)[] {
  const parts = text.split(/\B`([^`\s](?:[^`]*[^`\s])?)`\B/);
  if (parts.some((part) => part.includes("`"))) return [text];
  return parts.map((part, index) => (index % 2 ? html("code", { class: "identifier" }, part) : part));
}

export function button(text: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = html("button", { type: "button", ...attributes }, text);
  element.addEventListener("click", onClick);
  return element;
}

export function picker(
  label: string,
  choices: string[],
  chosen: number,
  onPick: (position: number) => void,
): HTMLElement {
  const element = html("select", { "aria-label": label }, ...choices.map((choice) => html("option", {}, choice)));
  element.selectedIndex = chosen;
  element.addEventListener("change", () => onPick(element.selectedIndex));
  return element;
}

/** Marks one element of a list as the current one, and keeps it in sight. */
export function markCurrent(elements: Element[], current: Element | undefined, attribute = "aria-current"): void {
  for (const element of elements) element.setAttribute(attribute, String(element === current));
  if (current) scrollWithin(current);
}

/** Scrolls the element's own list. `scrollIntoView` would move the whole page too. */
function scrollWithin(element: Element): void {
  const list = element.closest(".scrolls");
  if (!list) return;
  const [inner, outer] = [element.getBoundingClientRect(), list.getBoundingClientRect()];
  const margin = Math.max(0, Math.min(SCROLL_MARGIN, (outer.height - inner.height) / 2));
  list.scrollTop += Math.min(inner.top - outer.top - margin, Math.max(0, inner.bottom - outer.bottom + margin));
}

function filled<Target extends Element>(element: Target, attributes: Attributes, children: Child[]): Target {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) element.setAttribute(name, String(value));
  for (const child of children) if (child) element.append(child);
  return element;
}
