// The page's hold on a worker. A worker that is stopped, too slow or broken is ended, and the next request gets a new
// one. The WebAssembly is fetched and compiled once, and every worker is handed the result.
import type { Conclusion, Progress, Request, Tools } from "../worker/protocol";

export type Outcome = Conclusion | { kind: "stopped" };

let compiled: Promise<WebAssembly.Module> | undefined;

export function loadRuntime(): Promise<WebAssembly.Module> {
  compiled ??= (async () => {
    const response = await fetch(new URL(RUNTIME_FILE, import.meta.url));
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    // Not every static host knows the type, and streaming insists on it.
    if (response.headers.get("Content-Type") === "application/wasm") return WebAssembly.compileStreaming(response);
    return WebAssembly.compile(await response.arrayBuffer());
  })().catch((error: unknown) => {
    compiled = undefined;
    throw new Error(`Longhand could not be loaded: ${error instanceof Error ? error.message : String(error)}`);
  });
  return compiled;
}

export class Engine {
  #worker: Worker | undefined;
  #conclude: ((outcome: Outcome) => void) | undefined;

  /** It takes the place of any request that is under way. */
  send(request: Request, seconds: number, onProgress?: (progress: Progress) => void): Promise<Outcome> {
    this.stop();
    return new Promise((resolve) => {
      let watchdog: number | undefined;
      const conclude = (outcome: Outcome): void => {
        if (this.#conclude !== conclude) return;
        this.#conclude = undefined;
        clearTimeout(watchdog);
        if (outcome.kind === "failed" || outcome.kind === "stopped") this.#discardWorker();
        resolve(outcome);
      };
      const fail = (message: string): void => conclude({ kind: "failed", message });
      const begin = (module: WebAssembly.Module): void => {
        if (this.#conclude !== conclude) return;
        const worker = (this.#worker ??= this.#startWorker(module));
        worker.onmessage = ({ data }: MessageEvent<Progress | Conclusion>) => {
          if (this.#conclude !== conclude) return;
          if (data.kind === "text" || data.kind === "step") onProgress?.(data);
          else conclude(data);
        };
        worker.onerror = worker.onmessageerror = () => {
          if (this.#worker === worker) this.#discardWorker();
          fail("The interpreter's worker died. A fresh one is ready.");
        };
        worker.postMessage(request);
        watchdog = window.setTimeout(() => fail(`Stopped at the limit of ${seconds} seconds.`), 1000 * seconds);
      };
      this.#conclude = conclude;
      loadRuntime()
        .then(begin)
        .catch((error: Error) => fail(error.message));
    });
  }

  stop(): void {
    this.#conclude?.({ kind: "stopped" });
  }

  #startWorker(module: WebAssembly.Module): Worker {
    const worker = new Worker(new URL(WORKER_FILE, import.meta.url), { type: "module" });
    worker.postMessage({ kind: "load", module } satisfies Request);
    return worker;
  }

  #discardWorker(): void {
    this.#worker?.terminate();
    this.#worker = undefined;
  }
}

export type Answer<Value> = { value: Value } | { message: string };

// A worker takes longer to replace than most answers take to come.
const PATIENCE_MILLISECONDS = 500;

/** Asks questions of which only the latest matters. */
export class Toolbox {
  readonly #engine = new Engine();
  readonly #seconds: number;
  #latest = 0;
  #underWay: Promise<unknown> | undefined;

  constructor(seconds: number) {
    this.#seconds = seconds;
  }

  /** Gives null if another question has been asked meanwhile. */
  async ask<Tool extends keyof Tools>(
    tool: Tool,
    parameters: Parameters<Tools[Tool]>[0],
  ): Promise<Answer<ReturnType<Tools[Tool]>> | null> {
    const ticket = ++this.#latest;
    await Promise.race([this.#underWay, new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS))]);
    if (ticket !== this.#latest) return null;
    const outcome = await (this.#underWay = this.#engine.send({ kind: "tool", tool, parameters }, this.#seconds));
    if (ticket !== this.#latest) return null;
    if (outcome.kind === "answered") return { value: outcome.value as ReturnType<Tools[Tool]> };
    return "message" in outcome ? outcome : null;
  }

  /** The question that is under way, if any, will give null. */
  ignoreAnswer(): void {
    this.#latest++;
  }

  cancel(): void {
    this.ignoreAnswer();
    this.#engine.stop();
  }
}
