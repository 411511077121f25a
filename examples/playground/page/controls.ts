// Controls that several views use.
import { button, byId, type Child, element, icon } from "./dom";

/** A row of radio buttons that look like one. */
export function choice<Value extends string>(
  label: string,
  options: readonly (readonly [Value, ...Child[]])[],
  chosen: Value,
  onChange: (value: Value) => void,
): HTMLElement {
  const labels = options.map(([value, ...content]) => {
    const input = element("input", { type: "radio", name: label, value, checked: value === chosen });
    input.addEventListener("change", () => onChange(value));
    return element("label", {}, input, element("span", {}, ...content));
  });
  return element("div", { class: "choice", role: "radiogroup", "aria-label": label }, ...labels);
}

/** A message under the toolbar, in place of any other on its subject. It stays until it is dismissed. */
export function showNotice(subject: string, ...content: Child[]): void {
  dismissNotice(subject);
  const close = button({ class: "quiet", "aria-label": "Dismiss" }, () => dismissNotice(subject), icon("close"));
  byId("notices", "div").append(
    element("div", { class: "notice", id: `notice-${subject}` }, element("p", {}, ...content), close),
  );
}

export function dismissNotice(subject: string): void {
  document.getElementById(`notice-${subject}`)?.remove();
}

export type TabName = "stages" | "steps" | "integers" | "exercises";

export class Tabs {
  readonly #tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];
  readonly #onShow: (name: TabName) => void;

  constructor(onShow: (name: TabName) => void) {
    this.#onShow = onShow;
    this.#tabs.forEach((tab, index) => {
      tab.addEventListener("click", () => this.#select(tab));
      tab.addEventListener("keydown", (event) => {
        const target = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 }[event.key];
        const next = target === undefined ? undefined : this.#tabs.at(target % this.#tabs.length);
        if (!next) return;
        event.preventDefault();
        next.focus();
        this.#select(next);
      });
    });
  }

  show(name: TabName): void {
    this.#select(byId(`tab-${name}`, "button"));
  }

  #select(chosen: HTMLElement): void {
    const nameOf = (tab: HTMLElement): TabName => tab.getAttribute("aria-controls") as TabName;
    for (const tab of this.#tabs) {
      tab.setAttribute("aria-selected", String(tab === chosen));
      tab.tabIndex = tab === chosen ? 0 : -1;
      byId(nameOf(tab), "section").hidden = tab !== chosen;
    }
    this.#onShow(nameOf(chosen));
  }
}
