import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";

import { OUTPUT } from "../../tools/paths";
import { visit } from "./support";

const MOST_BYTES = 2_500_000;

visit("a first visit that uses everything transfers at most 2.5 MB", async (visitor) => {
  assert.equal(await visitor.page.evaluate(() => crossOriginIsolated), false);
  assert.equal(await visitor.run("import fractions, unittest\nprint(fractions.Fraction(2, 4))"), "1/2\n");
  await visitor.click("Integers", "tab");
  await visitor.sees("#integer-body", "In memory");
  const total = visitor.server.sent.reduce((sum, size) => sum + size, 0);
  console.log(`The first visit transferred ${total.toLocaleString("en")} bytes.`);
  assert.ok(total > 500_000 && total <= MOST_BYTES);
});

visit("work survives a reload, and opening an example does not touch it", async (visitor) => {
  await visitor.write("mine = 'é'");
  await visitor.page.selectOption("#programs", "example/cycle");
  await visitor.write("changed = 1");
  await visitor.page.reload();
  await visitor.sees(".cm-content", "changed = 1");
  await visitor.click("Reset");
  assert.match(await visitor.program(), /import gc/);
  await visitor.click("Bring my changes back");
  assert.equal(await visitor.program(), "changed = 1");
  await visitor.page.selectOption("#programs", "program");
  assert.equal(await visitor.program(), "mine = 'é'");
});

visit("a second tab's edits appear in the first", async (visitor) => {
  const other = new visitor.constructor(await visitor.page.context().newPage());
  await other.open();
  await other.write("from_the_other = 1");
  await visitor.sees(".cm-content", "from_the_other");
});

visit("stored data that cannot be read is kept, and offered", async (visitor) => {
  await visitor.page.evaluate(() => localStorage.setItem("longhand:program", '{"version":7,"cells":["precious"]}'));
  await visitor.page.reload();
  await visitor.sees("#notices", "left as it is");
  await visitor.write("fresh = 1");
  await visitor.page.reload();
  await visitor.sees(".cm-content", "fresh = 1");
  const [download] = await Promise.all([visitor.page.waitForEvent("download"), visitor.click("Download it")]);
  assert.match((await (await download.createReadStream()).toArray()).join(""), /"cells":\["precious"\]/);
});

visit(
  "with storage turned off the page works, and warns",
  async (visitor) => {
    assert.equal(await visitor.run("print(1)"), "1\n");
    await visitor.sees("#notices", "will be lost");
  },
  {
    prepare: ({ page }) =>
      page.addInitScript(() =>
        Object.defineProperty(window, "localStorage", {
          get() {
            throw new Error("blocked");
          },
        }),
      ),
  },
);

visit("a link carries a program, which neither runs nor takes the place of the visitor's own", async (visitor) => {
  await visitor.write("print('shared 😀')");
  await visitor.click("Share");
  const link = await visitor.page.inputValue("#notices input");
  await visitor.write("mine = 1");
  // First in the page that is open, and then in a new one.
  for (const arrive of [() => visitor.page.goto(link), () => visitor.page.reload()]) {
    await arrive();
    await visitor.sees("#tokens", "shared 😀");
    await visitor.sees("#notices", "has not been run");
    assert.deepEqual([await visitor.text("#output"), await visitor.text("#status")], ["", ""]);
  }
  await visitor.write("edited = 1");
  await visitor.page.reload();
  await visitor.sees(".cm-content", "edited = 1");
  await visitor.page.selectOption("#programs", "program");
  assert.equal(await visitor.program(), "mine = 1");
  await visitor.page.goto(link.slice(0, -4));
  await visitor.sees("#notices", "damaged");
  assert.equal(await visitor.program(), "mine = 1");
});

visit("a program's text is never markup", async (visitor) => {
  const markup = "<u id=bad>&amp;</u>";
  const isHarmless = async (...places) => {
    for (const place of places) await visitor.sees(place, markup);
    assert.equal(await visitor.page.locator("#bad").count(), 0);
  };
  const source = `text = "${markup}"\nthing = type(text, (), {text: {text: 1}})()\nprint(text)\nraise ValueError(text)`;
  await visitor.run(source);
  await isHarmless("#output", "#problems", "#tokens", "#tree", "#bytecode", "#flow");
  await visitor.run(source, "Step");
  await visitor.click("Instruction", "radio");
  await isHarmless("#story", "#listing");
  await visitor.click("Last step");
  await isHarmless("#story", "#heap");
  await visitor.page.selectOption("#programs", "exercise/parser");
  await visitor.write(source);
  await visitor.click("Grade");
  await isHarmless(".mistake");
  await visitor.click("Integers", "tab");
  await visitor.click("PyLong_FromString", "radio");
  await visitor.page.locator("#operands input").first().fill(markup);
  await isHarmless(".reading");
});

visit("the keyboard alone runs, stops, leaves the editor and changes tabs", async (visitor) => {
  const { keyboard } = visitor.page;
  await visitor.write("print('go')\nwhile True: pass");
  await keyboard.press("Control+Enter");
  await visitor.sees("#output", "go");
  await keyboard.press("Control+.");
  await visitor.sees("#status", "Stopped");
  assert.equal(await visitor.program(), "print('go')\nwhile True: pass");
  for (const key of ["Escape", "Tab", "Tab", "ArrowLeft"]) await keyboard.press(key);
  assert.equal(await visitor.page.isVisible("#exercises"), true);
  await keyboard.press("Control+Shift+Enter");
  await visitor.sees("#story", "line 1");
  await keyboard.press("ArrowRight");
  await visitor.sees("#story", "line 2");
});

visit(
  "the theme follows the system until it is chosen",
  async ({ page, ...visitor }) => {
    const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    const dark = await background();
    await page.click("#theme");
    const light = await background();
    assert.ok(Number(/\d+/.exec(dark)) < 50 && Number(/\d+/.exec(light)) > 200);
    await page.goto(visitor.address);
    assert.equal(await background(), light);
  },
  { colorScheme: "dark" },
);

const SCREENS = {
  light: {},
  dark: { colorScheme: "dark" },
  tablet: { viewport: { width: 820, height: 1180 }, hasTouch: true, isMobile: true },
  "tablet-wide": { viewport: { width: 1024, height: 768 }, hasTouch: true, isMobile: true, colorScheme: "dark" },
  phone: { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true },
};

for (const [screen, settings] of Object.entries(SCREENS)) {
  visit(
    `every tab fits the screen: ${screen}`,
    async (visitor) => {
      const { page } = visitor;
      const photograph = async (name) => {
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), page.viewportSize().width, name);
        mkdirSync(`${OUTPUT}/screenshots`, { recursive: true });
        await page.screenshot({ path: `${OUTPUT}/screenshots/${screen}-${name}.png`, fullPage: true });
      };
      await visitor.run();
      await page.locator("#bytecode .row", { hasText: "Binary %" })[settings.hasTouch ? "tap" : "hover"]();
      await visitor.sees("#tree .lit", "BinOp");
      await photograph("stages");
      await page.selectOption("#programs", "example/linked_list");
      await visitor.run(undefined, "Step");
      await page.fill("#stepper [type=range]", "20");
      await photograph("steps");
      await visitor.click("Integers", "tab");
      await visitor.sees("#integer-body", "In memory");
      await photograph("storage");
      await visitor.click("Algorithm D", "radio");
      await page.fill("#integers [type=range]", "6");
      await photograph("division");
      await page.selectOption("#programs", "exercise/parser");
      await visitor.click("Grade");
      await visitor.sees("#score", "Passed");
      await photograph("exercise");
    },
    settings,
  );
}
