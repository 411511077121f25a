// This side of runtime/host.hpp: one instance of the WebAssembly, and the answers to what it asks.
import createRuntime from "generated/runtime.mjs";

import type { World } from "./world";

export enum Outlet {
  Output,
  Errors,
  Step,
  Result,
}
export enum Inlet {
  Request,
  Input,
  Module,
}

export interface Conversation {
  world: World;
  hear(outlet: Outlet, text: string): void;
  answer(inlet: Inlet, name: string): string | undefined;
}

export type Runtime = (entry: "run" | "record" | "serve", conversation: Conversation) => void;

class Host {
  readonly world: World;
  readonly #conversation: Conversation;
  // A script may write half a character to a stream at a time.
  readonly #decoders = new Map<Outlet, InstanceType<typeof TextDecoder>>();
  #answer = new Uint8Array();

  constructor(conversation: Conversation) {
    this.#conversation = conversation;
    this.world = conversation.world;
  }

  send(outlet: Outlet, bytes: Uint8Array): void {
    const decoder = this.#decoders.get(outlet) ?? new TextDecoder("utf-8", { ignoreBOM: true });
    this.#decoders.set(outlet, decoder);
    this.#conversation.hear(outlet, decoder.decode(bytes, { stream: true }));
  }

  ask(inlet: Inlet, name: Uint8Array): number {
    const answer = this.#conversation.answer(inlet, new TextDecoder().decode(name));
    this.#answer = new TextEncoder().encode(answer);
    return answer === undefined ? -1 : this.#answer.length;
  }

  takeAnswer(): Uint8Array {
    return this.#answer;
  }
}

export async function instantiate(module: WebAssembly.Module): Promise<Runtime> {
  const instance = await new Promise<Awaited<ReturnType<typeof createRuntime>>>((resolve, reject) => {
    createRuntime({
      instantiateWasm(imports, receive) {
        WebAssembly.instantiate(module, imports).then((made) => receive(made, module), reject);
      },
    }).then(resolve, reject);
  });
  return (entry, conversation) => {
    instance.host = new Host(conversation);
    instance[`_playground_${entry}`]();
  };
}
