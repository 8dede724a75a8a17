/** The mode --diff. It compares valid maps by structure, and any others word by word. */
import { analyseAnySize } from '../../check/check.js';
import { diffMaps } from '../../inspect/diff.js';
import { diffWords } from '../../inspect/diff-words.js';
import { withPathInErrors } from '../../io/file-error.js';
import { readMapHead } from '../../io/read-file.js';
import { MemoryMap } from '../../map/memory-map.js';
import { type AnalysedFile, renderDiff, renderWordDiff } from '../../render/diff.js';
import { json } from '../../render/text.js';
import { UsageError } from '../arguments.js';
import { DONE, type ExitCode, FAILED } from '../program.js';
import type { Terminal } from '../terminal.js';
import type { Args } from './options.js';

/** The differences, and what else the JSON and the text say. */
interface Comparison {
  readonly differences: readonly object[];
  readonly details?: object;
  readonly lines: readonly string[];
}

export function diff(args: Args, terminal: Terminal): ExitCode {
  if (args.operands.length !== 2) throw new UsageError(`--diff needs two maps, not ${args.operands.length}`);
  const [a, b] = args.operands.map(analyseFile);
  const compare = a.problems.length + b.problems.length === 0 ? byStructure : wordByWord;
  const { differences, details, lines } = compare(a, b, terminal);
  const same = differences.length === 0;
  terminal.out.lines(
    args.has('json') ? [json({ a: a.file, b: b.file, same, differences, ...details })] : lines,
  );
  return same ? DONE : FAILED;
}

function analyseFile(file: string): AnalysedFile {
  const { bytes, size } = readMapHead(file);
  return { file, size, ...withPathInErrors(file, () => analyseAnySize(bytes, {}, size)) };
}

function byStructure(a: AnalysedFile, b: AnalysedFile, { paint }: Terminal): Comparison {
  const differences = diffMaps(MemoryMap.from(a.image.bytes), MemoryMap.from(b.image.bytes));
  return { differences, lines: renderDiff(a.file, b.file, differences, paint) };
}

function wordByWord(a: AnalysedFile, b: AnalysedFile, { paint }: Terminal): Comparison {
  const comparison = diffWords(a, b);
  const { words, data, comparedBytes } = comparison;
  const sizes = a.size === b.size ? [] : [{ kind: 'size', a: a.size, b: b.size }];
  const summary = ({ image, problems, assumed }: AnalysedFile): object => ({
    dialect: image.dialect,
    problems,
    assumed,
  });
  return {
    differences: [...sizes, ...words, ...data],
    details: { comparedBytes, maps: { a: summary(a), b: summary(b) } },
    lines: renderWordDiff(a, b, comparison, paint),
  };
}
