// The radices, and for each lesson a pair of operands that shows what is special about it in any of them.

export const RADICES = [2n ** 64n, 2n ** 30n, 2n ** 15n, 1000n];

export interface Lesson {
  title: string;
  labels: [string, string];
  /** Text, or digits in radix 1000 with the most significant first. */
  operands: [string | number[], string | number[]];
}

export const LESSONS = {
  addition: {
    title: "Add",
    labels: ["a", "b"],
    operands: [
      [999, 734, 120, 856],
      [412, 305, 678],
    ],
  },
  subtraction: {
    title: "Subtract",
    labels: ["a", "b"],
    operands: [
      [72, 0, 315, 640],
      [268, 907, 125],
    ],
  },
  schoolbook: {
    title: "Schoolbook",
    labels: ["a", "b"],
    operands: [
      [23, 934, 543],
      [454, 632],
    ],
  },
  karatsuba: {
    title: "Karatsuba",
    labels: ["a", "b"],
    operands: [
      [314, 159, 265, 358],
      [271, 828, 182, 845],
    ],
  },
  // The divisor's middle digit is zero, so that only its last shows the guess to be too large.
  division: {
    title: "Algorithm D",
    labels: ["Dividend", "Divisor"],
    operands: [
      [499, 500, 0, 0, 345],
      [500, 0, 1],
    ],
  },
  from_string: {
    title: "PyLong_FromString",
    labels: ["Text", "Base"],
    operands: [" -123_456_789_012_345_678_901_234", "10"],
  },
} satisfies Record<string, Lesson>;

/** A digit near 0, 500 or 1000 stays as near to nothing, half the radix or all of it. Any other is scaled. */
function inRadix(digit: number, radix: bigint): bigint {
  const landmark = [0, 500, 1000].find((each) => Math.abs(digit - each) < 10) ?? digit;
  return (BigInt(landmark) * radix) / 1000n + BigInt(digit - landmark);
}

export function presetFor(operand: string | number[], radix: bigint): string {
  if (typeof operand === "string") return operand;
  return String(operand.reduce((value, digit) => value * radix + inRadix(digit, radix), 0n));
}
