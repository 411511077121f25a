// CodeMirror, with what the rest of the page draws in it: problems, the part that is pointed at, and the next step.
import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, indentWithTab, isolateHistory } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  drawSelection,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

import type { Span } from "./source";

export interface EditorListener {
  /** Not called for open(). */
  edited(): void;
  /** With the pointer or the caret. */
  pointed(offset: number | null): void;
}

/** Decorations that last until they are replaced or the text changes. */
class Layer {
  readonly replace = StateEffect.define<DecorationSet>();
  readonly field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (current, transaction) =>
      transaction.effects.find((effect) => effect.is(this.replace))?.value ??
      (transaction.docChanged ? Decoration.none : current),
    provide: (field) => EditorView.decorations.from(field),
  });
}

export class Editor {
  readonly #view: EditorView;
  readonly #extensions: Extension;
  readonly #pointed = new Layer();
  readonly #step = new Layer();

  constructor(parent: Element, listener: EditorListener) {
    this.#extensions = [
      lintGutter(),
      lineNumbers(),
      highlightSpecialChars(),
      history(),
      drawSelection(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      pythonLanguage,
      indentUnit.of("    "),
      syntaxHighlighting(classHighlighter),
      keymap.of([
        ...closeBracketsKeymap,
        // The page runs the program on that key.
        ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
        indentWithTab,
      ]),
      this.#step.field,
      this.#pointed.field,
      EditorView.contentAttributes.of({ "aria-label": "Program", "aria-describedby": "editor-hint" }),
      EditorView.updateListener.of((update) => {
        if (update.docChanged) listener.edited();
        // The listener may change the editor, which is not allowed during an update.
        else if (update.selectionSet) queueMicrotask(() => listener.pointed(this.caret));
      }),
      EditorView.domEventHandlers({
        mousemove: (event) => listener.pointed(this.#characterAt(event)),
        mouseleave: () => listener.pointed(this.caret),
      }),
    ];
    this.#view = new EditorView({ parent });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Null unless the editor has the focus. */
  get caret(): number | null {
    return this.#view.hasFocus ? this.#view.state.selection.main.head : null;
  }

  #characterAt({ clientX: x, clientY: y }: MouseEvent): number | null {
    const offset = this.#view.posAtCoords({ x, y });
    const isUnder = (candidate: number): boolean => {
      const box = candidate >= 0 ? this.#view.coordsForChar(candidate) : null;
      return box !== null && box.left <= x && x <= box.right && box.top - 4 <= y && y <= box.bottom + 4;
    };
    return offset === null ? null : ([offset, offset - 1].find(isUnder) ?? null);
  }

  /** Another program, with a history of its own. */
  open(text: string): void {
    this.#view.setState(EditorState.create({ doc: text, extensions: this.#extensions }));
    this.#view.scrollDOM.scrollTo(0, 0);
  }

  /** An edit that can be undone. */
  replace(text: string): void {
    const changes = { from: 0, to: this.#view.state.doc.length, insert: text };
    this.#view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  goTo({ from }: Span): void {
    this.#view.dispatch({ selection: { anchor: from }, scrollIntoView: true });
    this.#view.focus();
  }

  showProblems(problems: Diagnostic[]): void {
    this.#view.dispatch(setDiagnostics(this.#view.state, problems));
  }

  showPointed(spans: Span[], scrolls: boolean): void {
    const marks = spans.filter(({ from, to }) => from < to);
    const mark = Decoration.mark({ class: "pointed" });
    this.#show(
      this.#pointed,
      Decoration.set(
        marks.map(({ from, to }) => mark.range(from, to)),
        true,
      ),
    );
    if (scrolls && spans[0]) this.#scrollTo(spans[0].from);
  }

  /** With `marksSpan` the span stands out from its line. */
  showStep(span: Span | null, marksSpan = false): void {
    if (!span) return this.#show(this.#step, Decoration.none);
    const decorations = [Decoration.line({ class: "next-line" }).range(this.#view.state.doc.lineAt(span.from).from)];
    if (marksSpan && span.from < span.to) {
      decorations.push(Decoration.mark({ class: "next-part" }).range(span.from, span.to));
    }
    this.#show(this.#step, Decoration.set(decorations, true));
    this.#scrollTo(span.from);
  }

  #show(layer: Layer, decorations: DecorationSet): void {
    this.#view.dispatch({ effects: layer.replace.of(decorations) });
  }

  // CodeMirror's own scrolling would move the page too.
  #scrollTo(offset: number): void {
    const { top, bottom } = this.#view.lineBlockAt(offset);
    const scroller = this.#view.scrollDOM;
    if (
      top < scroller.scrollTop ||
      bottom + this.#view.documentPadding.top > scroller.scrollTop + scroller.clientHeight
    ) {
      scroller.scrollTop = top - scroller.clientHeight / 3;
    }
  }
}
