// The programs that the visitor can open. Each keeps its own edits, so that opening one never overwrites another.
import type { Content, Example, Exercise } from "../content";
import type { Store } from "./storage";

export interface Program {
  /** Its edits are stored under this. */
  name: string;
  title: string;
  group: "Yours" | "Examples" | "Exercises";
  /** Before any edit. */
  original: string;
  exercise?: Exercise;
}

const LINKED = "link/";
// Beside the edits of a program from a link stands the text that the link carried.
const ORIGINAL = "/original";

export class Shelf {
  readonly own: Program;
  readonly #store: Store;
  readonly #builtIn: Program[];
  #visiting: Program | undefined;

  constructor(store: Store, content: Content) {
    const from = (folder: string, group: Program["group"], { name, title, source }: Example): Program => ({
      name: `${folder}/${name}`,
      title,
      group,
      original: source,
    });
    this.#store = store;
    this.own = { name: "program", title: "My program", group: "Yours", original: content.welcome };
    this.#builtIn = [
      ...content.examples.map((example) => from("example", "Examples", example)),
      ...content.exercises.map((exercise) => ({ ...from("exercise", "Exercises", exercise), exercise })),
    ];
  }

  #linked(number: number, original: string): Program {
    return { name: LINKED + String(number), title: `From a link (${number})`, group: "Yours", original };
  }

  #storedLinks(): Program[] {
    const numbers = this.#store
      .names()
      .flatMap((name) => /^link\/(\d+)\/original$/.exec(name)?.[1] ?? [])
      .map(Number);
    return numbers
      .sort((a, b) => a - b)
      .flatMap((number) => {
        const original = this.#store.read(`${LINKED}${number}${ORIGINAL}`);
        return original === undefined ? [] : this.#linked(number, original);
      });
  }

  get programs(): Program[] {
    return [this.own, ...this.#storedLinks(), ...(this.#visiting ? [this.#visiting] : []), ...this.#builtIn];
  }

  find(name: string | undefined): Program | undefined {
    return this.programs.find((program) => program.name === name);
  }

  /** Nothing of it is stored until it is edited. */
  receive(text: string): Program {
    const known = this.#storedLinks().find(({ original }) => original === text);
    this.#visiting = known ? undefined : { name: "link", title: "From a link", group: "Yours", original: text };
    return known ?? this.#visiting!;
  }

  textOf(program: Program): string {
    return this.#store.read(program.name) ?? program.original;
  }

  /** Gives false if it will not survive a reload. A program from a link gets its lasting name here. */
  save(program: Program, text: string): boolean {
    if (program === this.#visiting) {
      const taken = this.#store.names();
      let number = 1;
      while (taken.includes(`${LINKED}${number}${ORIGINAL}`) || taken.includes(LINKED + String(number))) number++;
      Object.assign(program, this.#linked(number, program.original));
      this.#visiting = undefined;
    }
    const hasOriginal =
      !program.name.startsWith(LINKED) || this.#store.write(program.name + ORIGINAL, program.original);
    return this.#store.write(program.name, text) && hasOriginal;
  }
}
