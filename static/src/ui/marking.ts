/** Marking the control that an error is about, and tying the error's message to it. */

import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { ApiError } from "../api/client";
import { text } from "../locales";
import { fieldTitle, withoutPlace } from "../locales/fields";
import { readings } from "../locales/numbers";

/** Why what was typed into a control cannot be read. */
export function unreadable(title: string, typed: string, isWhole = false): string {
  const meanings = readings(typed, isWhole).map(String);
  return meanings.length > 1
    ? text().ambiguousNumber(title, typed, meanings)
    : text().notANumber(title, typed);
}

/** The page's own refusal of what was typed. `field` is as the API would name it. */
export class NotANumber extends ApiError {
  constructor(field: string, typed: string, isWhole = false) {
    super("invalid_value", unreadable(fieldTitle(field, text()) ?? field, typed, isWhole), field);
  }
}

/** A control's field, and the id of the element that says what is wrong with it. */
export interface Fault {
  field: string;
  messageId: string;
}

export type Marks = { "aria-invalid"?: true; "aria-describedby"?: string };

/** What a form was last refused for. */
export const FormFault = createContext<Fault | null>(null);

export function faultOf(field: string | undefined, messageId: string): Fault | null {
  return field ? { field: withoutPlace(field), messageId } : null;
}

/** The attributes of a control, given the id of what is said to be wrong with it, if anything is. */
export function marks(messageId: string | undefined): Marks {
  return messageId ? { "aria-invalid": true, "aria-describedby": messageId } : {};
}

/** For a control in a form. `remarkId` is that of a mistake which was found while it was typed. */
export function useMarks(field: string, remarkId?: string): Marks {
  const fault = useContext(FormFault);
  return marks(fault?.field === field ? fault.messageId : remarkId);
}
