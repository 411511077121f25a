// The Steps tab: moves through a recording, and keeps the editor's mark and the output in step with the drawing.
import type { Console } from "../console";
import { choice } from "../controls";
import { byId, type Child, count, element, reveal, setChildren } from "../dom";
import type { Editor } from "../editor";
import { Player } from "../player";
import { instructionRow } from "../stages/listings";
import { drawPicture, nameOf } from "./drawing";
import type { HeapObject, Picture, Recording, Stride } from "./recording";

const INSTRUCTIONS_AROUND = 150;
const MOST_NAMED = 4;

function list(objects: HeapObject[]): string {
  const tally = new Map<string, number>();
  for (const name of objects.map(nameOf)) tally.set(name, (tally.get(name) ?? 0) + 1);
  if (tally.size > MOST_NAMED) return count(objects.length, "object");
  const phrases = [...tally].map(([name, number]) => `the ${number > 1 ? count(number, `${name} object`) : name}`);
  return new Intl.ListFormat("en").format(phrases);
}

function describeDeaths({ freed, objects, before }: Picture): string[] {
  const counted = freed.filter(({ byCollector }) => !byCollector).map(({ object }) => object);
  const collected = freed.filter(({ byCollector }) => byCollector).map(({ object }) => object);
  const stranded = objects.filter(({ id, isGarbage }) => isGarbage && before.get(id)?.isGarbage === false);
  return [
    counted.length > 0 ? `The count fell to zero, which freed ${list(counted)}.` : "",
    collected.length > 0 ? `The collector freed ${list(collected)}.` : "",
    stranded.length > 0 ? `Only a cycle holds ${list(stranded)} now, so no count falls to zero.` : "",
  ].filter(Boolean);
}

function describeEnd({ outcome, instructionCount }: Recording): string {
  if (!outcome) return "Recording…";
  if (outcome.kind === "waiting") return "The program is waiting for input, under its output.";
  if (outcome.kind !== "ended") return "The program was stopped here.";
  if (outcome.ending.stopped)
    return `Cut: a recording holds ${count(instructionCount, "instruction")}. Run goes further.`;
  return outcome.ending.error
    ? `The program ended with ${outcome.ending.error.trim().slice(0, 200)}`
    : "The program has ended.";
}

export class StepsView {
  readonly #introduction = byId("steps-introduction", "div");
  readonly #stage = byId("stepper", "div");
  readonly #story = byId("story", "div");
  readonly #listing = byId("listing", "div");
  readonly #heap = byId("heap", "div");
  readonly #player = new Player(this.#stage, (position) => this.#draw(position));
  readonly #editor: Editor;
  readonly #console: Console;
  #recording: Recording | null = null;
  #stride: Stride = "line";
  #stops: number[] = [];
  #step = 0;

  constructor(editor: Editor, console: Console) {
    this.#editor = editor;
    this.#console = console;
    const strides = choice<Stride>(
      "Step by",
      [
        ["line", "Line"],
        ["instruction", "Instruction"],
      ],
      "line",
      (stride) => {
        this.#stride = stride;
        this.#load(this.#step);
      },
    );
    byId("step-controls", "div").append(this.#player.element, strides);
  }

  /** After input, the same recording comes again, longer. */
  show(recording: Recording): void {
    const isNew = recording !== this.#recording;
    const waitedAt = this.#stops.at(-1) ?? 0;
    if (recording.instructionCount === 0) return this.clear();
    this.#recording = recording;
    this.#introduction.hidden = true;
    this.#stage.hidden = false;
    this.#player.focus();
    this.#load(isNew ? 0 : this.#step < waitedAt ? this.#step : waitedAt + 1, !isNew);
  }

  clear(): void {
    this.#recording = null;
    this.#player.load(0);
    this.#introduction.hidden = false;
    this.#stage.hidden = true;
    // This may be called in the middle of an edit, when the editor cannot be changed.
    queueMicrotask(() => this.#recording ?? this.#editor.showStep(null));
  }

  /** Goes to the nearest stop before the step, or after it. */
  #load(step: number, goesAfter = false): void {
    this.#stops = this.#recording?.stops(this.#stride) ?? [];
    const earlier = this.#stops.filter((stop) => (goesAfter ? stop < step : stop <= step)).length;
    this.#player.load(this.#stops.length, goesAfter ? earlier : earlier - 1);
  }

  #draw(position: number): void {
    const recording = this.#recording;
    if (!recording) return;
    this.#step = this.#stops[position]!;
    const picture = recording.picture(this.#step, this.#stops[position - 1]);
    const isLast = position === this.#stops.length - 1;
    const isByInstruction = this.#stride === "instruction";
    const { next } = picture;
    this.#editor.showStep(next?.range ? recording.source.headOf(next.range) : null, isByInstruction);
    this.#console.showOnly(isLast ? Infinity : picture.outputLength);
    if (recording.outcome?.kind === "waiting") this.#console.setInput(isLast ? "wanted" : "none");

    let headline: Child[] = [describeEnd(recording)];
    if (next && !isLast) {
      const line = next.range?.[0];
      const code =
        isByInstruction || !line ? next.listing[next.index] : recording.source.lineText(line).trim().slice(0, 200);
      headline = [line ? `Next, on line ${line}: ` : "Next: ", element("code", {}, code)];
    }
    const remarks = [...describeDeaths(picture), picture.isCut && "Cut: there are more objects than are drawn."];
    setChildren(
      this.#story,
      element("p", "headline", ...headline),
      element("p", "remarks", remarks.filter(Boolean).join(" ")),
    );
    this.#heap.replaceChildren(drawPicture(picture, isByInstruction));
    const running = this.#heap.querySelector(".running header");
    if (running && picture.frames.length > 1) reveal(this.#heap, running);
    this.#listing.hidden = !isByInstruction;
    if (isByInstruction) this.#drawListing(picture);
  }

  #drawListing({ next, frames }: Picture): void {
    if (!next) return this.#listing.replaceChildren();
    const first = Math.max(next.index - INSTRUCTIONS_AROUND, 0);
    const rows = next.listing
      .slice(first, next.index + INSTRUCTIONS_AROUND)
      .map((text, offset) => instructionRow(first + offset, text));
    const current = rows[next.index - first]!;
    current.classList.add("current");
    this.#listing.replaceChildren(element("div", "heading", frames.at(-1)?.name), ...rows);
    reveal(this.#listing, current);
  }
}
