// The four stages that are lists.
import type { Analysis, Cut, FunctionCode, Range } from "../../worker/protocol";
import { type Child, count, element, indented } from "../dom";
import type { Source } from "../source";
import type { Contents, Part } from "./panel";

// Past this, an outline would leave no room for its text.
const DEEPEST_INDENT = 40;

export function partOf(source: Source, made: HTMLElement, ...ranges: (Range | null)[]): Part {
  return { element: made, spans: ranges.flatMap((range) => (range ? source.span(range) : [])) };
}

function cutNote(shown: number, total: number, noun: string): string | undefined {
  return shown < total ? `Cut: these are the first ${shown.toLocaleString("en")} of ${count(total, noun)}.` : undefined;
}

function listOf(parts: Part[], total: number, noun: string): Contents {
  const body = parts.map((part) => part.element);
  return { body, parts, summary: count(total, noun), note: cutNote(parts.length, total, noun) };
}

function row(depth: number, ...children: Child[]): HTMLElement {
  return indented(element("div", "row", element("span", {}, ...children)), Math.min(depth, DEEPEST_INDENT));
}

export function tokenListing(source: Source, { rows, total }: Analysis["tokens"]): Contents {
  const parts = rows.map(({ kind, text, range }) => {
    const place = element("span", "place", `${range[0]}:${range[1]}`);
    return partOf(source, row(0, place, element("span", "kind", kind), element("span", `token-${kind}`, text)), range);
  });
  return listOf(parts, total, "token");
}

export function treeListing(source: Source, { rows, total }: NonNullable<Analysis["tree"]>): Contents {
  const parts = rows.map(({ depth, field, type, text, range }) => {
    const made = row(depth, field && element("span", "faint", `${field} `), element("b", {}, type), text && ` ${text}`);
    return partOf(source, made, range);
  });
  return listOf(parts, total, "node");
}

export function symbolListing(source: Source, { rows, total }: NonNullable<Analysis["symbols"]>): Contents {
  const parts = rows.map((entry) => {
    if ("scope" in entry) return partOf(source, row(entry.depth, element("b", {}, entry.scope)), entry.range);
    const made = row(
      entry.depth + 1,
      element("span", "name", entry.name),
      element("span", `home ${entry.home}`, entry.home),
      element("span", "faint", entry.flags.join(" ")),
    );
    return partOf(source, made, ...entry.ranges);
  });
  const scopes = rows.filter((entry) => "scope" in entry).length;
  return { ...listOf(parts, total, "row"), summary: parts.length < total ? "" : count(scopes, "scope") };
}

export function instructionRow(index: number, text: string): HTMLElement {
  const [, opcode, operands] = /^(\S*)(.*)$/s.exec(text) ?? [];
  return row(0, element("span", "index", String(index)), element("b", {}, opcode), operands);
}

export function functionHeading({ name, registers }: FunctionCode): HTMLElement {
  return element("div", "heading", name, element("span", "faint", ` ${count(registers, "register")}`));
}

export function bytecodeListing(source: Source, { rows, total }: Cut<FunctionCode>): Contents {
  const body: HTMLElement[] = [];
  const parts: Part[] = [];
  for (const code of rows) {
    const own = code.instructions.map(({ text, range }, index) => partOf(source, instructionRow(index, text), range));
    body.push(functionHeading(code), ...own.map((part) => part.element));
    parts.push(...own);
  }
  return { ...listOf(parts, total, "instruction"), body };
}
