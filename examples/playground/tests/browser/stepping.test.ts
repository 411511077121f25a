import assert from "node:assert/strict";

import { visit } from "./support";

/** Each object as "type value count", with its state if it is garbage or freed. */
function objects({ page }) {
  return page.$$eval("#heap .object", (boxes) =>
    boxes.map((box) =>
      [
        ...[".type", ".value", ".count"].map((part) => box.querySelector(part).textContent),
        ["garbage", "freed"].find((state) => box.classList.contains(state)),
      ]
        .filter(Boolean)
        .join(" "),
    ),
  );
}

async function stepTo(visitor, text) {
  while (!(await visitor.text("#story")).includes(text)) await visitor.click("Step forward");
  return objects(visitor);
}

async function stepExample(visitor, name) {
  await visitor.page.selectOption("#programs", `example/${name}`);
  await visitor.run(undefined, "Step");
}

visit("two 3s are one object, and two computed 257s are two", async (visitor) => {
  await stepExample(visitor, "small_ints");
  const found = await stepTo(visitor, "print(");
  assert.deepEqual(
    found.map((each) => each.replace(/^(int (3|256)) \d+/, "$1")),
    ["int 3", "int 256", "int 257 1", "int 257 1"],
  );
  assert.deepEqual(await visitor.texts("#heap .tag"), ["cached", "cached"]);
  assert.equal(await visitor.page.locator("#heap .arrow").count(), 5);
});

visit("the counts are those that a program sees when nobody is watching", async (visitor) => {
  const source =
    "import sys\nb = 3; c = 3\nitems = [[], 'text']\nitems += items\nprint(*(sys.getrefcount(x) - 2 for x in (b, *items[:2])))";
  const unwatched = await visitor.run(source);
  assert.equal(await visitor.run(source, "Step"), "");
  await visitor.click("Last step");
  assert.equal(await visitor.text("#output"), unwatched);

  await visitor.run("import sys\nb = 3; c = 3\nprint(sys.getrefcount(b) - 1)\nlast = None", "Step");
  const [, three] = await stepTo(visitor, "last = None");
  assert.equal(three, `int 3 ${(await visitor.text("#output")).trim()}`);
});

visit("a count falls to zero", async (visitor) => {
  await stepExample(visitor, "counting");
  for (const [line, count] of [
    ["del first", 3],
    ["second = None", 2],
    ["del shelf[0]", 1],
  ]) {
    assert.ok((await stepTo(visitor, line)).includes(`set ${count}`));
  }
  assert.ok((await stepTo(visitor, "The count fell to zero, which freed the set.")).includes("set 0 freed"));

  await visitor.run("n = 999\nx = n + 1\ny = str(x)\ndel x, y", "Step");
  assert.deepEqual((await stepTo(visitor, "ended")).slice(1), ["int 1000 0 freed", "str '1000' 0 freed"]);
});

visit("the collector frees a cycle", async (visitor) => {
  await stepExample(visitor, "cycle");
  assert.deepEqual((await stepTo(visitor, "del pong")).slice(1), ["list 2", "list 1"]);
  assert.deepEqual((await stepTo(visitor, "gc.collect()")).slice(1), ["list 1 garbage", "list 1 garbage"]);
  assert.deepEqual((await stepTo(visitor, "The collector freed the 2 list objects.")).slice(1), [
    "list 0 freed",
    "list 0 freed",
  ]);
});

visit("a cycle with finalizers is still the collector's to free", async (visitor) => {
  const source = `import gc
class Link:
    def __del__(self): print("del")
a = Link(); b = Link(); a.other = b; b.other = a
del a, b
gc.collect()`;
  await visitor.run(source, "Step");
  await visitor.click("Last step");
  assert.match(await visitor.text("#story"), /The collector freed the 2 Link objects/);
  assert.equal(await visitor.text("#output"), "del\ndel\n");
});

visit("what only the library holds is neither garbage nor freed", async (visitor) => {
  await visitor.run(
    "import sys\na = []\na.append(a)\nsys.kept = a\nb = (), int, len, 7, 'a', ..., (1, 2), []\nc, d, e, f, g, h, i, j = b\ndel b, j\ndel a, c, d, e, f, g, h, i",
    "Step",
  );
  assert.deepEqual((await stepTo(visitor, "ended")).slice(1), []);
});

