import type { Stream } from "./protocol";

export const MOST_CHARACTERS = 100_000;
export const MOST_PIECES = 20_000;
export const TAIL_CHARACTERS = 3000;

/**
 * Passes output on as it comes, until there is more than a page should hold. From then on it keeps only the end, where
 * the answer or the traceback is, for flush() to pass on.
 */
export class OutputLimiter {
  readonly #pass: (stream: Stream, text: string) => void;
  #characters = 0;
  #pieces = 0;
  #tail: { stream: Stream; text: string }[] = [];
  #held = 0;

  constructor(pass: (stream: Stream, text: string) => void) {
    this.#pass = pass;
  }

  write(stream: Stream, text: string): void {
    const room = this.#pieces++ < MOST_PIECES ? Math.max(MOST_CHARACTERS - this.#characters, 0) : 0;
    this.#characters += text.length;
    if (room > 0 && text) this.#pass(stream, text.slice(0, room));
    if (text.length <= room) return;
    if (this.#held === 0) this.#pass("note", "The output is too long, so it is cut here.");
    this.#held += text.length - room;
    this.#tail.push({ stream, text: text.slice(room).slice(-TAIL_CHARACTERS) });
    if (this.#tail.length > 2 * TAIL_CHARACTERS) this.#tail.splice(0, TAIL_CHARACTERS);
  }

  /** The program has ended, or waits for input. What it writes next has all the room again. */
  flush(): void {
    const last: { stream: Stream; text: string }[] = [];
    let room = TAIL_CHARACTERS;
    for (const { stream, text } of this.#tail.reverse()) {
      if (room > 0) last.unshift({ stream, text: text.slice(-room) });
      room -= text.length;
    }
    if (this.#held > 0) {
      const missing = Math.max(this.#held - TAIL_CHARACTERS, 0).toLocaleString("en");
      this.#pass("note", `It goes on here, with ${missing} characters left out.`);
    }
    for (const { stream, text } of last) this.#pass(stream, text);
    this.#tail = [];
    this.#characters = this.#pieces = this.#held = 0;
  }
}
