// A picture as boxes and arrows.
import { classes, count, element, place, shape } from "../dom";
import { type Arrow, type Box, HEADER_HEIGHT, type Layout, layOut, rowMiddle } from "./layout";
import type { HeapObject, Picture, Slot } from "./recording";

const DOT_INSET = 13;
const BEND = 34;

export function nameOf({ type, summary }: HeapObject): string {
  return `${type} ${summary}`.trim();
}

function pathOf({ from, row, to }: Arrow): string {
  const [x, y] = [from.x + from.width - DOT_INSET, rowMiddle(from, row)];
  const right = from.x + from.width;
  const level = to.y + HEADER_HEIGHT / 2;
  if (to.column > from.column)
    return `M${x} ${y}H${right}C${to.x - BEND / 2} ${y} ${to.x - BEND * 1.4} ${level} ${to.x - 1} ${level}`;
  const side = Math.max(right, to.x + to.width) + BEND;
  if (to.column === from.column)
    return `M${x} ${y}H${right}C${side} ${y} ${side} ${level} ${to.x + to.width + 1} ${level}`;
  // Backwards, it goes round underneath its own box.
  const under = from.y + from.height + 5;
  const [endX, endY] = [to.x + to.width + 1, to.y + to.height - 5];
  return (
    `M${x} ${y}H${right}C${right + 14} ${y} ${right + 14} ${under} ${right} ${under}H${from.x}` +
    `C${from.x - BEND} ${under} ${endX + BEND} ${endY} ${endX} ${endY}`
  );
}

function slotRow(slot: Slot, objects: Map<number, HeapObject>): HTMLElement {
  const { label, register, value } = slot;
  const target = typeof value === "number" ? objects.get(value) : undefined;
  const content =
    typeof value === "number"
      ? element("span", {
          class: "dot",
          role: "img",
          "aria-label": target ? `refers to ${nameOf(target)}` : "a reference",
        })
      : element("span", value === null ? "faint" : "", value ?? "empty");
  const name = element("span", {}, register !== null && element("span", "register", `r${register} `), label);
  return element("div", "slot", name, content);
}

function objectHeader(object: HeapObject, isFreed: boolean, picture: Picture, drawn: number): HTMLElement {
  const references = isFreed ? 0 : object.references;
  const change = references - (picture.before.get(object.id)?.references ?? references);
  const elsewhere = isFreed ? 0 : references - drawn;
  const title =
    count(references, "reference") +
    (elsewhere > 0
      ? `: ${drawn} drawn here, and ${elsewhere} from constants, caches and other places that are not drawn`
      : "");
  const badge = element(
    "span",
    { class: classes("count", change > 0 && "rose", change < 0 && "fell"), title },
    String(references),
  );
  return element(
    "header",
    {},
    element("span", "type", object.type),
    element("span", "value", object.summary),
    object.isCached && element("span", "tag", "cached"),
    badge,
  );
}

function drawBox(box: Box, picture: Picture, layout: Layout, objects: Map<number, HeapObject>): HTMLElement {
  const { content } = box;
  const rows = box.slots.map((slot) => slotRow(slot, objects));
  if (box.leftOut > 0) rows.push(element("div", "slot faint", `and ${box.leftOut.toLocaleString("en")} more`));
  if ("frame" in content) {
    const { name, line } = content.frame;
    const header = element(
      "header",
      {},
      element("span", "value", name),
      line !== null && element("span", "type", `line ${line}`),
    );
    return element("div", classes("box frame", content.frame === picture.frames.at(-1) && "running"), header, ...rows);
  }
  const { object, isFreed } = content;
  const header = objectHeader(object, isFreed, picture, layout.arrows.filter(({ to }) => to === box).length);
  const state = isFreed ? "freed" : object.isGarbage ? "garbage" : !picture.before.has(object.id) && "new";
  return element("div", classes("box object", state), header, ...rows);
}

export function drawPicture(picture: Picture, showsEmptyRegisters: boolean): HTMLElement {
  const layout = layOut(picture, showsEmptyRegisters);
  const { width, height } = layout;
  const objects = new Map([...picture.before, ...picture.objects.map((object) => [object.id, object] as const)]);
  const paths = layout.arrows.map((arrow) => {
    const isFreed = "object" in arrow.from.content && arrow.from.content.isFreed;
    return shape("path", { class: classes("arrow", isFreed && "except"), d: pathOf(arrow) });
  });
  const boxes = layout.boxes.map((box) => {
    const made = place(drawBox(box, picture, layout, objects), box);
    const light = (isLit: boolean): void =>
      layout.arrows.forEach(({ from, to }, index) => {
        paths[index]?.classList.toggle("lit", isLit && (from === box || to === box));
      });
    made.addEventListener("mouseenter", () => light(true));
    made.addEventListener("mouseleave", () => light(false));
    return made;
  });
  const captions = layout.captions.map(({ text, y }) =>
    place(element("div", "caption", text), { x: 14, y, width: 260, height: 22 }),
  );
  const drawing = element(
    "div",
    "graph",
    ...boxes,
    ...captions,
    shape("svg", { width, height, "aria-hidden": true }, ...paths),
  );
  return place(drawing, { x: 0, y: 0, width, height });
}
