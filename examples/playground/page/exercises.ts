// The Exercises tab: the briefs, and the course's grader on the program in the editor.
import type { Verdict } from "../worker/protocol";
import type { Exercise, Prose } from "./content";
import { button, byId, classes, count, element, icon, setChildren } from "./dom";
import { Toolbox } from "./engine";
import type { Store } from "./work/storage";

const MOST_SECONDS = 120;
const MOST_LINES_SHOWN = 14;

export interface ExerciseListener {
  open(exercise: Exercise): void;
  source(): string;
  /** Runs the program on the chosen case. */
  run(records: boolean): void;
}

function drawProse(prose: Prose): Node | string {
  if (typeof prose === "string") return prose;
  const [tag, ...children] = prose;
  return element(tag, {}, ...children.map(drawProse));
}

function abridge(text: string): string {
  const lines = text.trimEnd().split("\n");
  if (lines.length <= MOST_LINES_SHOWN) return lines.join("\n");
  return [...lines.slice(0, MOST_LINES_SHOWN), `(cut: ${count(lines.length - MOST_LINES_SHOWN, "more line")})`].join(
    "\n",
  );
}

export class ExercisesView {
  readonly #section = byId("exercises", "section");
  readonly #grader = new Toolbox(MOST_SECONDS);
  readonly #caseReader = new Toolbox(MOST_SECONDS);
  readonly #gradeButton = button("primary", () => void this.#grade(), icon("check"), "Grade");
  readonly #score = element("p", { id: "score", role: "status" });
  readonly #verdicts = element("div", { id: "verdicts" });
  readonly #exercises: Exercise[];
  readonly #store: Store;
  readonly #listener: ExerciseListener;
  #exercise: Exercise | undefined;
  #chosenCase = 0;

  constructor(exercises: Exercise[], store: Store, listener: ExerciseListener) {
    this.#exercises = exercises;
    this.#store = store;
    this.#listener = listener;
  }

  /** The editor has another program, which may be that of an exercise. */
  opened(exercise: Exercise | undefined): void {
    this.#grader.cancel();
    this.#exercise = exercise;
    this.#chosenCase = 0;
    this.#setScore("", "");
    this.#verdicts.replaceChildren();
    if (exercise) this.#drawBrief(exercise);
    else this.#drawMenu();
  }

  edited(): void {
    if (!this.#score.textContent) return;
    this.#grader.cancel();
    this.#setScore("The program has changed since it was graded.", "faint");
  }

  /** What an exercise's program reads when it is run: the case that last failed, or else the first. */
  async input(): Promise<{ text: string; number: number } | null> {
    if (!this.#exercise) return null;
    const { name, cases } = this.#exercise;
    const answer = await this.#caseReader.ask("exercises.inputs", { exercise: name, cases });
    const text = answer && "value" in answer ? answer.value[this.#chosenCase] : undefined;
    return text === undefined ? null : { text, number: this.#chosenCase + 1 };
  }

  #drawMenu(): void {
    const cards = this.#exercises.map((exercise) => {
      const open = (): void => {
        this.#listener.open(exercise);
        this.#gradeButton.focus();
      };
      const isPassed = this.#store.read(`passed/${exercise.name}`) !== undefined;
      return button(
        "card",
        open,
        element("b", {}, exercise.title),
        element("span", "faint", exercise.summary),
        isPassed && element("span", "good", icon("check"), "Passed"),
      );
    });
    setChildren(
      this.#section,
      element(
        "div",
        "scroller prose",
        element("h2", {}, "Write a part of a compiler"),
        element(
          "p",
          {},
          "Each exercise opens its starter in the editor, and is graded here on the course's own cases. " +
            "Your work on each is kept in this browser.",
        ),
        element("div", "cards", ...cards),
      ),
    );
  }

  #drawBrief({ title, brief }: Exercise): void {
    const back = button(
      {},
      () => {
        this.#drawMenu();
        this.#section.querySelector("button")?.focus();
      },
      icon("back"),
      "All exercises",
    );
    setChildren(
      this.#section,
      element("div", "bar", this.#gradeButton, this.#score, back),
      element(
        "div",
        { class: "scroller prose", tabindex: 0 },
        this.#verdicts,
        element("h2", {}, title),
        ...brief.map(drawProse),
      ),
    );
  }

  #setScore(text: string, tone: string): void {
    this.#score.textContent = text;
    this.#score.className = tone;
  }

  async #grade(): Promise<void> {
    if (!this.#exercise) return;
    const { name, cases } = this.#exercise;
    const source = this.#listener.source();
    this.#setScore("Grading…", "busy");
    const answer = await this.#grader.ask("exercises.grade", { exercise: name, cases, source });
    if (!answer) return;
    const verdicts = "value" in answer ? answer.value : [];
    const passed = verdicts.filter(({ isTried, mistake }) => isTried && mistake === null).length;
    this.#chosenCase = Math.max(
      verdicts.findIndex(({ mistake }) => mistake !== null),
      0,
    );
    this.#drawVerdicts(verdicts);
    this.#verdicts.parentElement?.scrollTo(0, 0);
    if ("message" in answer) return this.#setScore(answer.message, "bad");
    if (passed < verdicts.length)
      return this.#setScore(`Passed ${passed} of ${count(verdicts.length, "case")}.`, "bad");
    this.#setScore(`Passed all ${count(passed, "case")}.`, "good");
    this.#store.write(`passed/${name}`, source);
  }

  #drawVerdicts(verdicts: Verdict[]): void {
    const describe = ({ isTried, mistake }: Verdict): string =>
      !isTried ? "not tried" : mistake === null ? "passed" : "failed";
    const marks = verdicts.map((verdict, index) => {
      const choose = (): void => {
        this.#chosenCase = index;
        this.#drawVerdicts(verdicts);
        this.#verdicts.querySelector<HTMLElement>("[aria-pressed=true]")?.focus();
      };
      const state = describe(verdict);
      return button(
        {
          class: classes("case", verdict.isTried && state),
          "aria-label": `Case ${index + 1}: ${state}`,
          "aria-pressed": String(index === this.#chosenCase),
        },
        choose,
        verdict.isTried && icon(state === "passed" ? "check" : "close"),
        String(index + 1),
      );
    });
    const chosen = verdicts[this.#chosenCase];
    if (!chosen) return this.#verdicts.replaceChildren();
    setChildren(
      this.#verdicts,
      element("div", "cases", ...marks),
      element("h3", {}, `Case ${this.#chosenCase + 1} ${chosen.isTried ? "" : "was "}${describe(chosen)}`),
      chosen.mistake !== null && element("pre", "mistake", chosen.mistake),
      element("pre", {}, abridge(chosen.case)),
      element(
        "div",
        "cases",
        button({}, () => this.#listener.run(false), icon("play"), "Run on this case"),
        button({}, () => this.#listener.run(true), icon("step"), "Step through it"),
      ),
    );
  }
}
