import assert from "node:assert/strict";

import { visit } from "./support";

const RADICES = [2n ** 64n, 2n ** 30n, 2n ** 15n, 1000n];

async function choose({ page }, group, value) {
  await page.check(`input[name=${group}][value="${value}"]`);
  await page.waitForSelector("#integer-body[aria-busy=false]");
}

async function type(visitor, ...values) {
  for (const [index, value] of values.entries()) await visitor.page.locator("#operands input").nth(index).fill(value);
  await visitor.page.waitForFunction(() => document.getElementById("integer-body").ariaBusy === "false");
}

/** Every sentence of the lesson, and the numbers on its last sheet. */
async function play(visitor, radix = 1000n) {
  const sentences = await visitor.page.evaluate(() => {
    const forward = document.querySelector("#integers [aria-label='Step forward']");
    const found = [document.getElementById("sentence").textContent];
    while (forward.ariaDisabled !== "true") {
      forward.click();
      found.push(document.getElementById("sentence").textContent);
    }
    return found;
  });
  const rows = await visitor.page.$$eval(".paper .result", (all) =>
    all.map((row) => [...row.cells].map((cell) => cell.textContent)),
  );
  const results = rows.map(
    ([sign, ...cells]) =>
      (sign ? -1n : 1n) *
      cells
        .slice(0, -1)
        .filter(Boolean)
        .reduce((value, digit) => value * radix + BigInt(digit), 0n),
  );
  return { sentences, results };
}

visit("an int has a sign, digits in each radix, and bytes", async (visitor) => {
  await visitor.click("Integers", "tab");
  await type(visitor, "-(2**64 + 258)");
  for (const radix of RADICES) {
    await choose(visitor, "Radix", radix);
    const digits = await visitor.texts(".tile.digit b");
    assert.equal(
      digits.reduce((value, digit) => value * radix + BigInt(digit), 0n),
      2n ** 64n + 258n,
    );
    assert.ok(digits.every((digit) => BigInt(digit) < radix));
  }
  await visitor.sees(".memory", "references = 1");
  assert.equal(await visitor.text(".tile.sign b"), "−");
  assert.deepEqual(await visitor.texts(".memory :is(.word, .digit) .bytes"), [
    "feffffffffffffff",
    "0201000000000000",
    "0100000000000000",
  ]);
  for (const [expression, shown] of [
    ["256", "cached"],
    ["factorial(10000)", "more, cut"],
    ["1.5", "not an int"],
    ["1 +", "SyntaxError"],
    ["9**9**9**9", /MemoryError|Stopped/],
    ["print(1) or 77", "the value = 77"],
    ["", "Write an int"],
  ]) {
    await type(visitor, expression);
    await visitor.sees("#integer-body", shown);
  }
});

visit("each algorithm comes to the right answer in each radix", async (visitor) => {
  const answers = {
    addition: (a, b) => [a + b],
    subtraction: (a, b) => [a - b],
    schoolbook: (a, b) => [a * b],
    karatsuba: (a, b) => [a * b],
    division: (a, b) => [a / b, a % b],
  };
  const highlights = {
    addition: /carry 1/,
    subtraction: /borrow 1/,
    schoolbook: /carried/,
    karatsuba: /from 9 products/,
    division: /Add the divisor back/,
  };
  await visitor.click("Integers", "tab");
  for (const [topic, answer] of Object.entries(answers)) {
    await choose(visitor, "Topic", topic);
    for (const radix of RADICES) {
      await choose(visitor, "Radix", radix);
      const operands = await visitor.page.$$eval("#operands input", (fields) => fields.map((field) => field.value));
      const { sentences, results } = await play(visitor, radix);
      assert.deepEqual(results, answer(...operands.map(BigInt)));
      assert.match(sentences.join(" "), highlights[topic]);
    }
    for (const [a, b] of [
      [0n, 1n],
      [7n, 123456789n],
      [10n ** 30n - 1n, 999999n],
      [123456789012345n, 1001n],
      [10n ** 12n, 7n],
    ]) {
      await type(visitor, String(a), String(b));
      assert.deepEqual((await play(visitor)).results, answer(a, b), `${topic} of ${a} and ${b}`);
    }
  }
  for (const [a, b, refusal] of [
    ["1", "0", "ZeroDivisionError"],
    ["-1", "1", "no sign"],
    ["10**99", "1", "room for 16"],
  ]) {
    await type(visitor, a, b);
    await visitor.sees(".refusal", refusal);
  }
});

visit("PyLong_FromString reads a word, chunks or bits, and stops where the text is wrong", async (visitor) => {
  await visitor.click("Integers", "tab");
  await choose(visitor, "Topic", "from_string");
  const first = await play(visitor);
  assert.deepEqual(first.results, [-123456789012345678901234n]);
  assert.match(first.sentences.join(" "), /spaces.*sign.*12 × 10 \+ 3 = 123.*overflow.*Multiply by 10\^19/);
  for (const [text, base, value, words] of [
    ["0x_ffff_ffff_ffff_ffff_ff ", "0", 2n ** 72n - 1n, /prefix.*pack 16 figures.*pack 2 figures/],
    ["0o" + "7".repeat(43), "8", 8n ** 43n - 1n, /3 bits/],
    ["zz", "36", 1295n, /35 × 36 \+ 35/],
    ["0b1", "16", 177n, /below 16/],
    ["000", "0", 0n, /means 10/],
  ]) {
    await type(visitor, text, base);
    const { sentences, results } = await play(visitor);
    assert.deepEqual(results, [value]);
    assert.match(sentences.join(" "), words);
  }
  for (const [text, base, words] of [
    ["12_é", "10", /left at '_'.*ValueError/],
    ["012", "0", /cannot start with 0/],
    ["-", "10", /ends where/],
  ]) {
    await type(visitor, text, base);
    assert.match((await play(visitor)).sentences.at(-1), words);
  }
});
