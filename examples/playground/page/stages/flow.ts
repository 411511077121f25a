// The flow graph: a box for each basic block, laid out by Dagre.
import { graphlib, layout } from "@dagrejs/dagre";

import type { Cut, FunctionCode } from "../../worker/protocol";
import { classes, count, element, place, type Rectangle, shape } from "../dom";
import type { Source } from "../source";
import { functionHeading, instructionRow, partOf } from "./listings";
import type { Contents, Part } from "./panel";

// Layout runs on the page's own thread at each pause in typing, and its time grows faster than the graph.
const MOST_BLOCKS = 100;
// These agree with .block in stages.css.
const CHARACTER_WIDTH = 6.7;
const ROW_HEIGHT = 16;
const PADDING = 4;
const INDEX_WIDTH = 40;
const MOST_CHARACTERS = 26;

interface Point {
  x: number;
  y: number;
}

/** A curve that is drawn towards each inner point, and passes midway between them. */
function curveThrough(points: Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const next = points[index + 1];
      if (index === 0 || !next) return `${index === 0 ? "M" : "L"}${x} ${y}`;
      return `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}`;
    })
    .join("");
}

function drawFunction(source: Source, { instructions, blocks }: FunctionCode, parts: Part[]): HTMLElement {
  const graph = new graphlib.Graph();
  graph.setGraph({ nodesep: 20, ranksep: 26, edgesep: 14, marginx: 10, marginy: 6 });
  for (const { start, end, arrows } of blocks) {
    const longest = Math.max(...instructions.slice(start, end).map(({ text }) => text.length));
    graph.setNode(String(start), {
      width: INDEX_WIDTH + CHARACTER_WIDTH * Math.min(longest, MOST_CHARACTERS) + PADDING,
      height: ROW_HEIGHT * (end - start) + 2 * PADDING,
    });
    for (const [target] of arrows) graph.setEdge(String(start), String(target), {});
  }
  layout(graph);

  const { width, height } = graph.graph() as Rectangle;
  const lines = blocks.flatMap(({ start, arrows }) =>
    arrows.map(([target, how]) => {
      const { points } = graph.edge(String(start), String(target)) as { points: Point[] };
      return shape("path", { class: `arrow ${how}`, d: curveThrough(points) });
    }),
  );
  const boxes = blocks.map(({ start, end }) => {
    const own = instructions
      .slice(start, end)
      .map(({ text, range }, offset) => partOf(source, instructionRow(start + offset, text), range));
    parts.push(...own);
    const node = graph.node(String(start)) as Rectangle;
    const corner = { x: node.x - node.width / 2, y: node.y - node.height / 2 };
    const isDead = start > 0 && !blocks.some(({ arrows }) => arrows.some(([target]) => target === start));
    const attributes = { class: classes("block", isDead && "dead"), title: isDead && "Nothing leads to this block" };
    return place(element("div", attributes, ...own.map((part) => part.element)), { ...node, ...corner });
  });
  const drawing = element("div", "graph", shape("svg", { width, height, "aria-hidden": true }, ...lines), ...boxes);
  return place(drawing, { x: 0, y: 0, width, height });
}

export function flowGraph(source: Source, { rows, total }: Cut<FunctionCode>): Contents {
  const body: HTMLElement[] = [];
  const parts: Part[] = [];
  let blocks = 0;
  for (const code of rows) {
    if (code.blocks.length === 0 || blocks + code.blocks.length > MOST_BLOCKS) continue;
    blocks += code.blocks.length;
    body.push(element("div", "function", functionHeading(code), drawFunction(source, code, parts)));
  }
  const note =
    parts.length < total ? `Cut: there is room for ${MOST_BLOCKS} blocks, so some code is not drawn.` : undefined;
  return { body, parts, summary: count(blocks, "block"), note };
}
