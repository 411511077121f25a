import { button, element, icon } from "./dom";

const MILLISECONDS_PER_STEP = 900;

/** Moves through numbered steps, with buttons, a slider and the arrow keys. */
export class Player {
  readonly element: HTMLElement;
  readonly #onMove: (position: number) => void;
  readonly #slider = element("input", { type: "range", min: 0, "aria-label": "Step" });
  readonly #counter = element("span", "counter");
  readonly #play = button({}, () => this.#setPlaying(this.#timer === undefined));
  readonly #backward: HTMLElement[];
  readonly #forward: HTMLElement[];
  #length = 0;
  #position = 0;
  #timer: number | undefined;

  /** The keys work anywhere inside `scope`. */
  constructor(scope: HTMLElement, onMove: (position: number) => void) {
    this.#onMove = onMove;
    const moves: Record<string, () => number> = {
      Home: () => 0,
      ArrowLeft: () => this.#position - 1,
      ArrowRight: () => this.#position + 1,
      End: () => this.#length - 1,
    };
    const control = (name: string, label: string, key: string): HTMLElement =>
      button({ "aria-label": label, title: label }, () => this.#seek(moves[key]!()), icon(name));
    this.#backward = [control("first", "First step", "Home"), control("back", "Step back", "ArrowLeft")];
    this.#forward = [control("forward", "Step forward", "ArrowRight"), control("last", "Last step", "End")];
    this.#slider.addEventListener("input", () => this.#seek(this.#slider.valueAsNumber));
    scope.addEventListener("keydown", (event) => {
      const move = moves[event.key];
      if (!move || event.altKey || event.ctrlKey || event.metaKey || event.target instanceof HTMLInputElement) return;
      event.preventDefault();
      this.#seek(move());
    });
    const buttons = element("div", "buttons", ...this.#backward, this.#play, ...this.#forward);
    this.element = element("div", "player", buttons, this.#slider, this.#counter);
    this.#setPlaying(false);
  }

  load(length: number, position = 0): void {
    this.#length = length;
    this.#slider.max = String(length - 1);
    this.#seek(position);
  }

  focus(): void {
    this.#forward[0]?.focus({ preventScroll: true });
  }

  #seek(position: number): void {
    this.#setPlaying(false);
    this.#move(position);
  }

  #move(position: number): void {
    if (this.#length === 0) return;
    this.#position = Math.min(Math.max(position, 0), this.#length - 1);
    this.#slider.valueAsNumber = this.#position;
    this.#counter.textContent = `${(this.#position + 1).toLocaleString("en")} of ${this.#length.toLocaleString("en")}`;
    this.#slider.ariaValueText = this.#counter.textContent;
    // A button that was really disabled would lose the focus.
    for (const control of this.#backward) control.ariaDisabled = String(this.#position === 0);
    for (const control of this.#forward) control.ariaDisabled = String(this.#isAtEnd);
    this.#onMove(this.#position);
  }

  get #isAtEnd(): boolean {
    return this.#position === this.#length - 1;
  }

  #setPlaying(isPlaying: boolean): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
    this.#play.ariaLabel = this.#play.title = isPlaying ? "Pause" : "Play";
    this.#play.replaceChildren(icon(isPlaying ? "pause" : "play"));
    if (!isPlaying) return;
    const advance = (position: number): void => {
      this.#move(position);
      if (this.#isAtEnd || this.element.offsetParent === null) this.#setPlaying(false);
    };
    this.#timer = window.setInterval(() => advance(this.#position + 1), MILLISECONDS_PER_STEP);
    advance(this.#isAtEnd ? 0 : this.#position + 1);
  }
}
