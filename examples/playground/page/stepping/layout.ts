// Where the boxes of a picture go. Frames stand on the left, and each object stands one column to the right of the
// first box that refers to it, as nearly level with that reference as there is room for. Dead cycles and the objects
// that have just been freed get bands of their own below.
//
// A general graph layout would shuffle the boxes whenever one came or went. This one leaves the rest where they were.
import type { Rectangle } from "../dom";
import type { Frame, HeapObject, Holder, Picture, Slot } from "./recording";

// These agree with .box in steps.css.
export const HEADER_HEIGHT = 28;
export const ROW_HEIGHT = 22;
const CHARACTER_WIDTH = 7.3;
const FURNITURE_WIDTH = 62;
const COLUMN_GAP = 50;
const BOX_GAP = 10;
const MARGIN = 14;
const CAPTION_HEIGHT = 28;

export interface Box extends Rectangle, Holder {
  content: { frame: Frame } | { object: HeapObject; isFreed: boolean };
  column: number;
}

export interface Arrow {
  from: Box;
  row: number;
  to: Box;
}

export interface Layout {
  boxes: Box[];
  arrows: Arrow[];
  captions: { text: string; y: number }[];
  width: number;
  height: number;
}

export function labelOf({ label, register }: Slot): string {
  return register === null ? label : `r${register} ${label}`.trim();
}

export function rowMiddle(box: Box, row: number): number {
  return box.y + HEADER_HEIGHT + ROW_HEIGHT * (row + 0.5);
}

function makeBox(content: Box["content"], title: string, { slots, leftOut }: Holder, column: number, y: number): Box {
  const widths = slots.map(
    (slot) => labelOf(slot).length + (typeof slot.value === "string" ? slot.value.length - 3 : 0),
  );
  const width = FURNITURE_WIDTH + CHARACTER_WIDTH * Math.max(title.length, leftOut > 0 ? 12 : 0, ...widths);
  const height = HEADER_HEIGHT + ROW_HEIGHT * (slots.length + Math.sign(leftOut));
  return { content, slots, leftOut, column, x: 0, y, width: Math.ceil(width), height };
}

class Arrangement {
  readonly boxes: Box[] = [];
  readonly captions: Layout["captions"] = [];
  readonly byId = new Map<number, Box>();
  #top = MARGIN;
  #bottoms: number[] = [];

  get bottom(): number {
    return Math.max(this.#top, ...this.#bottoms);
  }

  #add(content: Box["content"], title: string, holder: Holder, column: number, wantedY = 0): Box {
    const box = makeBox(content, title, holder, column, Math.max(wantedY, this.#bottoms[column] ?? this.#top));
    this.#bottoms[column] = box.y + box.height + BOX_GAP;
    this.boxes.push(box);
    return box;
  }

  #addObject(object: HeapObject, isFreed: boolean, column: number, wantedY?: number): void {
    const title = `${object.type} ${object.summary}${object.isCached ? " cached." : ""}`;
    this.byId.set(object.id, this.#add({ object, isFreed }, title, object, column, wantedY));
  }

  /** Adds whichever of the objects the boxes from `first` on lead to, nearest first. */
  #spread(first: number, objects: HeapObject[], areFreed: boolean): void {
    for (let index = first; index < this.boxes.length; index++) {
      const box = this.boxes[index]!;
      box.slots.forEach(({ value }, row) => {
        const object = objects.find(({ id }) => id === value);
        if (!object || this.byId.has(object.id)) return;
        this.#addObject(object, areFreed, box.column + 1, rowMiddle(box, row) - HEADER_HEIGHT / 2);
      });
    }
  }

  addFrames({ frames, hiddenFrames, objects }: Picture, showsEmptyRegisters: boolean): void {
    frames.forEach((frame, index) => {
      if (index === 1 && hiddenFrames > 0) {
        this.captions.push({ text: `${hiddenFrames} more`, y: this.#bottoms[0]! - BOX_GAP / 2 });
        this.#bottoms[0]! += CAPTION_HEIGHT - BOX_GAP / 2;
      }
      const slots = frame.slots.filter((slot) => showsEmptyRegisters || slot.value !== null || slot.label);
      this.#add({ frame }, `${frame.name} line`, { ...frame, slots }, 0);
    });
    this.#spread(0, objects, false);
  }

  addBand(caption: string, objects: HeapObject[], areFreed: boolean): void {
    if (objects.every(({ id }) => this.byId.has(id))) return;
    this.captions.push({ text: caption, y: this.bottom + BOX_GAP });
    this.#top = this.bottom + BOX_GAP + CAPTION_HEIGHT;
    this.#bottoms = [];
    for (const object of objects) {
      if (this.byId.has(object.id)) continue;
      this.#addObject(object, areFreed, 0);
      this.#spread(this.boxes.length - 1, objects, areFreed);
    }
  }
}

export function layOut(picture: Picture, showsEmptyRegisters: boolean): Layout {
  const arrangement = new Arrangement();
  arrangement.addFrames(picture, showsEmptyRegisters);
  arrangement.addBand("No variable reaches these", picture.objects, false);
  arrangement.addBand(
    "Just freed",
    picture.freed.map(({ object }) => object),
    true,
  );
  const { boxes, byId, captions, bottom } = arrangement;

  let x = MARGIN;
  for (let column = 0; boxes.some((box) => box.column === column); column++) {
    const own = boxes.filter((box) => box.column === column);
    const widest = Math.max(...own.map((box) => box.width));
    for (const box of own) Object.assign(box, { x, width: column === 0 ? widest : box.width });
    x += widest + COLUMN_GAP;
  }
  const isFreed = ({ content }: Box): boolean => "object" in content && content.isFreed;
  const arrows = boxes.flatMap((from) =>
    from.slots.flatMap(({ value }, row) => {
      const to = typeof value === "number" ? byId.get(value) : undefined;
      // The dead hold no references, so theirs are drawn only to each other.
      return to && isFreed(from) === isFreed(to) ? { from, row, to } : [];
    }),
  );
  return { boxes, arrows, captions, width: x, height: bottom + 2 * MARGIN };
}
