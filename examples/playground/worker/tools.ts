import modules from "generated/python.json";

import type { Conclusion } from "./protocol";
import { Inlet, Outlet, type Runtime } from "./runtime";
import { World } from "./world";

/** Has runtime/python answer a request. Each gets a new interpreter, so none can affect the next. */
export function useTool(runtime: Runtime, tool: string, parameters: object): Conclusion {
  let result = "";
  let errors = "";
  runtime("serve", {
    world: new World(),
    hear(outlet, text) {
      if (outlet === Outlet.Result) result += text;
      else errors += text;
    },
    answer(inlet, name) {
      if (inlet === Inlet.Request) return JSON.stringify({ tool, ...parameters });
      return Object.hasOwn(modules, name) ? modules[name] : undefined;
    },
  });
  if (!result) return { kind: "refused", message: errors.trimEnd().split("\n").at(-1) ?? "" };
  const answer = JSON.parse(result) as { value: unknown } | { refusal: string };
  return "value" in answer ? { kind: "answered", value: answer.value } : { kind: "refused", message: answer.refusal };
}
