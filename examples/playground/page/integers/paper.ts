// One step of a lesson, as runtime/python/paper.py laid it out.
import type { LessonStep, PaperRow } from "../../worker/protocol";
import { type Child, classes, element, indented } from "../dom";

export interface Measure {
  columns: number;
  /** In characters. */
  cellWidth: number;
}

/** What every step of the lesson fits, so that the columns stay where they are. */
export function measure(steps: LessonStep[]): Measure {
  let [columns, cellWidth] = [1, 1];
  for (const { cells } of steps.flatMap((step) => step.rows)) {
    columns = Math.max(columns, cells.length);
    cellWidth = Math.max(cellWidth, ...cells.map((cell) => cell.length));
  }
  return { columns, cellWidth };
}

function drawRow({ kind, sign, cells, lit, note }: PaperRow, columns: number): HTMLElement {
  if (kind === "rule") return element("tr", kind, element("td", { colspan: columns + 1 }), element("td", "remark"));
  const drawn = Array.from({ length: columns }, (_, column) =>
    element("td", classes("cell", lit.includes(column) && Boolean(cells[column]) && "lit"), cells[column]),
  );
  return element("tr", kind, element("td", "sign", sign), ...drawn.reverse(), element("td", "remark", note));
}

export function drawStep({ rows, calls, current, reading }: LessonStep, { columns, cellWidth }: Measure): Child[] {
  const table = element(
    "table",
    classes("paper", cellWidth > 10 && "wide"),
    element("tbody", {}, ...rows.map((row) => drawRow(row, columns))),
  );
  table.style.setProperty("--cell-width", `${cellWidth}ch`);
  const outline = calls?.map(({ depth, name, text, product }, index) =>
    indented(
      element(
        "div",
        classes("row", index === current && "current"),
        element(
          "span",
          {},
          element("span", "faint", `${name} `),
          text,
          product !== null && element("b", {}, ` = ${product}`),
        ),
      ),
      depth,
    ),
  );
  return [
    reading &&
      element("p", "reading", element("span", "faint", reading[0]), element("mark", {}, reading[1]), reading[2]),
    rows.length > 0 && element("div", "sheet", table),
    outline && element("div", "calls", element("h3", {}, "The recursion"), element("div", "parts", ...outline)),
  ];
}
