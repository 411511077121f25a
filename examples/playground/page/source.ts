// Places in the program. The runtime counts UTF-8 bytes, a SyntaxError counts characters, and the editor counts UTF-16.
import type { Problem, Range } from "../worker/protocol";

/** Offsets in the editor's text. */
export interface Span {
  from: number;
  to: number;
}

function utf8Size(character: string): number {
  const code = character.codePointAt(0) ?? 0;
  return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

export class Source {
  readonly text: string;
  readonly #lines: { start: number; text: string; isAscii: boolean }[] = [];

  constructor(text: string) {
    this.text = text;
    let start = 0;
    for (const line of text.split("\n")) {
      this.#lines.push({ start, text: line, isAscii: !/[\u0080-\uffff]/.test(line) });
      start += line.length + 1;
    }
  }

  lineText(line: number): string {
    return this.#lines[line - 1]?.text ?? "";
  }

  #offset(lineNumber: number, column: number, sizeOf: (character: string) => number): number {
    const line = this.#lines[Math.max(lineNumber, 1) - 1];
    if (!line) return this.text.length;
    if (line.isAscii) return line.start + Math.min(Math.max(column, 0), line.text.length);
    let offset = line.start;
    for (const character of line.text) {
      if ((column -= sizeOf(character)) < 0) break;
      offset += character.length;
    }
    return offset;
  }

  span([line, column, endLine, endColumn]: Range): Span {
    return { from: this.#offset(line, column, utf8Size), to: this.#offset(endLine, endColumn, utf8Size) };
  }

  /** The part of a range that is on its first line, which for a compound statement is its header. */
  headOf([line, column, endLine, endColumn]: Range): Span {
    return this.span([line, column, line, endLine === line ? endColumn : Infinity]);
  }

  spanOfProblem({ line, offset, endLine, endOffset }: Problem): Span {
    if (offset === null) return this.span([line, Math.max(this.lineText(line).search(/\S/), 0), line, Infinity]);
    const from = this.#offset(line, offset - 1, () => 1);
    const to = this.#offset(endLine, (endOffset ?? 0) - 1, () => 1);
    return { from, to: to > from ? to : this.#offset(line, offset, () => 1) };
  }
}
