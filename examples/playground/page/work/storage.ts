// What survives a reload. Each piece of work has a key of its own, so that two tabs, or a fault in one piece, cannot
// harm the rest:
//
//     longhand:NAME    {"version": 1, "text": "..."}
//
// A value that this release cannot read may be damaged, or may be a later release's. It stays where it is, and work
// under that name goes to the first of longhand:NAME~1, longhand:NAME~2, ... that is free or readable.

const PREFIX = "longhand:";
const VERSION = 1;

type Backing = Pick<Storage, "getItem" | "setItem" | "key" | "length">;

function parse(value: string): string | undefined {
  try {
    const { version, text } = JSON.parse(value) as { version?: unknown; text?: unknown };
    return version === VERSION && typeof text === "string" ? text : undefined;
  } catch {
    return undefined;
  }
}

/** The name that a key of the browser's stands for, if it is one of ours. */
export function nameOfKey(key: string | null): string | undefined {
  return key?.startsWith(PREFIX) ? key.slice(PREFIX.length).replace(/~\d+$/, "") : undefined;
}

export class Store {
  readonly #backing: Backing | undefined;
  // What could not be stored still lasts as long as the page.
  readonly #unsaved = new Map<string, string>();

  /** A browser that blocks storage throws when it is so much as asked for. */
  constructor(open: () => Backing) {
    try {
      this.#backing = open();
    } catch {
      this.#backing = undefined;
    }
  }

  #locate(name: string): { key: string; text: string | undefined } {
    for (let attempt = 0; ; attempt++) {
      const key = PREFIX + name + (attempt > 0 ? `~${attempt}` : "");
      const value = this.#backing?.getItem(key) ?? null;
      const text = value === null ? undefined : parse(value);
      if (value === null || text !== undefined) return { key, text };
    }
  }

  #keys(): string[] {
    const keys = Array.from({ length: this.#backing?.length ?? 0 }, (_, index) => this.#backing?.key(index) ?? "");
    return keys.filter((key) => key.startsWith(PREFIX)).sort();
  }

  read(name: string): string | undefined {
    return this.#unsaved.get(name) ?? this.#locate(name).text;
  }

  /** Gives false if it will not survive a reload. */
  write(name: string, text: string): boolean {
    const stored = this.#locate(name);
    this.#unsaved.set(name, text);
    try {
      // Writing back what another tab has just stored could undo that tab's next keystroke.
      if (text !== stored.text) this.#backing?.setItem(stored.key, JSON.stringify({ version: VERSION, text }));
    } catch {
      return false;
    }
    return this.#backing !== undefined && this.#unsaved.delete(name);
  }

  names(): string[] {
    return [...new Set([...this.#keys().flatMap((key) => nameOfKey(key) ?? []), ...this.#unsaved.keys()])];
  }

  /** The values that could not be read, by key. */
  unreadable(): [string, string][] {
    const entries = this.#keys().map((key): [string, string] => [key, this.#backing?.getItem(key) ?? ""]);
    return entries.filter(([, value]) => parse(value) === undefined);
  }
}
