import { address } from "./address.js";
import { button } from "./dom.js";

/** The page follows the system's theme unless the address names one. */
export function applyTheme(): void {
  document.documentElement.dataset.theme = address.get("theme") ?? "";
}

export function themeButton(): HTMLElement {
  const switchTheme = (): void => {
    const theme = address.get("theme");
    const isDark = theme === "dark" || (theme !== "light" && matchMedia("(prefers-color-scheme: dark)").matches);
    address.set("theme", isDark ? "light" : "dark");
    applyTheme();
  };
  const label = "Switch between light and dark";
  return button("◐", switchTheme, { "aria-label": label, title: label });
}
