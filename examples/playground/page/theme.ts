import { byId, icon } from "./dom";
import type { Store } from "./work/storage";

/** The page follows the system until the visitor chooses otherwise. */
export function setUpTheme(store: Store): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const toggle = byId("theme", "button");
  const isDark = (): boolean => ({ dark: true, light: false })[store.read("theme") ?? ""] ?? system.matches;
  const apply = (): void => {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    toggle.ariaLabel = toggle.title = isDark() ? "Use the light theme" : "Use the dark theme";
    toggle.replaceChildren(icon(isDark() ? "sun" : "moon"));
  };
  toggle.addEventListener("click", () => {
    store.write("theme", isDark() !== system.matches ? "system" : isDark() ? "light" : "dark");
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}
