// One int: its sign and digits in a radix, and the bytes of its object.
import type { Anatomy } from "../../worker/protocol";
import { type Child, classes, count, element } from "../dom";

// The fields of a LongObject: objects/core/object.hpp and objects/long/long.hpp.
const HEADER: [name: string, size: number][] = [
  ["references", 4],
  ["kind", 1],
  ["layout", 1],
  ["size class", 1],
  ["flags", 1],
  ["shape", 8],
];
const WORD_OFFSET = 16;
const WORD_SIZE = 8;

export function spellRadix(radix: bigint): Child[] {
  return radix === 1000n ? ["1000"] : ["2", element("sup", {}, String(radix.toString(2).length - 1))];
}

function littleEndian(bytes: number[]): bigint {
  return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

function tile(kind: string, content: string, ...caption: Child[]): HTMLElement {
  return element("div", classes("tile", kind), element("b", {}, content), element("small", {}, ...caption));
}

function drawDigits({ sign, digits, digitCount }: Anatomy, radix: bigint): HTMLElement {
  const tiles = digits.map((digit, index) => tile("digit", digit, `digit ${index}`)).reverse();
  const cut =
    digitCount > digits.length && tile("more", "…", `${(digitCount - digits.length).toLocaleString("en")} more, cut`);
  return element(
    "section",
    {},
    element("h3", {}, `${count(digitCount, "digit")} in radix `, ...spellRadix(radix)),
    element("div", "tiles", tile("sign", sign < 0 ? "−" : sign > 0 ? "+" : "0", "sign"), cut, ...tiles),
  );
}

function drawMemory({ memory, isInWord, cellBytes, bits }: Anatomy): HTMLElement {
  const row = (offset: number, size: number, kind: string, meaning: (value: bigint) => string): HTMLElement => {
    const bytes = memory.slice(offset, offset + size);
    const cells = bytes.map((byte) => element("span", "byte", byte.toString(16).padStart(2, "0")));
    return element(
      "tr",
      kind,
      element("td", "faint", String(offset)),
      element("td", "bytes", ...cells),
      element("td", {}, meaning(littleEndian(bytes))),
    );
  };
  const rows: HTMLElement[] = [];
  let offset = 0;
  for (const [name, size] of HEADER) {
    rows.push(
      row(offset, size, "header", (value) =>
        name === "shape" ? "the address of the shape, which leads to int" : `${name} = ${value}`,
      ),
    );
    offset += size;
  }
  rows.push(
    row(
      WORD_OFFSET,
      WORD_SIZE,
      "word",
      (value) => `${isInWord ? "the value" : "sign × count of digits"} = ${BigInt.asIntN(64, value)}`,
    ),
  );
  const first = WORD_OFFSET + WORD_SIZE;
  for (offset = first; offset < memory.length; offset += WORD_SIZE) {
    rows.push(row(offset, WORD_SIZE, "digit", (value) => `digit ${(offset - first) / WORD_SIZE} = ${value}`));
  }
  const missing = isInWord ? 0 : Math.ceil(bits / 64) - (memory.length - first) / WORD_SIZE;
  const head = element(
    "tr",
    {},
    ...["Offset", "Bytes, lowest first", "Meaning"].map((title) => element("th", {}, title)),
  );
  return element(
    "section",
    {},
    element("h3", {}, `In memory: a cell of ${count(cellBytes, "byte")}`),
    element(
      "p",
      "faint",
      isInWord
        ? "It fits a signed 64-bit word, so it has no separate digits."
        : "Whatever radix is shown above, it is stored in 64-bit digits, with the least significant first.",
    ),
    element("table", "memory", element("thead", {}, head), element("tbody", {}, ...rows)),
    missing > 0 && element("p", "note", `Cut: ${count(missing, "more digit")} would follow.`),
  );
}

export function drawAnatomy(anatomy: Anatomy, radix: bigint): HTMLElement[] {
  const { sign, figures, figureCount, bits, isCached } = anatomy;
  const facts =
    `${count(figureCount, "decimal figure")}, ${count(bits, "bit")}.` +
    (isCached ? " It is one of the cached ints, −5 to 256, which every use of its value shares." : "");
  const value = element(
    "section",
    {},
    element("p", "figures", (sign < 0 ? "−" : "") + figures),
    element("p", "faint", facts),
  );
  return [value, drawDigits(anatomy, radix), drawMemory(anatomy)];
}
