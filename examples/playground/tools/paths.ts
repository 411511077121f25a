// `run` starts every tool and test in the top folder of the repository.
import { resolve } from "node:path";

export const ROOT = resolve(".");
export const SOURCE = resolve("examples/playground");
export const COURSE = resolve("examples/course");
export const OUTPUT = resolve("build/playground");
export const GENERATED = resolve(OUTPUT, "generated");
export const SITE = resolve(OUTPUT, "site");
