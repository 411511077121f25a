// One run of the visitor's program, with its input.
//
// A worker can wait for the page only through shared memory, which a site can have only if its server sends special
// headers. So a program that needs a line that has not been typed is given up. When the line comes, the program runs
// again from the start, in a new instance, with the same input, clock readings and random bytes. It then does exactly
// what it did before, which the page is not told a second time, and goes on.
import { OutputLimiter } from "./output";
import type { Conclusion, Ending, Progress, Request } from "./protocol";
import { Inlet, instantiate, Outlet } from "./runtime";
import { World } from "./world";

type Run = Extract<Request, { kind: "run" }>;

export class Session {
  readonly #module: WebAssembly.Module;
  readonly #run: Run;
  readonly #report: (progress: Progress) => void;
  readonly #output = new OutputLimiter((stream, text) => this.#report({ kind: "text", stream, text }));
  readonly #world = new World();
  readonly #inputs: string[];

  constructor(module: WebAssembly.Module, run: Run, report: (progress: Progress) => void) {
    this.#module = module;
    this.#run = run;
    this.#report = report;
    this.#inputs = run.input === null ? [] : [run.input, ""];
  }

  start(): Promise<Conclusion> {
    return this.#attempt(0);
  }

  resume(input: string): Promise<Conclusion> {
    return this.#attempt(this.#inputs.push(input));
  }

  /** All that happens before the program has taken `knownInputs` inputs has been reported already. */
  async #attempt(knownInputs: number): Promise<Conclusion> {
    let inputsTaken = 0;
    let conclusion: Conclusion | undefined;
    const runtime = await instantiate(this.#module);
    const start = performance.now();
    const end = (json: string): Conclusion => ({
      kind: "ended",
      ending: JSON.parse(json) as Ending,
      milliseconds: knownInputs === 0 ? performance.now() - start : null,
    });
    this.#world.rewind();
    try {
      runtime(this.#run.records ? "record" : "run", {
        world: this.#world,
        hear: (outlet, text) => {
          if (outlet === Outlet.Result) conclusion ??= end(text);
          else if (conclusion || inputsTaken < knownInputs) return;
          else if (outlet === Outlet.Step) this.#report({ kind: "step", json: text });
          else this.#output.write(outlet === Outlet.Output ? "output" : "errors", text);
        },
        answer: (inlet) => {
          if (inlet === Inlet.Request) return this.#run.source;
          if (inputsTaken < this.#inputs.length) return this.#inputs[inputsTaken++];
          if (this.#inputs.at(-1) === "") return "";
          conclusion = { kind: "waiting" };
          return undefined;
        },
      });
    } finally {
      this.#output.flush();
    }
    if (!conclusion) throw new Error("the program ended without a result");
    return conclusion;
  }
}
