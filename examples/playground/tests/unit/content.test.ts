import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import { lexer } from "marked";

import { readContent, toProse } from "../../tools/content";
import { SOURCE } from "../../tools/paths";

test("the exercises are the course's that are programs", () => {
  assert.deepEqual(
    readContent().exercises.map(({ name }) => name),
    ["multiplication", "scanner", "parser", "folder", "liveness", "registers"],
  );
});

test("each example that the page names exists", () => {
  const named = [...readFileSync(`${SOURCE}/page/index.html`, "utf8").matchAll(/data-example="(\w+)"/g)].map(
    ([, name]) => name,
  );
  assert.equal(readContent().examples.filter(({ name }) => named.includes(name)).length, 3);
});

test("a brief's text stays text, and markup in it is refused", () => {
  assert.deepEqual(toProse(lexer("Is `a < b` & [c](d.md)?")), [["p", "Is ", ["code", "a < b"], " & ", "c", "?"]]);
  assert.throws(() => toProse(lexer("<script>x</script>")), /cannot show/);
});
