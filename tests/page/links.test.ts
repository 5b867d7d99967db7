import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { asksForEmbed, MAX_LENGTH, readLink, requireReadable } from "../../static/src/links/link";
import { BadAddress } from "../../static/src/state/BadAddress";
import { digest } from "../../static/src/state/identity";
import { readFields, writeFields } from "../../static/src/ui/fragment";

function read(hash: string) {
  const fields = readFields(hash);
  requireReadable(hash, fields);
  return readLink(fields);
}

/** The key that an address is refused for. */
function faultIn(hash: string): string | null {
  try {
    read(hash);
    return null;
  } catch (error) {
    if (error instanceof BadAddress) return error.message;
    throw error;
  }
}

/** Made of all that has a meaning in an address, in JSON or to a mail program. */
const awkward = fc.string({
  unit: fc.constantFrom(...` +&=#%?*.,:()[]{}"“”\\\n围😀a1`, "&amp;", "%20", "%7B", "?utm_"),
});

describe("a link that the page writes", () => {
  test("has only characters at which no mail program or Markdown ends it", async () => {
    await fc.assert(
      fc.property(awkward, (text) => {
        expect(writeFields({ moves: text, params: { text } })).toMatch(/^[\w%+=&.-]*$/);
      }),
    );
  });

  test("gives back the game, the settings, the earlier turns and the moment", async () => {
    const starts = fc.record({
      game: fc.constantFrom("nim", "openspiel:hex(board_size=3)"),
      params: fc.record({ outline: awkward, discount: fc.nat(100).map((each) => each / 100) }),
      search: fc.record({ formula: awkward, c: fc.constantFrom(0, 2 ** 0.5, 1e-7, 1e21) }),
      seed: fc.maxSafeNat(),
    });
    const turns = fc.array(fc.record({ iterations: fc.nat(1e6), action: fc.nat(360) }));
    await fc.assert(
      fc.property(starts, turns, fc.nat(1000), (start, history, at) => {
        const shown = { iterations: 1000, at, phase: "backup", index: 2 };
        expect(read(writeFields({ ...start, history, ...shown }))).toEqual({
          start,
          turns: [...history, { iterations: 1000 }],
          moment: { iteration: at, phase: "backup", index: 2 },
        });
      }),
    );
  });

  test("gives back a text as it was, unless that looks like escaped JSON", async () => {
    const texts = awkward.filter((text) => !text.startsWith("%7B"));
    await fc.assert(
      fc.property(texts, (moves) => {
        expect(readFields(writeFields({ moves, seed: undefined }))).toEqual([["moves", moves]]);
      }),
    );
  });
});

describe("a typed link", () => {
  const search = { formula: "Q+c/n" };
  const written = writeFields({ game: "nim", moves: "-1 -2", search });

  test.each([
    ["JSON as it is", 'game=nim&moves=-1+-2&search={"formula":"Q+c/n"}'],
    ["spaces as they are", '#game=nim&moves=-1 -2&search={"formula": "Q+c/n"}'],
    ["curled quotes", "game=nim&moves=-1%20-2&search={“formula”:“Q+c/n”}"],
    ["HTML's ampersands", written.replaceAll("&", "&amp;")],
    ["the end of its sentence", `${written}).`],
    ["a tracker's key", `${written}?utm_source=mail`],
    ["everything escaped again", encodeURIComponent(written)],
    ["its JSON escaped again", written.replaceAll("%", "%25")],
  ])("is understood with %s", (_, hash) => {
    expect(read(hash).start).toEqual({ game: "nim", notation: "-1 -2", search });
  });

  test("keeps an ampersand that no key follows, and a percent sign that escapes nothing", () => {
    expect(readFields("setup=R&D costs 5%&seed=1")).toEqual([
      ["setup", "R&D costs 5%"],
      ["seed", "1"],
    ]);
  });

  test.each([
    ["", 0, 0],
    ["&at=7", 7, 7],
    ["&iterations=10k", 10_000, 10_000],
    ["&iterations=9&at=0", 9, 0],
  ])("with %j runs %i iterations and shows number %i", (keys, iterations, iteration) => {
    expect(read(`game=nim${keys}`)).toMatchObject({
      turns: [{ iterations }],
      moment: { iteration },
    });
  });

  test("may end its history with new settings for the search that it shows", () => {
    const link = read('game=nim&history=[{"action":1},{"search":{"c":0},"seed":2}]&iterations=5');
    expect(link.turns).toEqual([{ action: 1 }, { search: { c: 0 }, seed: 2, iterations: 5 }]);
  });

  test.each([
    ["seed", "seed=-1"],
    ["seed", "seed=9007199254740993"],
    ["seed", "seed=1&seed=2"],
    ["params", "params=[]"],
    ["search", 'search={"c":1e999}'],
    ["search", 'search={"c":'],
    ["actions", "actions=0+x"],
    ["actions", "moves=-1&actions=1"],
    ["first_number", "first_number=2"],
    ["iterations", "iterations=50000001"],
    ["at", "iterations=5&at=6"],
    ["phase", "phase=rollout"],
    ["embed", "embed=maybe"],
    ["history", 'history=[{"seed":1},{"action":1}]'],
    ["history", 'history=[{"action":1,"iteration":5}]'],
    ["told", 'iterations=1&told=[{"iteration":2}]'],
    ["told", 'iterations=5&told=[{"iteration":2},{"iteration":2}]'],
  ])("is refused for its %s if it has %s", (key, keys) => {
    expect(faultIn(`game=nim&${keys}`)).toBe(key);
  });

  test("needs a game, and is refused for its longest value if it is too long", () => {
    expect(faultIn("seed=1")).toBe("game");
    const ofLength = (length: number) => "game=go&moves=".padEnd(length, "a");
    expect([MAX_LENGTH, MAX_LENGTH + 1].map(ofLength).map(faultIn)).toEqual([null, "moves"]);
  });

  test("asks for the embed with 1 or true", () => {
    const hashes = ["embed=1", "embed=true.", "embed=0", "embed=10", "seed=1"];
    expect(hashes.map(readFields).map(asksForEmbed)).toEqual([true, true, false, false, false]);
  });
});

test("the digest gives FNV-1a's published values, so links that were sent keep their check", () => {
  const digests = ["", "a", "foobar"].map((text) => Number.parseInt(digest(text), 36));
  expect(digests).toEqual([0x811c9dc5, 0xe40c292c, 0xbf9cf968]);
});
