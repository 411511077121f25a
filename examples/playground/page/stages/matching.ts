// The stages know nothing of each other. Each part only knows the source that it stands for, and that ties them.
import type { Span } from "../source";

function contains(outer: Span, inner: Span): boolean {
  // An empty token, such as a DEDENT, stands at the start of what follows it and is no part of that.
  if (inner.from === inner.to && outer.from < outer.to) return outer.from < inner.from && inner.to < outer.to;
  return outer.from <= inner.from && inner.to <= outer.to;
}

/**
 * Which parts match what is pointed at. For each span of that, they are the parts inside it or, if there are none, the
 * smallest that lie around it: the token `+` matches the whole BinOp.
 */
export function findMatches(parts: readonly Span[][], pointed: readonly Span[]): number[] {
  const found = new Set<number>();
  for (const target of pointed) {
    const inside: number[] = [];
    let around: number[] = [];
    let smallest = Infinity;
    parts.forEach((spans, index) => {
      for (const span of spans) {
        const size = span.to - span.from;
        if (contains(target, span)) inside.push(index);
        if (!contains(span, target) || size > smallest) continue;
        if (size < smallest) around = [];
        smallest = size;
        around.push(index);
      }
    });
    for (const index of inside.length > 0 ? inside : around) found.add(index);
  }
  return [...found].sort((a, b) => a - b);
}

/** The token at an offset. A caret at the end of one counts as in it. */
export function tokenAt(tokens: readonly Span[], offset: number): Span | undefined {
  return tokens.find(({ from, to }) => from <= offset && offset < to) ?? tokens.find(({ to }) => to === offset);
}
