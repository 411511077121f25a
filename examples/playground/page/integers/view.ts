// The Integers tab: how an int is stored, and the algorithms on its digits, a step at a time.
import type { LessonStep } from "../../worker/protocol";
import { choice } from "../controls";
import { byId, type Child, element, reveal, setChildren } from "../dom";
import { Toolbox } from "../engine";
import { Player } from "../player";
import { drawAnatomy, spellRadix } from "./anatomy";
import { drawStep, measure } from "./paper";
import { LESSONS, presetFor, RADICES } from "./presets";

type Topic = "storage" | keyof typeof LESSONS;

const MOST_SECONDS = 10;
const PAUSE_MILLISECONDS = 200;
const FIRST_EXPRESSION = "-(2**100 + 12345)";

export class IntegersView {
  readonly #toolbox = new Toolbox(MOST_SECONDS);
  readonly #operands = byId("operands", "div");
  readonly #controls = byId("lesson-controls", "div");
  readonly #sentence = byId("sentence", "p");
  readonly #body = byId("integer-body", "div");
  readonly #player = new Player(byId("integers", "section"), (position) => this.#drawStep(position));
  // What the visitor has typed for each topic. Until then the operands follow the radix.
  readonly #typed = new Map<Topic, string[]>();
  #topic: Topic = "storage";
  #radix = 1000n;
  #steps: LessonStep[] = [];
  #timer: number | undefined;

  constructor() {
    const lessons = Object.entries(LESSONS).map(([name, { title }]): [Topic, Child] => [name as Topic, title]);
    const radices = RADICES.map((radix): [string, ...Child[]] => [String(radix), ...spellRadix(radix)]);
    byId("topics", "div").append(
      choice<Topic>("Topic", [["storage", "Storage"], ...lessons], this.#topic, (topic) => {
        this.#topic = topic;
        this.#drawFields();
      }),
    );
    byId("radices", "div").append(
      choice("Radix", radices, String(this.#radix), (radix) => {
        this.#radix = BigInt(radix);
        this.#drawFields();
      }),
    );
    this.#controls.append(this.#player.element);
  }

  /** Its worker starts only when the tab is first shown. */
  wake(): void {
    if (this.#operands.childElementCount === 0) this.#drawFields();
  }

  get #values(): string[] {
    const typed = this.#typed.get(this.#topic);
    if (this.#topic === "storage") return typed ?? [FIRST_EXPRESSION];
    return typed ?? LESSONS[this.#topic].operands.map((operand) => presetFor(operand, this.#radix));
  }

  #drawFields(): void {
    const topic = this.#topic;
    this.#operands.dataset.topic = topic;
    const labels = topic === "storage" ? ["An int, or an expression"] : LESSONS[topic].labels;
    const fields = this.#values.map((value) =>
      element("input", { type: "text", value, spellcheck: "false", autocapitalize: "off", autocomplete: "off" }),
    );
    for (const field of fields) {
      field.addEventListener("input", () => {
        this.#typed.set(
          topic,
          fields.map(({ value }) => value),
        );
        this.#toolbox.ignoreAnswer();
        this.#body.ariaBusy = "true";
        clearTimeout(this.#timer);
        this.#timer = window.setTimeout(() => void this.#update(), PAUSE_MILLISECONDS);
      });
    }
    this.#operands.replaceChildren(...fields.map((field, index) => element("label", "labelled", labels[index], field)));
    void this.#update();
  }

  async #update(): Promise<void> {
    const [first = "", second = ""] = this.#values;
    const radix = this.#radix;
    this.#body.ariaBusy = "true";
    const answer =
      this.#topic === "storage"
        ? await this.#toolbox.ask("integers.inspect", { expression: first, radix: String(radix) })
        : await this.#toolbox.ask("integers.lesson", { algorithm: this.#topic, first, second, radix: String(radix) });
    if (!answer) return;
    this.#body.ariaBusy = "false";
    this.#steps = "value" in answer && Array.isArray(answer.value) ? answer.value : [];
    this.#controls.hidden = this.#sentence.hidden = this.#steps.length === 0;
    this.#player.load(this.#steps.length);
    if ("message" in answer)
      this.#body.replaceChildren(element("p", { class: "refusal", role: "alert" }, answer.message));
    else if (!Array.isArray(answer.value)) this.#body.replaceChildren(...drawAnatomy(answer.value, radix));
  }

  #drawStep(position: number): void {
    const step = this.#steps[position]!;
    this.#sentence.textContent = step.text;
    this.#sentence.classList.toggle("rare", step.isRare ?? false);
    setChildren(this.#body, ...drawStep(step, measure(this.#steps)));
    // The work is at the bottom of the sheet, and in a wide radix may be off to one side.
    const lit = [...this.#body.querySelectorAll(".paper tr:not(.past) .lit, .result .cell:not(:empty)")].at(-1);
    if (lit) {
      reveal(lit.closest(".sheet")!, lit, true);
      reveal(this.#body, lit);
    }
    const call = this.#body.querySelector(".calls .current");
    if (call) reveal(call.parentElement!, call);
  }
}
