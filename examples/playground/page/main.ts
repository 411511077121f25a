// The page. This file only joins its parts, each of which owns some of index.html:
//
//     work/       which program is open, what is stored, and links
//     editor      the text                     checker     compiles it as it is typed, for stages/ and for errors
//     runner      Run, Step and Stop           stepping/   moves through what Step recorded
//     integers/   ints and their algorithms    exercises   briefs and grading
//
// No Python runs on this thread. Each part that needs some has a worker of its own, through engine.ts.
import content from "generated/content.json";

import { Checker } from "./checker";
import { showNotice, Tabs } from "./controls";
import { byId } from "./dom";
import { Editor } from "./editor";
import { loadRuntime } from "./engine";
import { ExercisesView } from "./exercises";
import { IntegersView } from "./integers/view";
import { Runner } from "./runner";
import { StagesView } from "./stages/view";
import { StepsView } from "./stepping/view";
import { setUpTheme } from "./theme";
import { Desk } from "./work/desk";
import { Shelf } from "./work/shelf";
import { Store } from "./work/storage";

const store = new Store(() => localStorage);
setUpTheme(store);

const editor: Editor = new Editor(byId("editor", "div"), {
  edited() {
    desk.save();
    checker.edited();
    exercises.edited();
    steps.clear();
    runner.abandonRecording();
  },
  pointed: (offset) => stages.pointAtSource(offset),
});
const stages = new StagesView(editor);
const checker = new Checker(editor, stages);
const runner = new Runner({
  recorded: (recording) => steps.show(recording),
  failed: (source, ending) => checker.showRunError(source, ending),
});
const steps = new StepsView(editor, runner.console);
const integers = new IntegersView();
const exercises = new ExercisesView(content.exercises, store, {
  open: ({ name }) => desk.choose(`exercise/${name}`),
  source: () => editor.text,
  run: (records) => void run(records),
});
const tabs = new Tabs((name) => {
  stages.refresh();
  if (name === "integers") integers.wake();
});
const desk = new Desk(store, new Shelf(store, content), editor, ({ exercise }) => {
  runner.reset();
  steps.clear();
  checker.opened();
  exercises.opened(exercise);
  if (exercise) tabs.show("exercises");
});

async function run(records: boolean): Promise<void> {
  const source = editor.text;
  const input = await exercises.input();
  if (source !== editor.text) return;
  steps.clear();
  checker.showRunError(source, null);
  if (records) tabs.show("steps");
  runner.start(source, records, input?.text ?? null);
  if (input) runner.console.write("note", `The input is that of case ${input.number}.`);
}

byId("run", "button").addEventListener("click", () => void run(false));
for (const id of ["step", "start-stepping"]) byId(id, "button").addEventListener("click", () => void run(true));
for (const link of document.querySelectorAll<HTMLElement>("[data-example]")) {
  link.addEventListener("click", () => {
    desk.choose(`example/${link.dataset.example}`);
    void run(true);
  });
}
addEventListener("keydown", (event) => {
  if (!(event.ctrlKey || event.metaKey) || (event.key !== "Enter" && event.key !== ".")) return;
  event.preventDefault();
  if (event.key === "Enter") void run(event.shiftKey);
  else runner.stop();
});

loadRuntime().catch((error: Error) => showNotice("runtime", error.message));
void desk.start();
