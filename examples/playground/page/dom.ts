// Making elements. A string always becomes a text node: the page never parses markup.

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

function fill<Made extends Element>(made: Made, attributes: Attributes | string, children: Child[]): Made {
  for (const [name, value] of Object.entries(typeof attributes === "string" ? { class: attributes } : attributes)) {
    if (value !== undefined && value !== false && value !== "") made.setAttribute(name, String(value));
  }
  made.append(...present(children));
  return made;
}

function present(children: Child[]): (Node | string)[] {
  return children.filter((child): child is Node | string => Boolean(child));
}

/** A string in place of the attributes is the class. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function shape(tag: keyof SVGElementTagNameMap, attributes: Attributes, ...children: Child[]): SVGElement {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function setChildren(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...present(children));
}

export function classes(...names: (string | false | undefined)[]): string {
  return names.filter(Boolean).join(" ");
}

/** One of the symbols in index.html. */
export function icon(name: string): SVGElement {
  return shape("svg", { class: "icon", "aria-hidden": true }, shape("use", { href: `#icon-${name}` }));
}

export function button(attributes: Attributes | string, action: () => void, ...children: Child[]): HTMLButtonElement {
  const made = element("button", attributes, ...children);
  made.type = "button";
  made.addEventListener("click", action);
  return made;
}

export function byId<Tag extends keyof HTMLElementTagNameMap>(id: string, tag: Tag): HTMLElementTagNameMap[Tag] {
  const found = document.querySelector<HTMLElementTagNameMap[Tag]>(`${tag}#${id}`);
  if (!found) throw new Error(`index.html has no ${tag} called ${id}`);
  return found;
}

export interface Rectangle {
  x: number;
  y: number;
  width: number;
  height: number;
}

export function place<Placed extends HTMLElement>(placed: Placed, { x, y, width, height }: Rectangle): Placed {
  Object.assign(placed.style, { left: `${x}px`, top: `${y}px`, width: `${width}px`, height: `${height}px` });
  return placed;
}

export function indented<Indented extends HTMLElement>(row: Indented, depth: number): Indented {
  row.style.setProperty("--depth", String(depth));
  return row;
}

/** Scrolls only the container, where scrollIntoView() would move the whole page as well. */
export function reveal(container: Element, target: Element, scrollsSideways = false): void {
  const outer = container.getBoundingClientRect();
  const inner = target.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.top + container.clientHeight) {
    container.scrollTop += inner.top - outer.top - container.clientHeight / 3;
  }
  if (scrollsSideways && (inner.left < outer.left || inner.right > outer.left + container.clientWidth)) {
    container.scrollLeft += inner.left - outer.left - Math.max(container.clientWidth - inner.width, 0) / 2;
  }
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
}
