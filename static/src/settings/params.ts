/** A game's parameters while they are being edited: each is a text. */

import type { Params } from "../api/types";
import { readList, readNumber } from "../locales/numbers";
import { NotANumber } from "../ui/marking";

/** What the form reads of a parameter's JSON Schema. */
export interface ParamSchema {
  type?: string;
  minimum?: number;
  maximum?: number;
  enum?: (number | string)[];
  default?: unknown;
}

export type Typed = Record<string, string>;

/** These have a row on each line, and the server reads them as they were pasted. */
export const GRIDS = ["map", "rewards"];

export function toTyped(params: Params): Typed {
  const written = (name: string, value: unknown) =>
    GRIDS.includes(name)
      ? (value as unknown[]).map((row) => [row].flat().join(" ")).join("\n")
      : [value].flat().join(", ");
  return Object.fromEntries(
    Object.entries(params).map(([name, value]) => [name, written(name, value)]),
  );
}

function readParam(name: string, value: string, { type }: ParamSchema = {}): unknown {
  if (type === "string" || GRIDS.includes(name)) return value;
  if (type === "array") return readList(value);
  return readNumber(value, type === "integer");
}

/** Those that can be read. */
export function readableParams(typed: Typed, schemas: Record<string, ParamSchema>): Params {
  const entries = Object.entries(typed).map(([name, value]) => [
    name,
    readParam(name, value, schemas[name]),
  ]);
  return Object.fromEntries(entries.filter(([, value]) => value !== null));
}

export function readParams(typed: Typed, schemas: Record<string, ParamSchema>): Params {
  const params = readableParams(typed, schemas);
  for (const [name, value] of Object.entries(typed))
    if (!(name in params))
      throw new NotANumber(`params.${name}`, value, schemas[name]?.type === "integer");
  return params;
}
