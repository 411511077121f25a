// Compiles the program as it is typed, for the stages and for the errors that are marked in the editor.
import type { Diagnostic } from "@codemirror/lint";

import type { Ending } from "../worker/protocol";
import { button, byId, count, icon, setChildren } from "./dom";
import type { Editor } from "./editor";
import { Toolbox } from "./engine";
import { Source } from "./source";
import type { StagesView } from "./stages/view";

const PAUSE_MILLISECONDS = 120;
const MOST_SECONDS = 20;
const MOST_CHARACTERS = 200_000;

export class Checker {
  readonly #toolbox = new Toolbox(MOST_SECONDS);
  readonly #bar = byId("problems", "div");
  readonly #editor: Editor;
  readonly #stages: StagesView;
  #timer: number | undefined;
  #compileProblems: Diagnostic[] = [];
  #runProblems: Diagnostic[] = [];

  constructor(editor: Editor, stages: StagesView) {
    this.#editor = editor;
    this.#stages = stages;
  }

  opened(): void {
    this.#stages.clear();
    this.#schedule(0);
    this.#show();
  }

  edited(): void {
    this.#stages.outdate();
    this.#schedule(PAUSE_MILLISECONDS);
  }

  /** Marks the exception that ended a run of this text, or takes the mark away. */
  showRunError(text: string, ending: Ending | null): void {
    if (text !== this.#editor.text) return;
    this.#runProblems = ending?.place
      ? [{ ...new Source(text).headOf(ending.place), severity: "error", message: ending.error.trim().slice(0, 500) }]
      : [];
    this.#show();
  }

  #schedule(milliseconds: number): void {
    this.#compileProblems = [];
    this.#runProblems = [];
    clearTimeout(this.#timer);
    this.#timer = window.setTimeout(() => void this.#check(), milliseconds);
  }

  async #check(): Promise<void> {
    const { text } = this.#editor;
    const answer =
      text.length > MOST_CHARACTERS
        ? { message: `Cut: the stages are shown for up to ${count(MOST_CHARACTERS, "character")}. Run still works.` }
        : await this.#toolbox.ask("stages.analyse", { source: text });
    if (!answer || text !== this.#editor.text) return;
    if ("value" in answer) {
      const source = new Source(text);
      this.#compileProblems = answer.value.problems.map((problem) => ({
        ...source.spanOfProblem(problem),
        severity: problem.isError ? "error" : "warning",
        message: problem.message,
      }));
      this.#stages.show(source, answer.value);
    } else {
      this.#stages.clear(answer.message);
    }
    this.#show();
  }

  // The first problem is also written out, since a finger or a keyboard cannot hover over its mark.
  #show(): void {
    const problems = [...this.#runProblems, ...this.#compileProblems];
    this.#editor.showProblems(problems);
    const [first] = problems;
    if (!first) return setChildren(this.#bar);
    const { text } = this.#editor;
    const line = text.slice(0, first.from).split("\n").length;
    const others = problems.length > 1 ? ` (and ${problems.length - 1} more)` : "";
    const goThere = (): void => {
      if (text === this.#editor.text) this.#editor.goTo(first);
    };
    setChildren(this.#bar, button(first.severity, goThere, icon("alert"), `Line ${line}: ${first.message}${others}`));
  }
}
