// Each test gets a visitor who has never been to the site. The site is under a sub-path, with no special headers.
import assert from "node:assert/strict";
import { after, before, test } from "node:test";

import { launchChromium } from "../../tools/chromium";
import { SITE } from "../../tools/paths";
import { serve } from "../../tools/server";

const PATH = "/courses/compilers/";
let browser, server;

before(async () => {
  [browser, server] = await Promise.all([launchChromium(), serve({ [PATH]: SITE })]);
});
after(async () => {
  await browser?.close();
  server?.close();
});

class Visitor {
  constructor(page) {
    this.page = page;
    this.address = server.origin + PATH;
    this.server = server;
  }

  async open(fragment = "") {
    await this.page.goto(this.address + fragment);
    await this.page.waitForSelector("#tokens .row", { state: "attached" });
  }

  /** Replaces the program, as pasting does. */
  async write(source) {
    await this.page.focus(".cm-content");
    await this.page.keyboard.press("Control+a");
    await this.paste(source);
  }

  async paste(source) {
    await this.page.evaluate((text) => {
      const clipboardData = new DataTransfer();
      clipboardData.setData("text/plain", text);
      document.activeElement.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
    }, source);
  }

  program() {
    return this.texts(".cm-line").then((lines) => lines.join("\n"));
  }

  click(name, role = "button") {
    return this.page.getByRole(role, { name, exact: true }).click();
  }

  text(selector) {
    return this.page.locator(selector).textContent();
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  /** Waits until it is so. */
  async sees(selector, expected) {
    await this.page
      .locator(selector)
      .filter({ hasText: expected })
      .first()
      .waitFor()
      .catch(async () => {
        assert.fail(
          `${selector} never showed ${expected}, but: ${(await this.texts(selector)).join(" | ").slice(-600)}`,
        );
      });
  }

  /** Gives the output, once the program has ended or waits. */
  async settle() {
    await this.sees("#status:not(.busy)", /./);
    return this.text("#output");
  }

  async run(source, button = "Run") {
    if (source !== undefined) await this.write(source);
    await this.click(button);
    return this.settle();
  }

  async answer(line) {
    await this.page.fill("#input", line);
    await this.page.press("#input", "Enter");
    return this.settle();
  }
}

/** The test also fails if the page throws, logs an error, breaks its own policy, or asks any other site. */
export function visit(name, body, options = {}) {
  test(name, async () => {
    const { prepare, ...settings } = options;
    const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...settings });
    // Only a failure waits this long, and a busy machine is not one.
    context.setDefaultTimeout(120_000);
    const faults = [];
    try {
      const visitor = new Visitor(await context.newPage());
      context.on("weberror", (error) => faults.push(error.error().stack));
      context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      context.on("request", (request) => request.url().includes(server.origin) || faults.push(request.url()));
      server.sent.length = 0;
      await prepare?.(visitor);
      await visitor.open();
      await body(visitor, faults);
    } finally {
      await context.close();
    }
    assert.deepEqual(faults, []);
  });
}
