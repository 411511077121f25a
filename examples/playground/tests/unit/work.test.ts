import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";

import { decodeLink, encodeLink, MOST_BYTES } from "../../page/work/link";
import { Shelf } from "../../page/work/shelf";
import { Store } from "../../page/work/storage";

class FakeStorage extends Map<string, string> {
  isFull = false;
  get length() {
    return this.size;
  }
  key(index) {
    return [...this.keys()][index] ?? null;
  }
  getItem(key) {
    return this.get(key) ?? null;
  }
  setItem(key, value) {
    if (this.isFull) throw new Error("QuotaExceededError");
    this.set(key, value);
  }
}

const content = { welcome: "hello", examples: [{ name: "one", title: "One", source: "1" }], exercises: [] };

test("work that was stored as version 1 opens", () => {
  const store = new Store(() => new FakeStorage([["longhand:program", '{"version":1,"text":"print(\\"é\\")\\n"}']]));
  assert.equal(new Shelf(store, content).textOf(new Shelf(store, content).own), 'print("é")\n');
  assert.deepEqual(store.unreadable(), []);
});

for (const value of ['{"version":2,"text":"later"}', '{"version":1,"te', "null", '{"version":1,"text":5}', ""]) {
  test(`the stored value ${value} is neither used nor destroyed`, () => {
    const backing = new FakeStorage([
      ["longhand:program", value],
      ["another site's", "x"],
    ]);
    const store = new Store(() => backing);
    assert.equal(store.read("program"), undefined);
    assert.ok(store.write("program", "new"));
    assert.equal(new Store(() => backing).read("program"), "new");
    assert.deepEqual(store.unreadable(), [["longhand:program", value]]);
  });
}

test("with storage full or blocked, writing says so, and the work lasts as long as the page", () => {
  const full = Object.assign(new FakeStorage(), { isFull: true });
  for (const store of [new Store(() => full), new Store(() => assert.fail("SecurityError"))]) {
    assert.equal(store.write("program", "text"), false);
    assert.equal(store.read("program"), "text");
  }
});

test("a program from a link is stored only once it is edited, and apart from every other", () => {
  const backing = new FakeStorage();
  const shelf = new Shelf(new Store(() => backing), content);
  const first = shelf.receive("first");
  assert.equal(backing.size, 0);
  shelf.save(first, "first, edited");
  shelf.save(shelf.receive("second"), "second, edited");

  const later = new Shelf(new Store(() => backing), content);
  assert.deepEqual(
    later.programs.map((program) => later.textOf(program)),
    ["hello", "first, edited", "second, edited", "1"],
  );
  assert.equal(later.textOf(later.receive("first")), "first, edited");
});

test("a link carries any text", async () => {
  for (const text of ["", "print('😀 <b>')\n\tx\0", "x = 1\n".repeat(50_000)]) {
    const link = await encodeLink(text);
    assert.match(link, /^#program=1\.[\w-]+$/);
    assert.equal(await decodeLink(link), text);
  }
});

test("a link of version 1 opens", async () => {
  assert.equal(await decodeLink("#program=1.eJwrKMrMK9EwUtDSUjA0MNDkAgApJQPg"), "print(2 ** 100)\n");
});

test("a bad link is explained", async () => {
  const linkTo = (bytes) => `#program=1.${deflateSync(bytes).toString("base64url")}`;
  assert.equal(await decodeLink("#section"), undefined);
  await assert.rejects(decodeLink(linkTo("print(1)").slice(0, -3)), /damaged/);
  await assert.rejects(decodeLink("#program=1.%%%"), /damaged/);
  await assert.rejects(decodeLink("#program="), /damaged/);
  await assert.rejects(decodeLink(linkTo(Buffer.from([0xff]))), /damaged/);
  await assert.rejects(decodeLink("#program=2.abc"), /later version/);
  await assert.rejects(decodeLink(linkTo(Buffer.alloc(MOST_BYTES + 1))), /too long/);
  await assert.rejects(encodeLink("x".repeat(MOST_BYTES + 1)), /too long/);
});
