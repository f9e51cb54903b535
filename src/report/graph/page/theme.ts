import { button } from "./dom.js";

/** The page follows the system's theme until this is pressed. */
export function themeButton(): HTMLElement {
  const root = document.documentElement;
  const isDark = (): boolean =>
    root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  return button("◐", () => (root.dataset.theme = isDark() ? "light" : "dark"), {
    "aria-label": "Switch between light and dark",
    title: "Switch between light and dark",
  });
}
