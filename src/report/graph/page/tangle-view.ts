import type { PageTangle } from "../page-data.js";
import { Diagram } from "./diagram.js";
import { html, prose } from "./dom.js";
import type { View } from "./view.js";

/** A tangle in layers, beside the list of its cuts. Pointing at a cut in the list marks its arrow. */
export function tangleView(tangle: PageTangle): View {
  // Nothing is picked, but a diagram whose nodes can be picked also shows each node's neighbours.
  const diagram = new Diagram(() => undefined);
  const entries = tangle.cuts.map(({ title, advice, place }, index) => {
    const parts = [html("span", {}, `${index + 1}. ${title}`), html("small", {}, ...prose(advice))];
    const entry = html("div", { class: "entry error cut", tabindex: 0, title: place }, ...parts);
    const mark = (isOn: boolean) => (): void => void diagram.edges[index]?.classList.toggle("current", isOn);
    for (const type of ["pointerenter", "focus"]) entry.addEventListener(type, mark(true));
    for (const type of ["pointerleave", "blur"]) entry.addEventListener(type, mark(false));
    return entry;
  });
  const caveat = tangle.isSmallest
    ? ""
    : " The search stopped at its limit, and the untangle command may find fewer cuts.";
  const hint = `An arrow leads to what is needed. Once the numbered arrows are cut, all arrows point down.${caveat}`;
  const header = html("header", {}, html("h2", {}, `A tangle of ${tangle.title}`), html("p", {}, hint));
  const panel = html(
    "aside",
    { class: "details" },
    html("section", { "aria-label": "Cuts" }, html("h3", {}, "Cuts"), ...entries),
  );
  return {
    element: html("article", {}, header, html("div", { class: "beside" }, diagram.element, panel)),
    start: () => diagram.draw(tangle),
    handleKey: (key) => diagram.handleKey(key),
  };
}
