// Races the playground's own worker against Pyodide, in one Chromium, and prints a Markdown table.
//
// The two take turns, must print the same, and each counts its fastest run. Longhand's time includes making an instance
// and an interpreter, as each press of Run does. Pyodide's includes neither: it is loaded once.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseArgs } from "node:util";

import type { loadPyodide } from "pyodide";

import type { Conclusion, Progress, Request } from "../worker/protocol";
import { launchChromium } from "./chromium";
import { OUTPUT, ROOT, SITE } from "./paths";
import { serve } from "./server";

const GROUPS = ["general", "integers"];

type Runner = (source: string) => Promise<string> | string;
type Runners = Record<"longhand" | "pyodide", Runner> & { version: string };

/** This runs in the browser. */
async function makeRunners(files: { worker: string; runtime: string; pyodide: string }): Promise<Runners> {
  const worker = new Worker(files.worker, { type: "module" });
  worker.postMessage({
    kind: "load",
    module: await WebAssembly.compileStreaming(fetch(files.runtime)),
  } satisfies Request);
  const pyodide = await ((await import(files.pyodide)) as { loadPyodide: typeof loadPyodide }).loadPyodide();
  pyodide.runPython("import sys; sys.set_int_max_str_digits(0)");
  return {
    version: pyodide.version,
    longhand: (source) =>
      new Promise((resolve) => {
        let output = "";
        worker.onmessage = ({ data }: MessageEvent<Progress | Conclusion>) => {
          if (data.kind === "text") output += data.text;
          else resolve(data.kind === "ended" ? output : JSON.stringify(data));
        };
        worker.postMessage({ kind: "run", source, records: false, input: "" } satisfies Request);
      }),
    pyodide(source) {
      let output = "";
      pyodide.setStdout({ batched: (line) => (output += `${line}\n`) });
      pyodide.runPython(`exec(${JSON.stringify(source)}, {"__name__": "__main__"})`);
      return output;
    },
  };
}

/** So does this. It gives the two times, in milliseconds. */
async function race(runners: Runners, { source, runs }: { source: string; runs: number }): Promise<[number, number]> {
  const best = { longhand: Infinity, pyodide: Infinity };
  const outputs = new Set<string>();
  for (let run = 0; run < runs; run++) {
    for (const name of ["longhand", "pyodide"] as const) {
      const start = performance.now();
      outputs.add(await runners[name](source));
      best[name] = Math.min(best[name], performance.now() - start);
    }
  }
  if (outputs.size !== 1) throw new Error(`the outputs differ:\n${[...outputs].join("\n")}`);
  return [best.longhand, best.pyodide];
}

const { values, positionals } = parseArgs({
  options: { runs: { type: "string", default: "3" } },
  allowPositionals: true,
});
const runs = Number(values.runs);
const workloadsOf = (group: string): string[] =>
  readdirSync(join(ROOT, "tests/benchmarks", group)).filter(
    (file) => file.endsWith(".py") && (positionals.length === 0 || positionals.includes(basename(file, ".py"))),
  );
if (!(runs >= 1) || GROUPS.flatMap(workloadsOf).length < positionals.length) {
  console.error(
    "usage: ./dev playground bench [--runs N] [WORKLOAD...], with names from tests/benchmarks/{general,integers}",
  );
  process.exit(2);
}

const server = await serve({ "/": SITE, "/pyodide/": join(OUTPUT, "node_modules/pyodide") });
const browser = await launchChromium();
try {
  const page = await browser.newPage();
  // Any page of the right origin will do, and this one runs nothing.
  await page.goto(`${server.origin}/notices.txt`);
  const fileOf = (prefix: string): string => `/${readdirSync(SITE).find((name) => name.startsWith(prefix))}`;
  const files = { worker: fileOf("worker-"), runtime: fileOf("runtime-"), pyodide: "/pyodide/pyodide.mjs" };
  const runners = await page.evaluateHandle(makeRunners, files);
  console.log(
    `Chromium ${browser.version()}, Pyodide ${await runners.evaluate(({ version }) => version)}, best of ${runs}.\n`,
  );
  console.log("| Workload | Longhand, ms | Pyodide, ms | Times faster |\n|---|--:|--:|--:|");
  for (const group of GROUPS) {
    const logarithms: number[] = [];
    for (const file of workloadsOf(group)) {
      const source = readFileSync(join(ROOT, "tests/benchmarks", group, file), "utf8");
      const [ours, theirs] = await runners.evaluate(race, { source, runs });
      logarithms.push(Math.log(theirs / ours));
      console.log(
        `| ${basename(file, ".py")} | ${ours.toFixed(0)} | ${theirs.toFixed(0)} | ${(theirs / ours).toFixed(2)} |`,
      );
    }
    const mean = Math.exp(logarithms.reduce((sum, each) => sum + each, 0) / logarithms.length);
    if (logarithms.length > 1) console.log(`| **${group}, geometric mean** | | | **${mean.toFixed(2)}** |`);
  }
} finally {
  await browser.close();
  server.close();
}
