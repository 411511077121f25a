// What the build makes, and the source imports. tools/site.ts says from what.

declare module "generated/runtime.mjs" {
  type Receive = (instance: WebAssembly.Instance, module: WebAssembly.Module) => void;
  export default function createRuntime(options: {
    instantiateWasm(imports: WebAssembly.Imports, receive: Receive): void;
  }): Promise<{ host: object } & Record<`_playground_${"run" | "record" | "serve"}`, () => void>>;
}

declare module "generated/python.json" {
  /** The source of each module, by its full name. A package's is NAME.__init__. */
  const modules: Record<string, string>;
  export default modules;
}

declare module "generated/content.json" {
  const content: import("./page/content").Content;
  export default content;
}

declare const WORKER_FILE: string;
declare const RUNTIME_FILE: string;
