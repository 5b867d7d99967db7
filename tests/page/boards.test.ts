import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import type { Layout } from "../../static/src/api/types";
import {
  cellOf,
  cellSize,
  cellsOf,
  centreOf,
  columnNames,
  filledCell,
  partAround,
  rowNames,
  winningLine,
} from "../../static/src/boards/geometry";
import { widthOf } from "../../static/src/boards/TextPicture";
import { asRows, asText, withPiece } from "../../static/src/positions/rows";
import { gameOf } from "./scenes";

/** A layout and its board, from rows with spaces between them. */
function typed(kind: string, text: string): [Layout, number[]] {
  const rows = text.split(" ");
  const board = [...rows.join("")].map((piece) => ".XO".indexOf(piece));
  return [{ kind, rows: rows.length, columns: board.length / rows.length }, board];
}

const sides = fc.integer({ min: 1, max: 20 });
const grids = fc.record({ kind: fc.constant("stones"), rows: sides, columns: sides });

describe("a grid", () => {
  test("has square cells in reading order, centred in the box and filling its longer side", async () => {
    await fc.assert(
      fc.property(grids, (grid) => {
        const [size, { rows, columns }] = [cellSize(grid), grid];
        const [left, top] = [50 - (columns * size) / 2, 50 - (rows * size) / 2];
        expect(Math.min(left, top)).toBeCloseTo(0);
        const cell = rows * columns - 1;
        const near = (x: number, y: number) => [expect.closeTo(x), expect.closeTo(y)];
        expect(centreOf(grid, 0)).toEqual(near(left + size / 2, top + size / 2));
        expect(centreOf(grid, cell)).toEqual(near(100 - left - size / 2, 100 - top - size / 2));
        expect(centreOf(grid, columns - 1)).toEqual(near(100 - left - size / 2, top + size / 2));
      }),
    );
  });

  test("has a part around each cell, which holds that cell and is drawn as a grid of its own", async () => {
    await fc.assert(
      fc.property(grids, fc.nat(), sides, (grid, number, side) => {
        const cell = number % (grid.rows * grid.columns);
        const part = partAround(grid, cell, side);
        const alone = {
          ...grid,
          rows: Math.min(side, grid.rows),
          columns: Math.min(side, grid.columns),
        };
        expect(cellsOf(part)).toContain(cell);
        const outside = cellsOf(part).filter(
          (each) => each < 0 || each >= grid.rows * grid.columns,
        );
        expect(outside).toEqual([]);
        expect(cellsOf(part).map((each) => centreOf(part, each))).toEqual(
          cellsOf(alone).map((each) => centreOf(alone, each)),
        );
      }),
    );
  });

  test("names Go's columns without i and its rows from the bottom", () => {
    const go = { kind: "go", rows: 9, columns: 9 };
    expect([columnNames(go).join(""), rowNames(go).join("")]).toEqual(["abcdefghj", "987654321"]);
  });

  test("names a part of a large map by the whole map's rows and columns", () => {
    const part = partAround({ kind: "world", rows: 30, columns: 40 }, 10 * 40 + 26, 3);
    expect([...columnNames(part), ...rowNames(part)]).toEqual(["z", "aa", "ab", "10", "11", "12"]);
  });
});

describe("a move", () => {
  test.each([
    ["its own cell", "marks", "... ... ...", 5, 5],
    ["the lowest free cell of its column", "drop", "... ... .O. .X.", 1, 4],
    ["its column of the next row", "queens", ".X.. .... .... ....", 3, 7],
    ["nothing if it is a pass", "go", ".. ..", 4, null],
    ["nothing in a game without cells", "nim", ".", 0, null],
  ])("fills %s", (_, kind, rows, action, cell) => {
    expect(cellOf(...typed(kind, rows), action)).toBe(cell);
  });

  test("is found by the cell that it filled, and not by those that it turned or emptied", () => {
    const [layout, before] = typed("discs", "OXO.");
    expect(filledCell(layout, before, typed("discs", ".XXX")[1])).toBe(3);
    expect(filledCell(layout, before, before)).toBeUndefined();
  });
});

describe("a winning row", () => {
  test.each([
    ["across", "marks", "OO. XXX ...", [3, 5]],
    ["down", "marks", "X.O X.O .XO", [2, 8]],
    ["down to the right", "drop", "X... OX.. OOX. OXOX", [0, 15]],
    ["down to the left", "marks", "O.X OX. X..", [2, 6]],
    ["longer than it need be", "stones", "..... XXXX. OO.O.", [5, 8]],
  ])("is found %s", (_, kind, rows, ends) => {
    const [layout, board] = typed(kind, rows);
    expect(winningLine({ layout, params: { connect: 3 } }, board)).toEqual(ends);
  });

  test.each([
    ["round the right edge", "stones", "..XX X... ...."],
    ["round the left edge", "stones", ".X.. X..X ...."],
    ["with three in Connect Four", "drop", ".... XXX."],
    ["in Go", "go", "XXXXX"],
  ])("is not made %s", (_, kind, rows) => {
    const [layout, board] = typed(kind, rows);
    expect(winningLine({ layout, params: { connect: 3 } }, board)).toBeUndefined();
  });
});

describe("setting up a position", () => {
  function afterClick(kind: string, rows: string, cell: number, piece: number): string {
    const [layout, board] = typed(kind, rows);
    return asRows(layout, withPiece(layout, board, cell, piece), null).replaceAll("\n", " ");
  }

  test.each([
    ["places a piece", "marks", "... ...", 1, ".X. ..."],
    ["takes the same piece away", "marks", ".X. ...", 1, "... ..."],
    ["replaces the other piece", "marks", ".O. ...", 1, ".X. ..."],
    ["drops a piece to the floor", "drop", ".. .. ..", 1, ".. .. .X"],
    ["drops a piece onto another", "drop", ".. .. O.", 0, ".. X. O."],
  ])("a click %s", (_, kind, rows, cell, expected) => {
    expect(afterClick(kind, rows, cell, 1)).toBe(expected);
  });

  test("a set-up board is written as rows with its turn, and a played one as its moves so far", () => {
    const [layout, board] = typed("marks", "X.. ...");
    const line = ["a1", "b2", "c3"].map((label) => ({ label }));
    const position = { board, to_play: 1 };
    expect(asText(gameOf({ layout, line, ply: 0, position, setup: "X../..." }))).toBe(
      "X..\n...\nO to move",
    );
    expect(asText(gameOf({ layout, line, ply: 2, position, setup: null }))).toBe("a1 b2");
  });
});

test("a Chinese character or an emoji is two letters wide, and an accent none", () => {
  expect(["ab", "車馬", "🟥.", "👩‍👧", "e\u0301", "●─"].map(widthOf)).toEqual([2, 4, 3, 2, 1, 2]);
});
