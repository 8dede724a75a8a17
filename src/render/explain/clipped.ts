import { printable } from '../text.js';

/** The start of a user's text, which cannot steer a terminal. It is never cut inside a surrogate pair. */
export function clipped(text: string, longest: number): string {
  if (text.length <= longest) return printable(text);
  return `${printable(text.slice(0, longest).replace(/[\ud800-\udbff]$/, ''))}...`;
}
