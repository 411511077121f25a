// One stage's panel. Whatever it looks like, it is a list of parts that the pointer, a finger or the keys can point at.
import { button, type Child, element, icon, reveal, setChildren } from "../dom";
import type { Span } from "../source";
import { findMatches } from "./matching";

export interface Part {
  element: HTMLElement;
  spans: Span[];
}

export interface Contents {
  body: Child[];
  parts: Part[];
  summary: string;
  /** What has been left out. */
  note?: string | undefined;
}

export interface PanelListener {
  pointed(spans: Span[], panel: Panel): void;
  chose(span: Span): void;
}

const PAGE_OF_PARTS = 10;

export class Panel {
  readonly element: HTMLElement;
  readonly #name: string;
  readonly #listener: PanelListener;
  readonly #list: HTMLElement;
  readonly #summary = element("span", "summary");
  readonly #note = element("p", { class: "note", hidden: true });
  #parts: Part[] = [];
  #lit: HTMLElement[] = [];
  #active = -1;

  constructor(name: string, title: string, listener: PanelListener) {
    this.#name = name;
    this.#listener = listener;
    this.#list = element("div", { class: "parts", role: "listbox", tabindex: 0, "aria-label": title });
    const label = `Enlarge the ${title.toLowerCase()}`;
    const enlarge = button(
      { class: "quiet", "aria-label": label, title: label, "aria-pressed": "false" },
      () => {
        const isLarge = this.element.classList.toggle("enlarged");
        enlarge.ariaPressed = String(isLarge);
        enlarge.replaceChildren(icon(isLarge ? "shrink" : "enlarge"));
      },
      icon("enlarge"),
    );
    const header = element("header", {}, element("h2", {}, title), this.#summary, enlarge);
    this.element = element("section", { class: "panel", id: name }, header, this.#note, this.#list);

    const pointAt = ({ target }: Event): void => {
      const option = (target as Element).closest("[role=option]");
      this.#activate(this.#parts.findIndex((part) => part.element === option));
    };
    // Unlike mouseover, this does not come when the list scrolls under a pointer at rest.
    this.#list.addEventListener("mousemove", pointAt);
    this.#list.addEventListener("click", pointAt);
    this.#list.addEventListener("dblclick", () => this.#choose());
    // What a finger has pointed at stays lit when it is lifted.
    this.#list.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && this.#activate(-1));
    this.#list.addEventListener("blur", () => this.#activate(-1));
    this.#list.addEventListener("keydown", (event) => this.#onKey(event));
  }

  show({ body, parts, summary, note }: Contents): void {
    parts.forEach((part, index) => {
      part.element.setAttribute("role", "option");
      part.element.id = `${this.#name}-${index}`;
    });
    setChildren(this.#list, ...body);
    this.#summary.textContent = summary;
    this.#replaceParts(parts, note, false);
  }

  /** What it last showed stays, faded, so that the page does not flicker while a line is half typed. */
  showStale(note: string): void {
    this.#replaceParts([], note, true);
  }

  #replaceParts(parts: Part[], note: string | undefined, isStale: boolean): void {
    this.highlight([], false);
    this.#parts = parts;
    this.#active = -1;
    this.#list.removeAttribute("aria-activedescendant");
    this.#list.classList.toggle("stale", isStale);
    this.#note.textContent = note ?? "";
    this.#note.hidden = !note;
  }

  highlight(pointed: Span[], scrolls: boolean): void {
    for (const lit of this.#lit) lit.classList.remove("lit");
    const matches = findMatches(
      this.#parts.map((part) => part.spans),
      pointed,
    );
    this.#lit = matches.map((index) => this.#parts[index]!.element);
    for (const lit of this.#lit) lit.classList.add("lit");
    const [first] = this.#lit;
    if (!scrolls || !first) return;
    reveal(this.#list, first.closest(".block") ?? first, true);
    reveal(this.#list, first);
  }

  #activate(index: number): void {
    if (index === this.#active) return;
    this.#parts[this.#active]?.element.removeAttribute("aria-selected");
    this.#active = index;
    const part = this.#parts[index];
    part?.element.setAttribute("aria-selected", "true");
    if (part) this.#list.setAttribute("aria-activedescendant", part.element.id);
    else this.#list.removeAttribute("aria-activedescendant");
    this.#listener.pointed(part?.spans ?? [], this);
  }

  #choose(): void {
    const span = this.#parts[this.#active]?.spans[0];
    if (span) this.#listener.chose(span);
  }

  #onKey(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const distance = {
      ArrowUp: -1,
      ArrowLeft: -1,
      ArrowDown: 1,
      ArrowRight: 1,
      PageUp: -PAGE_OF_PARTS,
      PageDown: PAGE_OF_PARTS,
      Home: -Infinity,
      End: Infinity,
    }[event.key];
    if (distance === undefined && event.key !== "Enter") return;
    event.preventDefault();
    if (distance === undefined) return this.#choose();
    this.#activate(Math.min(Math.max(this.#active + distance, 0), this.#parts.length - 1));
    const part = this.#parts[this.#active];
    if (part) reveal(this.#list, part.element, true);
  }
}
