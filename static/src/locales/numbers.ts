/** Writing and reading numbers. */

const MINUS = "−";
const LARGEST_DENOMINATOR = 100;
const GROUPED = new Intl.NumberFormat("en");
const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });

export function whole(value: number): string {
  return GROUPED.format(value);
}

/** At most five characters. */
export function compact(value: number): string {
  return value < 10_000 ? String(value) : COMPACT.format(value).replace("K", "k");
}

export function fixed(value: number | null, digits = 2): string {
  if (value === null) return "–";
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) !== 0 ? MINUS + text : text;
}

export function signed(value: number | null, digits = 2): string {
  const text = fixed(value, digits);
  return value !== null && Number(text) > 0 ? `+${text}` : text;
}

/** Without trailing zeros. */
export function short(value: number, digits = 3): string {
  return fixed(value, digits).replace(/(\.\d*[1-9])0+$|\.0+$/, "$1");
}

/** A setting as it was given, so that a formula with it gives the very result that is shown. */
export function exact(value: number): string {
  const digits = significant(value, 12);
  if (digits.length < 12) return digits;
  for (let below = 3; below <= LARGEST_DENOMINATOR; below++) {
    const above = Math.round(value * below);
    if (above / below === value) return `${above}/${below}`.replace("-", MINUS);
  }
  return digits;
}

/** For rewards of any size. */
export function significant(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  const plainly = size === 0 || (size >= 1e-3 && size < 1e6);
  return (plainly ? String(rounded) : rounded.toExponential()).replace("-", MINUS);
}

export function percent(share: number): string {
  if (share > 0 && share < 0.005) return "<1%";
  return share < 1 && share >= 0.995 ? ">99%" : `${Math.round(share * 100)}%`;
}

function plain(text: string): string {
  return text.normalize("NFKC").replace(/[−–]/g, "-").replace(/。/g, ".").trim();
}

const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
const THOUSANDS = /^[+-]?[1-9]\d{0,2}([, ]\d{3})+(\.\d*)?$/;
const POWERS: Record<string, number> = { k: 3, m: 6, 万: 4 };

/** Digits, perhaps with a root before them or a k after them. */
function termReadings(term: string): number[] {
  const [, radicand] = /^(?:√|sqrt)\s*\(?([^()√]+?)\)?$/i.exec(term) ?? [];
  if (radicand) return termReadings(radicand.trim()).map(Math.sqrt);
  const [, digits = "", suffix = ""] = /^(.*?)\s*([km万]?)$/i.exec(term) ?? [];
  const isGrouped = THOUSANDS.test(digits);
  // Nobody writes one as 1,000 or 1,0000.
  const isDecimal = DECIMAL.test(digits) && !/[1-9]\d*,000+$/.test(digits);
  const power = POWERS[suffix.toLowerCase()];
  return [
    ...(isGrouped ? [digits.replace(/[, ]/g, "")] : []),
    ...(isDecimal ? [digits.replace(",", ".")] : []),
  ].map((each) => Number(power ? `${each}e${power}` : each));
}

/** All that a text may mean: `2,500` is 2500 to some people, and 2.5 to others. */
export function readings(text: string, isWhole = false): number[] {
  const terms = plain(text).split("/");
  const [above = [], below = [1]] = terms.map((term) => termReadings(term.trim()));
  const values = terms.length > 2 ? [] : above.flatMap((top) => below.map((each) => top / each));
  if (!isWhole) return values.filter(Number.isFinite);
  // Where no fraction fits, a point before three digits may be a German's thousand.
  if (/^[1-9]\d{0,2}\.000$/.test(plain(text))) return values.flatMap((each) => [1000 * each, each]);
  // And `10,00` is a thousand with a slip in it.
  return /,0{1,2}$/.test(plain(text)) ? [] : values.filter(Number.isInteger);
}

/** Reads `0.5`, `0,5`, `1/2`, `1e-3`, `√2`, `10,000` and `10k`. Null unless it has just one meaning. */
export function readNumber(text: string, isWhole = false): number | null {
  const [value = null, other] = readings(text, isWhole);
  return other === undefined ? value : null;
}

/** A whole number from 0 up. */
export function readCount(text: string): number | null {
  const value = readNumber(text, true);
  return value !== null && value >= 0 ? value : null;
}

/** Reads `1,2,3`, `1 2 3`, `1, 2, 3` and `0,5; 0,7`. Null if an item is no number, or may be two. */
export function readList(text: string): number[] | null {
  const inner = plain(text).replace(/^[[\s]+|[\]\s,;]+$/g, "");
  const hasOnlyCommas = !/[\s;、]/.test(inner);
  const between = inner.includes(";") ? /\s*;\s*/ : hasOnlyCommas ? "," : /\s*、\s*|\s*,?\s+,?\s*/;
  const items = inner.split(between).filter(Boolean);
  // In `1,000` and in `1,2 3`, a comma may belong to a number or stand between two.
  const doubtful = hasOnlyCommas ? /^0\d/ : /,/;
  if (!inner.includes(";") && items.some((item) => doubtful.test(item))) return null;
  const values = items.map((item) => readNumber(item));
  return values.every((value) => value !== null) ? values : null;
}
