/** The selection formula, in symbols and with one child's numbers in it. */

import type { ComponentChildren } from "preact";
import type { Candidate, Settings } from "../api/types";
import { fixed, short } from "../locales/numbers";

type Terms = Record<"c" | "prior" | "parent" | "visits", ComponentChildren>;

function Explore({ search, c, prior, parent, visits }: Terms & { search: Settings }) {
  if (search.selection === "uct") {
    return (
      <mrow class="explore">
        {c}
        {/* On one line: without a math font, a radical does not stretch over a fraction. */}
        <msqrt>
          <mi>ln</mi>
          <mtext>(</mtext>
          {parent}
          <mtext>)&thinsp;/&thinsp;</mtext>
          {visits}
        </msqrt>
      </mrow>
    );
  }
  return (
    <mrow class="explore">
      {c}
      <mo>·</mo>
      {prior}
      <mo>·</mo>
      <mfrac>
        <msqrt>{parent}</msqrt>
        <mrow>
          <mn>1</mn>
          <mo>+</mo>
          {visits}
        </mrow>
      </mfrac>
    </mrow>
  );
}

export function SymbolicFormula({ search }: { search: Settings }) {
  const symbol = (name: string) => (
    <mi mathvariant="normal" class="symbol">
      {name}
    </mi>
  );
  return (
    <math class="symbolic">
      <mrow class="exploit">{symbol("Q")}</mrow>
      <mo>+</mo>
      <Explore
        search={search}
        c={symbol("c")}
        prior={symbol("P")}
        parent={symbol("N")}
        visits={symbol("n")}
      />
    </math>
  );
}

export function scoreText(value: number | null): string {
  return value === null ? "∞" : fixed(value, 3);
}

export function WorkedFormula({
  search,
  parent,
  child,
}: {
  search: Settings;
  parent: number;
  child: Candidate;
}) {
  // Large counts get smaller type, so that the line still fits its panel.
  const size = Math.min(1, 28 / (22 + `${parent}${child.visits}`.length));
  return (
    <math class="worked" style={{ fontSize: `${size}em` }}>
      <mn class="exploit">{fixed(child.exploit, 3)}</mn>
      <mo>+</mo>
      {child.proven ? (
        <mn class="explore">0</mn>
      ) : (
        <Explore
          search={search}
          c={<mn>{short(search.c)}</mn>}
          prior={<mn>{short(child.prior ?? 0, (child.prior ?? 0) < 0.01 ? 5 : 3)}</mn>}
          parent={<mn>{parent}</mn>}
          visits={<mn>{child.visits}</mn>}
        />
      )}
      <mo>=</mo>
      <mn class="score">{scoreText(child.score)}</mn>
    </math>
  );
}
