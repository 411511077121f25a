// Makes the static site, from the source and from the runtime that Emscripten has put in the generated folder.
// Files that depend on each other have a hash in their names, so that no cache can mix two releases.
import { createHash } from "node:crypto";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

import { build, type Metafile } from "esbuild";

import { readContent, readPythonModules } from "./content";
import { GENERATED, ROOT, SITE, SOURCE } from "./paths";

const inputs: Metafile["inputs"] = {};

/** Gives the name of the file that it made. */
async function bundle(name: string, entry: string, constants: Record<string, string> = {}): Promise<string> {
  const { metafile } = await build({
    entryPoints: { [name]: join(SOURCE, entry) },
    entryNames: "[name]-[hash]",
    outdir: SITE,
    alias: { generated: GENERATED },
    define: Object.fromEntries(Object.entries(constants).map(([key, value]) => [key, JSON.stringify(value)])),
    bundle: true,
    minify: true,
    format: "esm",
    target: "es2022",
    metafile: true,
    logLevel: "warning",
  });
  Object.assign(inputs, metafile.inputs);
  return basename(Object.keys(metafile.outputs)[0]!);
}

function copyRuntime(): string {
  const bytes = readFileSync(join(GENERATED, "runtime.wasm"));
  const name = `runtime-${createHash("sha256").update(bytes).digest("hex").slice(0, 8)}.wasm`;
  writeFileSync(join(SITE, name), bytes);
  return name;
}

/** The licences of all that is in the site. */
function gatherNotices(): string {
  const packages = new Set(
    Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []),
  );
  const licences = [...packages].sort().map((folder) => {
    const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
    if (!file) throw new Error(`${folder} has no licence file`);
    return [folder.replace(/^.*node_modules\//, ""), join(folder, file)] as const;
  });
  const native = readdirSync(join(GENERATED, "licences")).map(
    (name) => [name, join(GENERATED, "licences", name)] as const,
  );
  return [["Longhand", join(ROOT, "LICENSE")] as const, ...native, ...licences]
    .map(([name, path]) => `${name}\n${"=".repeat(name.length)}\n\n${readFileSync(path, "utf8").trim()}\n`)
    .join("\n\n");
}

writeFileSync(join(GENERATED, "content.json"), JSON.stringify(readContent()));
writeFileSync(join(GENERATED, "python.json"), JSON.stringify(readPythonModules()));
rmSync(SITE, { recursive: true, force: true });
mkdirSync(SITE);
const worker = await bundle("worker", "worker/main.ts");
const script = await bundle("page", "page/main.ts", { WORKER_FILE: worker, RUNTIME_FILE: copyRuntime() });
const style = await bundle("page", "page/styles/main.css");
const page = readFileSync(join(SOURCE, "page/index.html"), "utf8");
writeFileSync(join(SITE, "index.html"), page.replace("{script}", script).replace("{style}", style));
copyFileSync(join(SOURCE, "page/icon.svg"), join(SITE, "icon.svg"));
writeFileSync(join(SITE, "notices.txt"), `\ufeff${gatherNotices()}`);
