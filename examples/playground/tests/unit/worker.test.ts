import assert from "node:assert/strict";
import { test } from "node:test";

import { MOST_CHARACTERS, MOST_PIECES, OutputLimiter, TAIL_CHARACTERS } from "../../worker/output";
import { World } from "../../worker/world";

test("a world that is rewound gives the same readings, and then goes on", () => {
  let ticks = 0;
  const world = new World(() => Math.floor(ticks++ / 3));
  const look = (count) =>
    Array.from({ length: count }, () => {
      const bytes = new Uint8Array(4);
      world.fillRandom(bytes);
      return [world.elapsed(), world.date(), ...bytes];
    });
  const first = look(7);
  world.rewind();
  const second = look(12);
  world.rewind();
  assert.deepEqual(second.slice(0, 7), first);
  assert.deepEqual(look(12), second);
  ticks += 3000;
  assert.ok(world.elapsed() > 1000);
});

test("a sleep that has been slept is not slept again", () => {
  let now = 0;
  const world = new World(() => now++);
  world.sleep(500);
  assert.ok(world.elapsed() >= 500);
  const before = now;
  world.rewind();
  world.sleep(500);
  assert.equal(now, before);
});

test("each world has its own random bytes, and they take every value", () => {
  const [one, other] = [new Uint8Array(20_000), new Uint8Array(20_000)];
  new World().fillRandom(one);
  new World().fillRandom(other);
  assert.notDeepEqual(one, other);
  assert.equal(new Set(one).size, 256);
});

function limit(pieces) {
  const passed = [];
  const limiter = new OutputLimiter((stream, text) => passed.push([stream, text]));
  for (const [stream, text] of pieces) limiter.write(stream, text);
  limiter.flush();
  return passed;
}

test("output that just fits is whole", () => {
  const pieces = [
    ["output", "x".repeat(MOST_CHARACTERS - 1)],
    ["errors", "y"],
  ];
  assert.deepEqual(limit(pieces), pieces);
});

test("a long output keeps its start and its end, and says how much is missing", () => {
  const passed = limit([
    ["output", "x".repeat(MOST_CHARACTERS + TAIL_CHARACTERS + 1234)],
    ["errors", "Error"],
  ]);
  assert.deepEqual(
    passed.map(([stream, text]) => (stream === "note" ? text : text.length)),
    [
      MOST_CHARACTERS,
      "The output is too long, so it is cut here.",
      "It goes on here, with 1,239 characters left out.",
      TAIL_CHARACTERS - 5,
      5,
    ],
  );
});

test("a flood of small pieces is cut too", () => {
  const passed = limit(Array.from({ length: 10 * MOST_PIECES }, (_, index) => ["output", String(index % 10)]));
  assert.equal(passed.length, MOST_PIECES + 2 + TAIL_CHARACTERS);
  assert.equal(
    passed
      .slice(-TAIL_CHARACTERS)
      .map(([, text]) => text)
      .join(""),
    "0123456789".repeat(TAIL_CHARACTERS / 10),
  );
});
