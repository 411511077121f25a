import assert from "node:assert/strict";

import { visit } from "./support";

const tidy = (texts) => texts.map((text) => text.replace(/^[\d:]+/, ""));

async function lit(visitor) {
  const found = { source: (await visitor.texts("#editor .pointed")).join("") };
  for (const name of ["tokens", "tree", "symbols", "bytecode", "flow"])
    found[name] = tidy(await visitor.texts(`#${name} .lit`));
  return found;
}

const REMAINDER = {
  source: "a % b",
  tokens: ["NAMEa", "OP%", "NAMEb"],
  tree: ["elts[1] BinOp op: Mod", "left Name id: a", "right Name id: b"],
  symbols: ["aregisterparameter bound used", "bregisterparameter bound used"],
  bytecode: ["Binary % r3 r0 r1"],
  flow: ["Binary % r3 r0 r1"],
};

visit("pointing at any stage lights the source and the other stages", async (visitor) => {
  for (const [name, text] of [
    ["tree", "BinOp op: Mod"],
    ["bytecode", "Binary %"],
    ["flow", "Binary %"],
  ]) {
    await visitor.page.hover("h1");
    assert.equal((await lit(visitor)).source, "");
    await visitor.page.locator(`#${name} .row`, { hasText: text }).hover();
    assert.deepEqual(await lit(visitor), REMAINDER);
  }
  const operator = { ...REMAINDER, source: "%", tokens: ["OP%"], tree: [REMAINDER.tree[0]], symbols: ["function gcd"] };
  await visitor.page.locator("#tokens .row", { hasText: "%" }).hover();
  assert.deepEqual(await lit(visitor), operator);
  await visitor.page.hover("h1");
  await visitor.page.locator(".cm-line span", { hasText: "%" }).hover();
  assert.deepEqual(await lit(visitor), operator);
});

visit("a symbol lights the names that mean it, and no others", async (visitor) => {
  await visitor.write("import os as x\ndef f(x=x, *y: x):\n    return [x for x in x], 'é', x\nclass C: x = 1\n");
  await visitor.sees("#symbols", "class C");
  const places = [];
  for (const row of await visitor.page.locator("#symbols .row:has(.name:text-is('x'))").all()) {
    await row.hover();
    places.push((await visitor.texts("#tokens .lit .place")).join(" "));
  }
  assert.deepEqual(places, ["1:13 2:8 2:15", "2:6 3:23 3:33", "3:12 3:18", "4:9"]);
});

visit("the stages follow typing, and wait while there is an error", async (visitor) => {
  await visitor.write("try: x\nexcept E: y");
  await visitor.sees("#tree", "ExceptHandler");
  assert.ok((await visitor.page.locator("#flow .arrow.except").count()) > 0);
  await visitor.page.keyboard.type(" +");
  await visitor.sees("#tree .note", "error on line 2");
  await visitor.sees("#tokens .row", "+");
  await visitor.page.keyboard.type(" zebra");
  for (const name of ["tokens", "tree", "symbols", "bytecode", "flow"])
    await visitor.sees(`#${name} .parts:not(.stale)`, "zebra");
});

visit("the keys move through a stage, and Enter goes to the source", async (visitor) => {
  await visitor.page.focus("#tokens .parts");
  await visitor.page.keyboard.press("ArrowDown");
  await visitor.page.keyboard.press("ArrowDown");
  assert.deepEqual((await lit(visitor)).symbols, ["gcdnamespacebound used"]);
  await visitor.page.keyboard.press("Enter");
  await visitor.page.keyboard.type("my_");
  assert.match(await visitor.program(), /def my_gcd/);
});

visit("huge and deep programs are cut, with a note", async (visitor) => {
  await visitor.write("if x: y = [1, 2]\n".repeat(3000));
  for (const name of ["tokens", "tree", "bytecode", "flow"]) await visitor.sees(`#${name} .note`, "Cut:");
  assert.equal(await visitor.page.locator("#tree .row").count(), 2000);
  await visitor.write(`deep = ${"x + ".repeat(300)}x`);
  await visitor.sees("#tree .summary", "604 nodes");
  await visitor.write(`if x: pass\n${"elif x: pass\n".repeat(9000)}`);
  await visitor.sees("#tree .note", "too deep to show");
  await visitor.write(`x = ${"(".repeat(5000)}`);
  await visitor.sees("#problems", "too many nested parentheses");
  await visitor.write(`print(len("${"x".repeat(300_000)}"))`);
  await visitor.sees("#tree .note", "Run still works");
  assert.equal(await visitor.run(), "300000\n");
});
