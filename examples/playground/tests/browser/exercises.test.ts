import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { readContent } from "../../tools/content";
import { COURSE } from "../../tools/paths";
import { visit } from "./support";

async function grade(visitor, source) {
  if (source !== undefined) await visitor.write(source);
  await visitor.click("Grade");
  await visitor.sees("#score:is(.good, .bad)", /./);
  return visitor.text("#score");
}

visit("each starter fails, and each solution passes and is remembered", async (visitor) => {
  const { exercises } = readContent();
  await visitor.click("Exercises", "tab");
  for (const { name, title, cases } of exercises) {
    await visitor.page.locator("#exercises .card", { hasText: title }).click();
    await visitor.sees("#exercises .prose", "YOUR_FILE");
    assert.match(await grade(visitor), /^Passed \d+ of/, name);
    const solution = readFileSync(`${COURSE}/solutions/${name}.py`, "utf8");
    assert.equal(await grade(visitor, solution), `Passed all ${cases.split("----\n").length} cases.`);
    await visitor.click("All exercises");
  }
  await visitor.page.reload();
  assert.match(await grade(visitor), /^Passed all/);
  await visitor.click("All exercises");
  assert.equal(await visitor.page.locator(".card .good").count(), exercises.length);
});

visit("a failure shows the first difference, and the program can be run on that case", async (visitor) => {
  await visitor.page.selectOption("#programs", "exercise/multiplication");
  await grade(visitor);
  assert.equal(await visitor.text(".mistake"), "at product[0]\n  expected 3\n  found    63");
  await visitor.click("Run on this case");
  assert.equal(await visitor.settle(), "The input is that of case 2.[63, 56, 49]\n");
});

visit("a submission that misbehaves fails, and no more", async (visitor) => {
  await visitor.page.selectOption("#programs", "exercise/scanner");
  for (const [source, mistake] of [
    ["while True: pass", /did not finish in 5 seconds/],
    ["while True: print('x' * 999)", /printed more than 1 MB/],
    ["x = [0] * 10**9", /MemoryError/],
    ["def (", /SyntaxError/],
    ["print('[' * 10**5)", /not JSON/],
    ["import _playground", /ModuleNotFoundError/],
  ]) {
    assert.equal(await grade(visitor, source), "Passed 0 of 8 cases.");
    assert.match(await visitor.text(".mistake"), mistake);
  }
});
