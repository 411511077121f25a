// The program's output, and the line on which the visitor answers input().
import type { Stream } from "../worker/protocol";
import { byId, element } from "./dom";

export type Tone = "plain" | "busy" | "good" | "bad";

export class Console {
  readonly #scroller = byId("console", "div");
  readonly #output = byId("output", "pre");
  readonly #status = byId("status", "span");
  readonly #form = byId("input-form", "form");
  readonly #field = byId("input", "input");
  #pieces: { stream: Stream; text: string }[] = [];
  #wanted = Infinity;
  #drawn = 0;
  #frame = 0;

  /** The empty string is the end of input. */
  constructor(onInput: (text: string) => void) {
    const answer = (text: string): void => {
      this.#field.value = "";
      this.write("input", text || "\n");
      onInput(text);
    };
    this.#form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (!this.#field.readOnly) answer(`${this.#field.value}\n`);
    });
    // The field would join the lines into one.
    this.#field.addEventListener("paste", (event) => {
      const text = event.clipboardData?.getData("text/plain").replace(/\r\n?/g, "\n") ?? "";
      if (this.#field.readOnly || !text.includes("\n")) return;
      event.preventDefault();
      answer(this.#field.value + text.replace(/\n?$/, "\n"));
    });
    const end = (): void => {
      if (!this.#field.readOnly) answer("");
    };
    byId("end-input", "button").addEventListener("click", end);
    this.#field.addEventListener("keydown", (event) => {
      if (event.key !== "d" || !event.ctrlKey) return;
      event.preventDefault();
      end();
    });
  }

  /** In pieces, as showOnly() counts. */
  get length(): number {
    return this.#pieces.length;
  }

  clear(): void {
    this.#pieces = [];
    this.#output.replaceChildren();
    this.#drawn = 0;
    this.#wanted = Infinity;
  }

  write(stream: Stream, text: string): void {
    this.#pieces.push({ stream, text });
    this.#frame ||= requestAnimationFrame(() => this.#draw());
  }

  /** Shows the output as it was when it had this length. */
  showOnly(length: number): void {
    this.#wanted = length;
    this.#draw();
  }

  setStatus(text: string, tone: Tone = "plain"): void {
    this.#draw();
    this.#status.textContent = text;
    this.#status.className = tone;
  }

  /** While it is `busy` the field stays, so that it keeps the focus, and a tablet its keyboard, between two inputs. */
  setInput(state: "wanted" | "busy" | "none"): void {
    this.#form.hidden = state === "none";
    this.#field.readOnly = state !== "wanted";
    this.#scroller.scrollTop = this.#scroller.scrollHeight;
  }

  focusInput(): void {
    this.#field.focus();
  }

  #draw(): void {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    const scroller = this.#scroller;
    const wasAtEnd = scroller.scrollTop + scroller.clientHeight >= scroller.scrollHeight - 30;
    const end = Math.min(this.#wanted, this.#pieces.length);
    if (end < this.#drawn) {
      this.#output.replaceChildren();
      this.#drawn = 0;
    }
    const runs: { stream: Stream; text: string }[] = [];
    for (const { stream, text } of this.#pieces.slice(this.#drawn, end)) {
      const last = runs.at(-1);
      if (last?.stream === stream && stream !== "note") last.text += text;
      else runs.push({ stream, text });
    }
    for (const { stream, text } of runs) this.#output.append(element("span", `stream-${stream}`, text));
    this.#drawn = end;
    if (wasAtEnd) scroller.scrollTop = scroller.scrollHeight;
  }
}
