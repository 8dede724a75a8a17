/** Finds a student's work in what they handed in: the makefile to build with, or else the archive to open next. */
import { basename } from 'node:path';
import { quote } from '../../syntax.js';
import { unclear } from '../submission-error.js';
import { walk } from '../walk.js';
import { ARCHIVE_EXTENSION, archiveAt } from './read-archive.js';

const MAKEFILE = /^(GNU)?makefile$/i;
const TESTS = /^(unit[-_ ]?)?test(s|ing|cases|data)?($|[^a-z])/i;
/** These are zip files inside, but nobody hands in sources that way. */
const DOCUMENT = /\.(docx|xlsx|pptx|od[tsp]|pages|numbers|key|epub|jar)$/i;
/** As many folders as this, side by side and each with a makefile or an archive, are taken for a class. */
const CLASS_SIZE = 3;

export interface Candidate {
  /** From the top of the submission, such as `A2/Makefile`. */
  readonly name: string;
  readonly parts: readonly string[];
  readonly isMakefile: boolean;
}

export const isAssignment = (part: string): boolean => /^A2$/i.test(part.replace(ARCHIVE_EXTENSION, ''));

/** Undefined if there is no makefile and no archive. It throws if none of several stands out. */
export function findWork(
  root: string,
  mayBeInArchive: boolean,
  note: (text: string) => void,
): Candidate | undefined {
  const all = [...walk(root)].flatMap(({ name, path, stats }): Candidate[] => {
    const isMakefile = !stats.isDirectory() && MAKEFILE.test(basename(name));
    const isArchive =
      mayBeInArchive && stats.isFile() && !DOCUMENT.test(name) && archiveAt(String(path)) !== undefined;
    return isMakefile || isArchive ? [{ name, parts: name.split('/'), isMakefile }] : [];
  });
  if (all.length === 0) return undefined;
  const candidates = preferring(all, ({ parts }) => !parts.some((part) => TESTS.test(part)));
  return choose(candidates, 0, note);
}

/** Goes down one folder at a time. The candidates all have the same first `depth` parts, and the topmost comes first. */
function choose(candidates: readonly Candidate[], depth: number, note: (text: string) => void): Candidate {
  const isHere = ({ parts }: Candidate): boolean => parts.length === depth + 1;
  const makefile = candidates.find((candidate) => candidate.isMakefile && isHere(candidate));
  if (makefile !== undefined) return makefile;

  const branchesOf = (some: readonly Candidate[]): string[] => [
    ...new Set(some.map(({ parts }) => parts[depth])),
  ];
  const named = candidates.filter(({ parts }) => isAssignment(parts[depth]));
  const isCrowded = branchesOf(candidates.filter((candidate) => !isHere(candidate))).length >= CLASS_SIZE;
  const best = branchesOf(likeliest(isCrowded ? named : candidates, depth));
  const branches = branchesOf(candidates);
  if (best.length !== 1) {
    throw unclear(
      `looks like a class, or several versions: nothing stands out among ${listOf(branches)}. ` +
        'To mark a class, unpack it and call memMapMgr --grade FOLDER/*',
    );
  }
  const [chosen] = best;
  if (branches.length > 1)
    note(`${quote(chosen)} was used, and not ${listOf(branches.filter((other) => other !== chosen))}.`);
  const below = candidates.filter(({ parts }) => parts[depth] === chosen);
  return isHere(below[0]) ? below[0] : choose(below, depth + 1, note);
}

/** The topmost makefiles, or the archives if there is no makefile. A2 wins a tie. */
function likeliest(candidates: readonly Candidate[], depth: number): readonly Candidate[] {
  const makefiles = candidates.filter(({ isMakefile }) => isMakefile);
  if (makefiles.length === 0) return preferring(candidates, ({ parts }) => isAssignment(parts[depth]));
  const topmost = makefiles.filter(({ parts }) => parts.length === makefiles[0].parts.length);
  return preferring(topmost, ({ parts }) => parts.slice(depth).some(isAssignment));
}

/** Those that pass the test, or all if none does. */
function preferring<T>(items: readonly T[], test: (item: T) => boolean): readonly T[] {
  return items.some(test) ? items.filter(test) : items;
}

function listOf(names: readonly string[]): string {
  const [first, second, ...others] = names.map(quote);
  if (others.length > 0) return `${first}, ${second} and ${others.length} more`;
  return second === undefined ? first : `${first} and ${second}`;
}
