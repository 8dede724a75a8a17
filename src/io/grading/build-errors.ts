/** Picks from a failed build's output the lines that say why it failed. */
import { stripVTControlCharacters } from 'node:util';

const MOST_LINES = 20;
const LONGEST_LINE = 400;
/** A compiler's or linker's error, with the source line and the caret that gcc prints under it. */
const ERROR =
  /^(?! *\d* \|)(?!.*(?:warning|note): ).*(?:\berror(?: \w+)?: |Error: |multiple definition|undefined reference|duplicate symbol|Undefined symbols|cannot find ).*(?:\n *\d* \|.*){0,2}/gm;

/** The first errors, however many warnings come before them. If none is recognised, the last lines. */
export function firstErrors(output: string): string[] {
  const text = stripVTControlCharacters(output);
  const lines: string[] = [];
  for (const [error] of text.matchAll(ERROR)) {
    const more = error.split('\n');
    if (lines.length + more.length > MOST_LINES) break;
    lines.push(...more);
  }
  const chosen = lines.length > 0 ? lines : lastLines(text);
  return chosen.map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}...` : line));
}

function lastLines(text: string): string[] {
  const lines = text.slice(-MOST_LINES * LONGEST_LINE).split(/\r?\n/);
  return lines.filter((line) => line.trim() !== '').slice(-MOST_LINES / 2);
}
