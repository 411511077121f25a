// A run as runtime/stepping recorded it: a picture before each instruction, and one at the end.
import type { Range } from "../../worker/protocol";
import type { Outcome } from "../engine";
import { Source } from "../source";

export interface Slot {
  label: string;
  register: number | null;
  /** The id of an object that is drawn, the text of one that is not, or null if the slot is empty. */
  value: number | string | null;
}

export interface Holder {
  slots: Slot[];
  leftOut: number;
}

export interface Frame extends Holder {
  name: string;
  line: number | null;
}

export interface HeapObject extends Holder {
  id: number;
  type: string;
  summary: string;
  references: number;
  isCached: boolean;
  /** Only a dead cycle holds it. */
  isGarbage: boolean;
}

/** Its frames, objects and listing are numbers of parts. */
interface Step {
  parts: unknown[];
  next: { listing: number; index: number; range: Range | null } | null;
  depth: number;
  frames: number[];
  objects: number[];
  freed: number[];
  isCut: boolean;
}

export type Stride = "line" | "instruction";

export interface Picture {
  next: { listing: string[]; index: number; range: Range | null } | null;
  frames: Frame[];
  /** Those that are left out come after the first. */
  hiddenFrames: number;
  objects: HeapObject[];
  /** The objects of the stop before, by id. */
  before: Map<number, HeapObject>;
  /** Those of them that have died since, and how. */
  freed: { object: HeapObject; byCollector: boolean }[];
  isCut: boolean;
  outputLength: number;
}

export class Recording {
  readonly source: Source;
  /** Null while it is being made. */
  outcome: Outcome | null = null;
  readonly #parts: unknown[] = [];
  readonly #steps: (Step & { outputLength: number })[] = [];

  constructor(text: string) {
    this.source = new Source(text);
  }

  get instructionCount(): number {
    return this.#steps.filter((step) => step.next).length;
  }

  add(json: string, outputLength: number): void {
    const step = JSON.parse(json) as Step;
    this.#parts.push(...step.parts);
    this.#steps.push({ ...step, parts: [], outputLength });
  }

  /** The steps at which to stop. A line starts again when control comes to it from elsewhere, or goes round a loop. */
  stops(stride: Stride): number[] {
    let last: Step | undefined;
    return this.#steps.flatMap((step, index) => {
      const { next } = step;
      if (stride === "instruction" || !next || index === this.#steps.length - 1) return index;
      if (!next.range) return [];
      const before = last?.next;
      const goesOn =
        last?.depth === step.depth &&
        before?.listing === next.listing &&
        before.range?.[0] === next.range[0] &&
        before.index < next.index;
      last = step;
      return goesOn ? [] : index;
    });
  }

  #objectsAt(index: number): HeapObject[] {
    return this.#steps[index]?.objects.map((part) => this.#parts[part] as HeapObject) ?? [];
  }

  /** It depends on nothing but the two steps, so it is the same whichever way one came to it. */
  picture(index: number, previous = index): Picture {
    const step = this.#steps[index]!;
    const before = new Map(this.#objectsAt(previous).map((object) => [object.id, object]));
    const freed: Picture["freed"] = [];
    for (let between = previous + 1; between <= index; between++) {
      for (const id of this.#steps[between]!.freed) {
        const object = before.get(id);
        const lastSeen = this.#objectsAt(between - 1).find((each) => each.id === id);
        if (object) freed.push({ object, byCollector: lastSeen?.isGarbage ?? false });
      }
    }
    return {
      next: step.next && { ...step.next, listing: this.#parts[step.next.listing] as string[] },
      frames: step.frames.map((part) => this.#parts[part] as Frame),
      hiddenFrames: step.depth - step.frames.length,
      objects: this.#objectsAt(index),
      before,
      freed,
      isCut: step.isCut,
      outputLength: step.outputLength,
    };
  }
}
