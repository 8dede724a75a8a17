/** The lines of a resource-map file. */
import { InvalidAddressError } from '../errors.js';
import { MalformedError, parseInteger, quote } from '../syntax.js';

/** `+ SIZE` allocates, and `- K` frees what request number K allocated. */
export type ResourceMapRequest =
  | { readonly kind: 'allocate'; readonly size: number }
  | { readonly kind: 'free'; readonly requestNumber: number };

/** A word processor turns a hyphen into a dash or a minus sign. */
const MINUS = '[\\p{Pd}−]';
const SIGN = `(?:\\+|${MINUS})`;
/** It also adds list bullets: "• - 2", "- + 16" and "- - 2". A dash is a bullet only if a sign follows. */
const BULLET = `[*•]\\s*|\\p{Pd}\\s*(?=\\+)|\\p{Pd}\\s+(?=${MINUS}\\s)`;
/** A second mark with no number behind it makes a heading or an arrow: "-- notes", "-> next". */
const SECOND_MARK = `\\s*(?:${SIGN}|[=>])(?!\\s*\\d)`;
const REQUEST = `^(?:${BULLET})?(${SIGN})(?!${SECOND_MARK})\\s*(.*)$`;
const ONLY_MARKS = /^[-‐-―−─═+=_*~|: ]+$/;
const REPEATED_MARK = /(\S) ?\1/;

let requestPattern: RegExp | undefined;

/** The pattern is made on first use, because it loads Unicode's tables, which would slow every start. */
function matchRequest(text: string): RegExpExecArray | null {
  requestPattern ??= new RegExp(REQUEST, 'su');
  return requestPattern.exec(text);
}

/** Whether a line only underlines or divides, as a row of dashes does. */
export const isDividerLine = (text: string): boolean => ONLY_MARKS.test(text) && REPEATED_MARK.test(text);

/** Whether a line has a request's sign, and so takes a number, even if the rest of it is wrong. */
export const isRequest = (text: string): boolean => matchRequest(text) !== null && !isDividerLine(text);

export function parseRequest(text: string): ResourceMapRequest {
  const [, sign, operand] = matchRequest(text) ?? [];
  if (sign === undefined) throw new MalformedError(`expected "+ SIZE" or "- REQUEST", not ${quote(text)}`);
  return sign === '+'
    ? { kind: 'allocate', size: parseInteger('the size', operand, 1) }
    : { kind: 'free', requestNumber: parseInteger('the request number', operand, 1) };
}

export function nothingToFree(requestNumber: number): InvalidAddressError {
  return new InvalidAddressError(
    `request ${requestNumber} holds no memory: it never allocated any, or was freed already`,
  );
}
