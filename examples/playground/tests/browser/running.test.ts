import assert from "node:assert/strict";

import { readContent } from "../../tools/content";
import { visit } from "./support";

visit("every example runs", async (visitor) => {
  const endings = {
    factorial: /^21! = 51090942171709440000$/m,
    small_ints: /^True False True\n$/,
    counting: /^done\n$/,
    cycle: /^done\n$/,
    closure: /^1023\n$/,
    generator: /^0 1 1 2 3 5 8 13 21 $/,
    linked_list: /^c\n$/,
    errors: /^\[12, None, 30\]\nTraceback.*TypeError/s,
    guess: /^Your guess, 1 to 100: $/,
    mersenne: /2\^2281 - 1 is prime \(length 687\)\n$/,
  };
  assert.equal(await visitor.run(), "4\n");
  for (const { name } of readContent().examples) {
    await visitor.page.selectOption("#programs", `example/${name}`);
    assert.match(await visitor.run(), endings[name]);
  }
});

visit("a program ends as it does under the command", async (visitor) => {
  assert.equal(
    await visitor.run("import atexit, sys\natexit.register(print, 'last')\nprint(__name__)\nsys.exit(3)"),
    "__main__\nlast\n",
  );
  assert.equal(await visitor.text("#status"), "Exited with status 3");
  assert.equal(
    await visitor.run("import sys\nfor byte in 'é😀'.encode(): sys.stdout.buffer.write(bytes([byte]))"),
    "é😀",
  );
  assert.match(await visitor.run("open('notes.txt')"), /PermissionError/);
});

visit("errors are marked where they are", async (visitor) => {
  await visitor.write("é = '😀' + )\nx = 1\nfor 2 in x: pass\n");
  await visitor.sees("#problems", "Line 1: SyntaxError: unmatched ')' (and 1 more)");
  assert.deepEqual(await visitor.texts(".cm-lintRange-error"), [")", "2"]);
  await visitor.write("x = '\\d'");
  await visitor.sees("#problems .warning", "Line 1: SyntaxWarning: invalid escape sequence");

  assert.match(await visitor.run("def f(é):\n    return 'é', é // 0\nf(1)"), /line 2, in f.*ZeroDivisionError/s);
  await visitor.sees("#problems", "Line 2: ZeroDivisionError");
  assert.equal((await visitor.texts(".cm-lintRange-error")).join(""), "é // 0");
  await visitor.write("pass");
  await visitor.page.waitForSelector(".cm-lintRange-error", { state: "detached" });
});

visit("input comes line by line, and the program never notices that it was run again", async (visitor) => {
  const source = `import os, random, time
time.sleep(0.05)
facts = random.random(), os.urandom(4), time.time(), time.perf_counter(), hash("a"), id(object()), {*"abcdef"}
print(facts)
while (line := input("? ")) != "stop":
    print(line.upper(), facts)
input()`;
  const [facts] = (await visitor.run(source)).split("\n");
  await visitor.answer("é");
  await visitor.answer("");
  assert.equal(await visitor.answer("stop"), `${facts}\n? é\nÉ ${facts}\n? \n ${facts}\n? stop\n`);
  await visitor.click("End");
  assert.match(await visitor.settle(), /EOFError/);
  assert.notEqual((await visitor.run()).split("\n")[0], facts);
  await visitor.click("Stop");
  assert.equal(await visitor.text("#status"), "Stopped");
  assert.equal(await visitor.page.isVisible("#input"), false);
});

visit("lines that are pasted into the input stay lines", async (visitor) => {
  await visitor.run("print([input(), input()])");
  await visitor.paste("one\r\ntwo");
  assert.equal(await visitor.settle(), "one\ntwo\n['one', 'two']\n");
});

visit("waiting for input runs no handler and no finalizer", async (visitor) => {
  const source =
    "class A:\n  def __del__(self): print('del')\na = A()\ntry: input()\nexcept BaseException: print('except')\nfinally: print('finally')";
  assert.equal(await visitor.run(source), "");
  assert.equal(await visitor.answer("x"), "x\nfinally\ndel\n");
});

visit("an endless loop leaves the page alive, and Stop ends it", async (visitor) => {
  await visitor.write("print('before')\nwhile True: pass");
  await visitor.click("Run");
  await visitor.sees("#output", "before");
  await visitor.write("meanwhile = 1");
  await visitor.sees("#tokens", "meanwhile");
  await visitor.click("Stop");
  await visitor.sees("#status", "Stopped");
  assert.equal(await visitor.run("print(6 * 7)"), "42\n");
});

