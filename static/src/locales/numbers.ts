/** Writing and reading numbers. */

const MINUS = "−";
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

/** Reads `0.5`, `.5`, `0,5`, `1/2` and `1e-3`; null for anything else. */
export function readNumber(text: string): number | null {
  const parts = plain(text)
    .split("/")
    .map((part) => part.trim().replace(",", "."));
  if (
    parts.length > 2 ||
    !parts.every((part) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(part))
  )
    return null;
  const value = Number(parts[0]) / Number(parts[1] ?? 1);
  return Number.isFinite(value) ? value : null;
}

/** Reads `10000`, `10,000`, `10 000`, `10k` and `1.5M`; null unless it is a whole number. */
export function readCount(text: string): number | null {
  const ungrouped = plain(text).replace(/(?<=\d)[, ](?=\d{3}(\D|$))/g, "");
  const [, digits, suffix] = /^(\d+(?:\.\d+)?(?:e\d+)?)\s*([km万]?)$/i.exec(ungrouped) ?? [];
  const exponent = { k: 3, m: 6, 万: 4 }[suffix?.toLowerCase() ?? ""];
  const value = Number(exponent ? `${digits}e${exponent}` : digits);
  return Number.isInteger(value) ? value : null;
}

/** Reads `1,2,3`, `1 2 3` and `1，2，3`; null if any item is not a number. */
export function readList(text: string): number[] | null {
  const items = plain(text)
    .split(/[\s,;、[\]]+/)
    .filter(Boolean)
    .map(readNumber);
  return items.every((item) => item !== null) ? items : null;
}
