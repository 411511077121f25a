// Which program is in the editor: the menu of programs, Reset, Share, links that are opened, and saving.
import { button, byId, element } from "../dom";
import { dismissNotice, showNotice } from "../controls";
import type { Editor } from "../editor";
import { decodeLink, encodeLink } from "./link";
import type { Program, Shelf } from "./shelf";
import { nameOfKey, type Store } from "./storage";

const OPEN_PROGRAM = "open";

function download(filename: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain" }));
  element("a", { href, download: filename }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class Desk {
  readonly #store: Store;
  readonly #shelf: Shelf;
  readonly #editor: Editor;
  readonly #onOpen: (program: Program) => void;
  readonly #menu = byId("programs", "select");
  readonly #resetButton = byId("reset", "button");
  #program: Program;

  constructor(store: Store, shelf: Shelf, editor: Editor, onOpen: (program: Program) => void) {
    this.#store = store;
    this.#shelf = shelf;
    this.#editor = editor;
    this.#onOpen = onOpen;
    this.#program = shelf.find(store.read(OPEN_PROGRAM)) ?? shelf.own;
    this.#menu.addEventListener("change", () => this.choose(this.#menu.value));
    this.#resetButton.addEventListener("click", () => this.#reset());
    byId("share", "button").addEventListener("click", () => void this.#share());
    byId("download", "button").addEventListener("click", () => this.#download());
    addEventListener("hashchange", () => void this.#followLink());
    // Another tab has edited this program. Its text replaces ours as an edit, which can be undone.
    addEventListener("storage", ({ key }) => {
      const text = nameOfKey(key) === this.#program.name ? store.read(this.#program.name) : undefined;
      if (text !== undefined && text !== editor.text) editor.replace(text);
    });
  }

  async start(): Promise<void> {
    if (!(await this.#followLink())) this.#open(this.#program);
    const unreadable = this.#store.unreadable();
    if (unreadable.length === 0) return;
    const text = unreadable.map(([key, value]) => `${key}\n${value}\n`).join("\n");
    showNotice(
      "unreadable",
      "Some stored work is damaged, or is from a later version. It has been left as it is. ",
      button("link", () => download("stored-work.txt", text), "Download it"),
    );
  }

  choose(name: string): void {
    const program = this.#shelf.find(name);
    if (!program) return;
    history.replaceState(null, "", location.pathname + location.search);
    dismissNotice("link");
    this.#store.write(OPEN_PROGRAM, name);
    this.#open(program);
  }

  save(): void {
    const { name } = this.#program;
    dismissNotice("reset");
    if (this.#shelf.save(this.#program, this.#editor.text)) {
      dismissNotice("unsaved");
    } else if (!document.getElementById("notice-unsaved")) {
      showNotice(
        "unsaved",
        "This browser's storage is full or turned off, so your changes will be lost on a reload. ",
        button("link", () => this.#download(), "Download the program"),
      );
    }
    if (name !== this.#program.name) this.#fillMenu();
    this.#resetButton.disabled = this.#editor.text === this.#program.original;
  }

  #open(program: Program): void {
    this.#program = program;
    this.#editor.open(this.#shelf.textOf(program));
    this.#resetButton.disabled = this.#editor.text === program.original;
    this.#fillMenu();
    dismissNotice("reset");
    this.#onOpen(program);
  }

  #fillMenu(): void {
    const groups = new Map<string, HTMLElement>();
    for (const { name, title, group } of this.#shelf.programs) {
      if (!groups.has(group)) groups.set(group, element("optgroup", { label: group }));
      groups.get(group)?.append(element("option", { value: name }, title));
    }
    this.#menu.replaceChildren(...groups.values());
    this.#menu.value = this.#program.name;
  }

  #reset(): void {
    const { name } = this.#program;
    const edited = this.#editor.text;
    this.#editor.replace(this.#program.original);
    const undo = (): void => {
      if (this.#program.name === name) this.#editor.replace(edited);
    };
    showNotice("reset", "The program is as it was at first. ", button("link", undo, "Bring my changes back"));
    this.#menu.focus();
  }

  #download(): void {
    download(`${this.#program.name.replaceAll("/", "_")}.py`, this.#editor.text);
  }

  async #followLink(): Promise<boolean> {
    try {
      const text = await decodeLink(location.hash);
      if (text === undefined) return false;
      this.#open(this.#shelf.receive(text));
      const isEdited = this.#editor.text !== text;
      showNotice(
        "link",
        "This program came from a link, and has not been run. ",
        isEdited ? "It has the changes that you made; Reset takes them out." : "Your own is still under “My program”.",
      );
      return true;
    } catch (error) {
      showNotice("link", (error as Error).message);
      return false;
    }
  }

  async #share(): Promise<void> {
    try {
      const { href } = new URL(await encodeLink(this.#editor.text), location.href);
      const field = element("input", { type: "text", readonly: true, value: href, "aria-label": "Link" });
      // There is no clipboard on a page that was not served securely.
      const isCopied = await Promise.resolve()
        .then(() => navigator.clipboard.writeText(href))
        .then(
          () => true,
          () => false,
        );
      showNotice(
        "link",
        isCopied ? "Copied a link that carries the program:" : "This link carries the program:",
        field,
      );
      field.select();
    } catch (error) {
      showNotice("link", (error as Error).message);
    }
  }
}