visit(
  "a run that nobody stops ends at the limit on time",
  async (visitor) => {
    await visitor.write("print('begun')\nwhile True: pass");
    await visitor.click("Run");
    await visitor.sees("#output", "begun");
    await visitor.page.clock.fastForward(60_000);
    await visitor.sees("#output", "Stopped at the limit of 60 seconds.");
  },
  { prepare: ({ page }) => page.clock.install() },
);

visit("a huge allocation is a MemoryError", async (visitor) => {
  for (const source of [
    "[0] * 10**10",
    "'x' * 2**30",
    "2 ** 2**40",
    "bytes(2**32 + 5)",
    "a = []\nwhile True: a.append(bytearray(10**5))",
  ]) {
    assert.match(await visitor.run(source), /MemoryError\n$/, source);
  }
});

visit("deep recursion and deep nesting are errors that a program can catch", async (visitor) => {
  const source = `import collections, functools, json, re, sys
def nest(wrap):
    value = ()
    for _ in range(10_000): value = wrap(value)
    return value
def plain(): plain()
class Endless:
    def __repr__(self): return repr(self)
    def __getattr__(self, name): return getattr(self, name)
    def __init__(self, again=False): again and Endless(*[again], **{})
    def __lt__(self, other): return sorted([self, other])
@functools.cache
def cached(n): return n and cached(n - 1) + 1
def delegate(): yield from map(int, delegate())
def execute(): exec("execute()")
lists, tuples, dicts = nest(lambda x: [x]), nest(lambda x: (x,)), nest(lambda x: {"k": x})
attempts = [plain, execute, lambda: repr(Endless()), lambda: Endless().x, lambda: Endless(True), lambda: Endless() < Endless(),
    lambda: cached(10**6), lambda: list(delegate()), lambda: repr(lists), lambda: repr(dicts), lambda: hash(tuples),
    lambda: lists == nest(lambda x: [x]), lambda: dicts == nest(lambda x: {"k": x}), lambda: tuples < nest(lambda x: (x,)),
    lambda: json.dumps(lists), lambda: json.dumps(dicts), lambda: json.loads("[" * 10**5), lambda: repr(tuples),
    lambda: repr(nest(lambda x: frozenset([x]))), lambda: nest(lambda x: collections.deque([x])) == nest(lambda x: collections.deque([x])),
    lambda: isinstance(1, tuples), lambda: issubclass(int, tuples), lambda: next(nest(lambda x: map(int, x))),
    lambda: next(nest(enumerate)), lambda: next(nest(zip)), lambda: re.compile("(" * 10**5)]
for limit in 1000, 100_000:
    sys.setrecursionlimit(limit)
    for number, attempt in enumerate(attempts):
        try: print(number, "gave", type(attempt()))
        except RecursionError: pass
print(cached(200), eval("1" + " + abs(1)" * 200), len(repr(eval("[" * 190 + "]" * 190))))`;
  assert.equal(await visitor.run(source), "200 201 380\n");
});

visit("huge output is cut, and keeps its end", async (visitor) => {
  const output = await visitor.run("for n in range(10**5): print(n)\nprint('x' * 10**7)\n1 / 0");
  assert.ok(output.length < 110_000);
  assert.match(output, /^0\n1\n.*is cut here.*characters left out.*xxx\nTraceback.*ZeroDivisionError/s);
});

visit("a trap, or a worker that dies, is explained, and the next run has a fresh one", async (visitor, faults) => {
  const runner = async () => (await visitor.run("print(1)"), visitor.page.workers().at(-1));
  await (
    await runner()
  ).evaluate(() => {
    TextDecoder.prototype.decode = () => {
      throw new WebAssembly.RuntimeError("unreachable");
    };
  });
  assert.equal(await visitor.run(), "The interpreter failed (RuntimeError: unreachable). A fresh one is ready.");
  await (
    await runner()
  ).evaluate(() => {
    self.postMessage = () => {};
    addEventListener("message", () => {
      throw new Error("dying");
    });
  });
  assert.equal(await visitor.run(), "The interpreter's worker died. A fresh one is ready.");
  assert.equal(await visitor.run(), "1\n");
  faults.splice(0, Infinity, ...faults.filter((fault) => !fault.includes("dying")));
});
