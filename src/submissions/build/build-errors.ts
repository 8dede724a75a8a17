/** Picks from a failed build's output the lines that say why it failed. */
import { stripVTControlCharacters } from 'node:util';

const MOST_LINES = 20;
const LONGEST_LINE = 400;
/** A compiler's or linker's error, with the source line and the caret that gcc prints under it. */
const ERROR =
  /^(?! *\d* \|)(?!.*(?:warning|note): ).*(?:\berror(?: \w+)?: |Error: |multiple definition|undefined reference|duplicate symbol|Undefined symbols|cannot find ).*(?:\n *\d* \|.*){0,2}/gm;
const MAKE_STOPS = /^\S+: \*\*\* /;
const RECIPE_FAILED = /: \*\*\* \[/;

/** The first errors, however many warnings come before them. If none is recognised, what make says. */
export function firstErrors(output: string): string[] {
  const text = stripVTControlCharacters(output);
  const lines = compilerErrors(text);
  const chosen = lines.length > 0 ? lines : (makeError(text) ?? lastLines(text));
  return chosen.map((line) => (line.length > LONGEST_LINE ? `${line.slice(0, LONGEST_LINE)}...` : line));
}

export const hasCompilerError = (output: string): boolean =>
  compilerErrors(stripVTControlCharacters(output)).length > 0;

function compilerErrors(text: string): string[] {
  const lines: string[] = [];
  for (const [error] of text.matchAll(ERROR)) {
    const more = error.split('\n');
    if (lines.length + more.length > MOST_LINES) break;
    lines.push(...more);
  }
  return lines;
}

/** "No rule to make target" says it all. "Error 127" only follows the line that does. */
function makeError(text: string): string[] | undefined {
  const lines = lastLines(text);
  const index = lines.findIndex((line) => MAKE_STOPS.test(line));
  if (index < 0) return undefined;
  const start = RECIPE_FAILED.test(lines[index]) ? Math.max(0, index - 1) : index;
  return lines.slice(start);
}

function lastLines(text: string): string[] {
  const lines = text.slice(-MOST_LINES * LONGEST_LINE).split(/\r?\n/);
  return lines.filter((line) => line.trim() !== '').slice(-MOST_LINES / 2);
}
