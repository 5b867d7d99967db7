import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  compact,
  exact,
  fixed,
  percent,
  readCount,
  readings,
  readList,
  readNumber,
  short,
  signed,
  significant,
  whole,
} from "../../static/src/locales/numbers";

const values = fc.integer({ min: -1e9, max: 1e9 }).map((each) => each / 1e6);
/** Small ones as often as large ones. */
const counts = fc.integer({ min: 0, max: 11 }).chain((power) => fc.nat(10 ** power));

describe("writing", () => {
  test.each([
    ["fixed", fixed],
    ["signed", signed],
    ["short", short],
  ])("%s is read back to within half of its last digit", async (_, write) => {
    await fc.assert(
      fc.property(values, fc.nat(4), (value, digits) => {
        const error = Math.abs((readNumber(write(value, digits)) ?? Number.NaN) - value);
        expect(error).toBeLessThanOrEqual(0.500001 / 10 ** digits);
      }),
    );
  });

  test("three significant digits are read back to within half a percent, at any size", async () => {
    await fc.assert(
      fc.property(values, fc.integer({ min: -30, max: 30 }), (digits, power) => {
        const value = digits * 10 ** power;
        const error = Math.abs((readNumber(significant(value, 3)) ?? Number.NaN) - value);
        expect(error).toBeLessThanOrEqual(0.005 * Math.abs(value));
      }),
    );
  });

  test("a compact count has at most five letters, and is exact below 10,000", async () => {
    await fc.assert(
      fc.property(counts, (count) => {
        expect(compact(count).length).toBeLessThanOrEqual(5);
        if (count < 10_000) expect(compact(count)).toBe(String(count));
      }),
    );
    expect([12_345, 999_999, 2_500_000].map(compact)).toEqual(["12.3k", "1M", "2.5M"]);
  });

  test("a sign is a real minus, and what rounds to zero has none", () => {
    expect([-0.5, -0.004, 0, 0.004, 0.5, null].map((value) => signed(value))).toEqual([
      ...["−0.50", "0.00", "0.00", "0.00", "+0.50", "–"],
    ]);
  });

  test("a short number loses only the zeros after its point", () => {
    expect([100, 10.5, 0.25, 1.0001].map((value) => short(value))).toEqual([
      ...["100", "10.5", "0.25", "1"],
    ]);
    expect(short(100, 0)).toBe("100");
  });

  test("a setting is written as it was given, or as the fraction that it is", () => {
    expect([0.6667, 2 / 3, -1 / 7, 0.99995, 20_000, 1e-5].map(exact)).toEqual([
      ...["0.6667", "2/3", "−1/7", "0.99995", "20000", "1e−5"],
    ]);
  });

  test("only nothing is 0%, and only everything is 100%", () => {
    expect([0, 0.0049, 0.005, 0.5, 0.9949, 0.995, 1].map(percent)).toEqual([
      ...["0%", "<1%", "1%", "50%", "99%", ">99%", "100%"],
    ]);
  });
});

describe("reading", () => {
  test.each(["0.5", ".5", "0,5", "1/2", " 1 / 2 ", "5e-1", "+0.5", "０．５", "0。5", "−1/−2"])(
    "%j is a half",
    (text) => {
      expect(readNumber(text)).toBe(0.5);
    },
  );

  test.each([
    "",
    " ",
    "half",
    "1/0",
    "0/0",
    "1/2/3",
    "1.2.3",
    "1,2,3",
    "0x10",
    "1e999",
    "5%",
    "1 2",
  ])("%j is no number", (text) => {
    expect(readNumber(text)).toBeNull();
  });

  test.each(["15000", "15,000", "15 000", "15k", "15 K", "0.015M", "1.5万", "1.5e4", "１５０００"])(
    "%j counts 15,000",
    (text) => {
      expect(readCount(text)).toBe(15_000);
    },
  );

  test.each(["", "k", "-1", "1.5", "1,5", "1,50", "1,0000", "10,00", "1.2345k", "1e999", "ten"])(
    "%j is no count",
    (text) => {
      expect(readCount(text)).toBeNull();
    },
  );

  test.each([
    ["1,000", 1000],
    ["10,000", 10_000],
    ["1,234,567", 1_234_567],
    ["1,234.5", 1234.5],
    ["0,125", 0.125],
    ["1234,567", 1234.567],
    ["1.000", 1],
    ["20k", 20_000],
    ["sqrt(2)", Math.SQRT2],
    ["1/√2", 1 / Math.SQRT2],
  ])("%j has the one meaning %d", (text, value) => {
    expect(readNumber(text)).toBe(value);
  });

  test("a comma before three digits is ambiguous, unless only a whole number fits", () => {
    expect([readings("1,250"), readNumber("1,250")]).toEqual([[1250, 1.25], null]);
    expect(readCount("2,500")).toBe(2500);
  });

  test("a point before three digits is never taken for a whole number", () => {
    expect(["1.000", "2.500", "1.000.000"].map(readCount)).toEqual([null, null, null]);
  });

  test("a list whose commas may be within its numbers is refused, unless semicolons part them", () => {
    expect(["0,5 0,7", "1,000, 2,000", "1,000"].map(readList)).toEqual([null, null, null]);
    expect(readList("0,5; 1,000")).toEqual([0.5, 1000]);
  });

  test("a count is read back from its grouped digits", async () => {
    await fc.assert(
      fc.property(counts, (count) => {
        expect(readCount(whole(count))).toBe(count);
      }),
    );
  });

  test("a list is read back with any of its separators, and one bad item spoils it", async () => {
    const separators = fc.constantFrom(",", ", ", " ", ";", "，", "、", "\n");
    await fc.assert(
      fc.property(fc.array(values), separators, (list, separator) => {
        expect(readList(`[${list.join(separator)}]`)).toEqual(list);
        expect(readList([...list, "x"].join(separator))).toBeNull();
      }),
    );
  });
});
