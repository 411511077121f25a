import assert from "node:assert/strict";
import { test } from "node:test";

import { layOut } from "../../page/stepping/layout";

const slots = (...values) => values.map((value, index) => ({ label: `slot${index}`, register: null, value }));
const object = (id, ...values) => ({ id, type: "list", summary: "", slots: slots(...values), leftOut: 0 });

test("every object has one box, no two boxes overlap, and each reference has an arrow", () => {
  const { boxes, arrows, captions, width, height } = layOut(
    {
      frames: [
        { name: "<module>", slots: slots(1, 2, "None"), leftOut: 3 },
        { name: "f", slots: slots(2), leftOut: 0 },
      ],
      hiddenFrames: 5,
      objects: [object(1, 3, 4, 1, 2), object(2, 4), object(3, 1), object(4), object(5, 6, 4), object(6, 5)],
      freed: [{ object: object(7, 8, 1) }, { object: object(8) }],
    },
    false,
  );
  assert.deepEqual(
    boxes.map(({ content }) => content.object?.id ?? content.frame.name),
    ["<module>", "f", 1, 2, 3, 4, 5, 6, 7, 8],
  );
  assert.deepEqual(
    captions.map(({ text }) => text),
    ["5 more", "No variable reaches these", "Just freed"],
  );
  // All but the one from the dead to the living.
  assert.equal(arrows.length, 13);
  for (const a of boxes) {
    assert.ok(a.x + a.width <= width && a.y + a.height <= height);
    const meets = (b) => a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    assert.deepEqual(boxes.filter(meets), [a]);
  }
});