visit("stepping back shows exactly what stepping forward did", async (visitor) => {
  await visitor.run(
    "import random\ndef f(n):\n    print(n)\n    return [random.random(), f(n - 1)] if n else {}\nx = f(2)\ndel x",
    "Step",
  );
  for (const stride of ["Line", "Instruction"]) {
    await visitor.click(stride, "radio");
    await visitor.click("Step forward");
    await visitor.page.keyboard.press("Home");
    const look = () =>
      visitor.page.$$eval("#heap, #story, #listing:not([hidden]), #output, .next-line", (all) =>
        all.map((each) => (each.id === "output" ? each.textContent : each.innerHTML)),
      );
    const seen = [];
    for (let left = Number(await visitor.page.getAttribute("#stepper [type=range]", "max")); left > 0; left--) {
      seen.push(await look());
      await visitor.page.keyboard.press("ArrowRight");
    }
    assert.ok(seen.length > (stride === "Line" ? 10 : 40));
    for (const expected of seen.reverse()) {
      await visitor.page.keyboard.press("ArrowLeft");
      assert.deepEqual(await look(), expected);
    }
  }
});

visit("by line it follows a loop, and by instruction it shows the registers", async (visitor) => {
  await visitor.run(undefined, "Step");
  const lines = [];
  while (!(await visitor.text("#story")).includes("ended")) {
    lines.push(Number(/line (\d+)/.exec(await visitor.text("#story"))[1]));
    await visitor.click("Step forward");
  }
  assert.deepEqual(lines, [2, 8, 3, 4, 3, 4, 3, 5, 8]);
  await visitor.click("First step");
  await visitor.click("Instruction", "radio");
  await stepTo(visitor, "Binary %");
  assert.equal((await visitor.texts(".next-part")).join(""), "a % b");
  assert.deepEqual(await visitor.texts("#heap .running .slot"), ["r0 a", "r1 b", "r2 ", "r3 empty"]);
});

visit("a recording waits for input, and goes on from there", async (visitor) => {
  await visitor.run("name = input('Who? ')\nprint('Hello,', name)", "Step");
  await stepTo(visitor, "waiting for input");
  await visitor.answer("Ada");
  assert.deepEqual(await stepTo(visitor, "print("), ["str 'Ada' 1"]);
  assert.equal(await visitor.text("#output"), "Who? Ada\n");
});

visit("endless, deep and huge programs are cut, with a note", async (visitor) => {
  await visitor.run(
    "big = [[n] for n in range(99)], list(range(10**6)), 'x' * 10**6, 7**9999\ntable = [[1.0 * a for a in range(12)] for _ in range(9)]\nwhile True: pass",
    "Step",
  );
  await visitor.click("Last step");
  assert.match(await visitor.text("#story"), /Cut: a recording holds 10,000 instructions.*more objects than are drawn/);
  assert.match(await visitor.text("#heap"), /and 999,988 more/);
  await visitor.run("def f(): f()\nf()", "Step");
  await visitor.click("Last step");
  assert.match(await visitor.text("#story"), /RecursionError/);
  await visitor.click("Step back");
  assert.match(await visitor.text("#heap"), /992 more/);
  await visitor.write("pass");
  assert.equal(await visitor.page.isVisible("#stepper"), false);
});

visit("every kind of object can be drawn, and looking calls no method", async (visitor) => {
  const source = `import collections, re
class Loud(list):
    __slots__ = ("tag", "__dict__")
    def __repr__(self): print("called")
    __len__ = __iter__ = __getattr__ = __repr__
def numbers(first): yield first
loud = Loud([1.5]); loud.tag = 2j; loud.extra = b"x"; vars(loud)
paused = numbers({(1, 2): {3}, "k": None}); next(paused)
others = collections.deque([range(4)]), iter([0]), re.compile("a"), KeyError(5), loud.append, slice(1), (lambda: loud)`;
  await visitor.run(source, "Step");
  await visitor.click("Last step");
  assert.equal(await visitor.text("#output"), "");
  const labels = await visitor.texts("#heap .object .slot");
  for (const label of ["tag", "__dict__", "'extra'", "r0 first", "key", "'k'None", "args"])
    assert.ok(labels.includes(label), label);
});
