/** The lines of a resource-map file. */
import { InvalidAddressError, InvalidArgumentError } from '../errors.js';
import { parseInteger, quote } from '../syntax.js';

export type Request =
  { readonly sign: '+'; readonly size: number } | { readonly sign: '-'; readonly request: number };

/** A word processor adds list bullets, and turns a hyphen into a dash. A second mark makes a heading or an arrow. */
const REQUEST =
  /^(?:[\p{Pd}*•]\s*(?=\+)|[*•]\s*|\p{Pd}\s+(?=[\p{Pd}−]\s))?([\p{Pd}−+])(?!\s*[\p{Pd}−+=>](?!\s*\d))\s*(.*)$/su;
const ONLY_MARKS = /^[-‐-―−─═+=_*~|: ]+$/;
const REPEATED_MARK = /(\S) ?\1/;

/** Whether a line only underlines or divides, as a row of dashes does. */
export const isRuledLine = (text: string): boolean => ONLY_MARKS.test(text) && REPEATED_MARK.test(text);

/** Whether a line has a request's sign, and so takes a number, even if the rest of it is wrong. */
export const isRequest = (text: string): boolean => REQUEST.test(text) && !isRuledLine(text);

export function parseRequest(text: string): Request {
  const [, sign, operand] = REQUEST.exec(text) ?? [];
  if (sign === undefined)
    throw new InvalidArgumentError(`expected "+ SIZE" or "- REQUEST", not ${quote(text)}`);
  return sign === '+'
    ? { sign, size: parseInteger('the size', operand, 1) }
    : { sign: '-', request: parseInteger('the request number', operand, 1) };
}

export function nothingToFree(request: number): InvalidAddressError {
  return new InvalidAddressError(
    `request ${request} holds no memory: it never allocated any, or was freed already`,
  );
}
