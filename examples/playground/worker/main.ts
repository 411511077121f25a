// A worker. All Python runs in one, so that the page stays alive whatever it does, and can end it at any moment.
import type { Conclusion, Request } from "./protocol";
import { instantiate, type Runtime } from "./runtime";
import { Session } from "./session";
import { useTool } from "./tools";

let module: WebAssembly.Module;
let session: Session;
let toolRuntime: Runtime | undefined;

async function serve(request: Exclude<Request, { kind: "load" }>): Promise<Conclusion> {
  switch (request.kind) {
    case "run":
      session = new Session(module, request, (progress) => postMessage(progress));
      return session.start();
    case "input":
      return session.resume(request.text);
    case "tool":
      toolRuntime ??= await instantiate(module);
      return useTool(toolRuntime, request.tool, request.parameters);
  }
}

function explain(error: unknown): Conclusion {
  // Browsers differ in how much stack a worker has, and in what they call its end.
  const message = /call stack|too much recursion/i.test(String(error))
    ? "RecursionError: maximum recursion depth exceeded (the browser's own stack is full)"
    : `The interpreter failed (${String(error)}). A fresh one is ready.`;
  return { kind: "failed", message };
}

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  if (data.kind === "load") module = data.module;
  else
    void serve(data)
      .catch(explain)
      .then((conclusion) => postMessage(conclusion));
});
