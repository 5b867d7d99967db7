import { expect, test } from "vitest";
import { withTerms } from "../../static/src/glossary/entries";

test("a quotation keeps its words, and none of them is taken for a term", () => {
  const sentence = "The class scores “4 * 8, which leaves: 32” in place of a rollout.";
  const pieces = withTerms(sentence);
  expect(pieces.map(({ words }) => words).join("")).toBe(sentence);
  const terms = pieces.filter(({ id }) => id).map(({ words }) => words);
  expect(terms).toContain("rollout");
  expect(terms).not.toContain("leaves");
});
