// Run, Step and Stop: one run of the program at a time, from its start, through its inputs, to its end.
import type { Ending, Request } from "../worker/protocol";
import { Console, type Tone } from "./console";
import { byId, count } from "./dom";
import { Engine, type Outcome } from "./engine";
import { Recording } from "./stepping/recording";

const MOST_SECONDS = 60;

export interface RunListener {
  /** The recording has grown, and the program has ended or waits for input. */
  recorded(recording: Recording): void;
  /** With an uncaught exception. */
  failed(source: string, ending: Ending): void;
}

export class Runner {
  readonly console = new Console((text) => void this.#send({ kind: "input", text }));
  readonly #engine = new Engine();
  readonly #stopButton = byId("stop", "button");
  readonly #listener: RunListener;
  #run: { source: string; recording: Recording | null; isWaiting: boolean } | null = null;

  constructor(listener: RunListener) {
    this.#listener = listener;
    this.#stopButton.addEventListener("click", () => this.stop());
  }

  start(source: string, records: boolean, input: string | null): void {
    this.reset();
    this.#run = { source, recording: records ? new Recording(source) : null, isWaiting: false };
    this.#stopButton.disabled = false;
    void this.#send({ kind: "run", source, records, input });
  }

  stop(): void {
    if (this.#run?.isWaiting) this.#conclude({ kind: "stopped" });
    else this.#engine.stop();
  }

  /** Forgets the run, and its output. */
  reset(): void {
    this.#finish("", "plain");
    this.#engine.stop();
    this.console.clear();
  }

  /** A recording is of no use once its program has been changed. */
  abandonRecording(): void {
    if (!this.#run?.recording) return this.console.showOnly(Infinity);
    this.reset();
  }

  async #send(request: Request): Promise<void> {
    const run = this.#run;
    if (!run) return;
    run.isWaiting = false;
    if (run.recording) run.recording.outcome = null;
    if (request.kind === "input") this.console.setInput("busy");
    this.console.setStatus(run.recording ? "Recording…" : "Running…", "busy");
    const outcome = await this.#engine.send(request, MOST_SECONDS, (progress) => {
      if (progress.kind === "text") this.console.write(progress.stream, progress.text);
      else run.recording?.add(progress.json, this.console.length);
    });
    if (this.#run === run) this.#conclude(outcome);
  }

  #conclude(outcome: Outcome): void {
    const run = this.#run;
    if (!run) return;
    const { recording } = run;
    run.isWaiting = outcome.kind === "waiting";
    if (outcome.kind === "waiting") {
      this.console.setStatus("Waiting for input");
      this.console.setInput("wanted");
      if (!recording) this.console.focusInput();
    } else if (outcome.kind === "ended") {
      this.#end(outcome.ending, recording, outcome.milliseconds);
      if (outcome.ending.place) this.#listener.failed(run.source, outcome.ending);
    } else {
      if ("message" in outcome) this.console.write("note", outcome.message);
      this.#finish("Stopped", "message" in outcome ? "bad" : "plain");
    }
    if (!recording) return;
    recording.outcome = outcome;
    this.#listener.recorded(recording);
  }

  #end({ status, stopped, error }: Ending, recording: Recording | null, milliseconds: number | null): void {
    if (error) return this.#finish("Ended with an error", "bad");
    if (status !== 0) return this.#finish(`Exited with status ${status}`, "bad");
    if (recording) {
      const steps = count(recording.instructionCount, "instruction");
      return stopped ? this.#finish(`Stopped after ${steps}`, "plain") : this.#finish(`Recorded ${steps}`, "good");
    }
    if (milliseconds === null) return this.#finish("Finished", "good");
    const time = milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(2)} s`;
    this.#finish(`Finished in ${time}`, "good");
  }

  #finish(status: string, tone: Tone): void {
    this.#run = null;
    // What is about to be disabled or hidden must not take the keyboard's place with it.
    if (document.activeElement?.closest("#stop, #input-form")) byId("run", "button").focus();
    this.#stopButton.disabled = true;
    this.console.setStatus(status, tone);
    this.console.setInput("none");
  }
}
