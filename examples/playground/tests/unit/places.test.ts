import assert from "node:assert/strict";
import { test } from "node:test";

import { Source } from "../../page/source";
import { findMatches, tokenAt } from "../../page/stages/matching";

const textOf = (source, { from, to }) => source.text.slice(from, to);
const span = (from, to) => ({ from, to });

test("a range counts UTF-8 bytes, and a syntax error counts characters", () => {
  const source = new Source('pass\né = "😀" + name\n');
  assert.equal(textOf(source, source.span([2, 14, 2, 18])), "name");
  assert.equal(textOf(source, source.span([2, 5, 2, 11])), '"😀"');
  assert.equal(textOf(source, source.spanOfProblem({ line: 2, offset: 11, endLine: 2, endOffset: 15 })), "name");
  assert.equal(textOf(source, source.spanOfProblem({ line: 2, offset: 9, endLine: 2, endOffset: -1 })), "+");
});

test("a place past the end stays inside the text", () => {
  const source = new Source("if x:\n  y");
  assert.deepEqual(source.span([2, 3, 9, 0]), span(9, 9));
  assert.equal(textOf(source, source.headOf([1, 0, 2, 3])), "if x:");
  assert.equal(textOf(source, source.spanOfProblem({ line: 2, offset: null })), "y");
});

test("the parts inside what is pointed at match, or else the smallest around it", () => {
  // f(a + b): the call, f, the sum, a, b, and a part with no text.
  const parts = [[span(0, 8)], [span(0, 1)], [span(2, 7)], [span(2, 3)], [span(6, 7)], []];
  assert.deepEqual(findMatches(parts, [span(2, 7)]), [2, 3, 4]);
  assert.deepEqual(findMatches(parts, [span(4, 5)]), [2]);
  assert.deepEqual(findMatches(parts, [span(0, 1), span(6, 7)]), [1, 4]);
  assert.deepEqual(findMatches(parts, []), []);
});

test("a DEDENT is no part of the name that follows it", () => {
  assert.deepEqual(findMatches([[span(4, 4)], [span(4, 9)]], [span(4, 9)]), [1]);
});

test("a caret between two tokens is in the second, and at the end of one is in it", () => {
  const tokens = [span(0, 2), span(2, 3), span(5, 6)];
  assert.deepEqual(
    [2, 3, 4].map((offset) => tokenAt(tokens, offset)),
    [tokens[1], tokens[1], undefined],
  );
});
