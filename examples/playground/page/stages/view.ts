// The five stages side by side, and the source: pointing at any one of them lights up the rest.
import type { Analysis } from "../../worker/protocol";
import { byId } from "../dom";
import type { Editor } from "../editor";
import type { Source, Span } from "../source";
import { flowGraph } from "./flow";
import { bytecodeListing, symbolListing, tokenListing, treeListing } from "./listings";
import { tokenAt } from "./matching";
import { type Contents, Panel, type PanelListener } from "./panel";

type Stage = [name: string, title: string, draw: (source: Source, analysis: Analysis) => Contents | null];

const STAGES: Stage[] = [
  ["tokens", "Tokens", (source, { tokens }) => tokenListing(source, tokens)],
  ["tree", "Tree", (source, { tree }) => tree && treeListing(source, tree)],
  ["symbols", "Symbols", (source, { symbols }) => symbols && symbolListing(source, symbols)],
  ["bytecode", "Bytecode", (source, { functions }) => functions && bytecodeListing(source, functions)],
  ["flow", "Flow graph", (source, { functions }) => functions && flowGraph(source, functions)],
];

export class StagesView {
  readonly #section = byId("stages", "section");
  readonly #editor: Editor;
  readonly #panels: Panel[];
  #undrawn: [Source, Analysis] | undefined;
  #tokens: Span[] = [];
  #token: Span | undefined;
  // From an edit until its analysis, every span is out of date.
  #isCurrent = false;

  constructor(editor: Editor) {
    this.#editor = editor;
    const listener: PanelListener = {
      pointed: (spans, panel) => this.#point(spans, panel),
      chose: (span) => this.#isCurrent && editor.goTo(span),
    };
    this.#panels = STAGES.map(([name, title]) => new Panel(name, title, listener));
    this.#section.append(...this.#panels.map((panel) => panel.element));
  }

  clear(note?: string): void {
    this.outdate();
    for (const panel of this.#panels) panel.show({ body: [], parts: [], summary: note ? "" : "loading…", note });
  }

  outdate(): void {
    this.#isCurrent = false;
    this.#undrawn = undefined;
  }

  show(source: Source, analysis: Analysis): void {
    this.#undrawn = [source, analysis];
    this.refresh();
  }

  /** To be called when the tab is shown or hidden. Nothing is drawn while nobody can see it. */
  refresh(): void {
    if (this.#section.hidden) return this.#point([]);
    if (!this.#undrawn) return;
    const [source, analysis] = this.#undrawn;
    const line = analysis.problems.find((problem) => problem.isError)?.line;
    STAGES.forEach(([, , draw], index) => {
      const contents = draw(source, analysis);
      if (contents) this.#panels[index]?.show(contents);
      else if (line) this.#panels[index]?.showStale(`Waiting for the error on line ${line} to be mended.`);
      else this.#panels[index]?.show({ body: [], parts: [], summary: "", note: "Cut: it is too deep to show." });
    });
    this.#tokens = analysis.tokens.rows.filter(({ text }) => text).map(({ range }) => source.span(range));
    this.#undrawn = this.#token = undefined;
    this.#isCurrent = true;
    this.pointAtSource(this.#editor.caret);
  }

  pointAtSource(offset: number | null): void {
    const token = offset === null || this.#section.hidden ? undefined : tokenAt(this.#tokens, offset);
    if (token !== this.#token) this.#point(token ? [token] : []);
    this.#token = token;
  }

  #point(spans: Span[], origin?: Panel): void {
    if (!this.#isCurrent) return;
    this.#token = undefined;
    this.#editor.showPointed(spans, origin !== undefined);
    for (const panel of this.#panels) panel.highlight(spans, panel !== origin);
  }
}
