/** The honest ways to read the assignment, besides ours. To add one, give it a meaning in `Convention`, and name it on a check's row. */
import { BIN_HEADERS, type Direction, HEAP_START, linkField, MAP_SIZE } from '../../format/layout.js';
import { MAP_NAME } from '../../format/names.js';
import { Words } from '../../format/words.js';
import type { UnjudgedCall } from '../judge/unjudged-call.js';
import type { FoundFile } from '../program-under-test.js';
import { BIN_LIMITS_HINT, differingLimits, misfiledSizes } from './bin-limits.js';
import type { Convention } from './convention.js';
import { fixedName, nameUsedFor, otherNameFrom } from './other-name.js';

/** What a report says of a reading. */
export interface ReadingReport {
  readonly name: string;
  /** To complete "The program ...". */
  readonly says: (convention: Convention) => string;
  /** Without this, it is always accepted. With it, it fails the first check that shows it, unless the teacher accepts it. */
  readonly fault?: {
    /** To complete "wrong in the calls that ...", for the calls that were made before the grader took up the reading. */
    readonly task: (convention: Convention) => string;
    readonly hint: string;
  };
}

export interface Reading {
  /** A reading that only goes with another has nothing of its own to say. */
  readonly report?: ReadingReport;
  /** The changes of convention to try, given a call that went wrong; none if this cannot be the reason. */
  readonly guesses: (result: UnjudgedCall) => Partial<Convention>[];
}

/** A file that is at most this much longer or shorter than a map was meant to be one. */
const A_FEW_BYTES = 64;

export const isAboutAMap = ({ size }: { size: number }): boolean => Math.abs(size - MAP_SIZE) <= A_FEW_BYTES;

export const addressIsStart: Reading = {
  report: {
    name: 'address-is-start',
    says: () => "takes a chunk's start for -p, such as 72, and not its data's address, 74",
  },
  guesses: () => [{ addressIsStart: true }],
};

export const hexAddress: Reading = {
  report: { name: 'hex-address', says: () => 'reads -p as hex' },
  guesses: () => [{ hexAddress: true }],
};

export const sizeIncludesTags: Reading = {
  report: {
    name: 'size-includes-tags',
    says: () => 'counts the tags in -b, but -b is the user data alone, so 4 bytes must be added for them',
    fault: {
      task: () => 'give -b the size of the user data alone',
      hint: 'Add 4 for the tags, after you have rounded the request.',
    },
  },
  guesses: () => [{ sizeIncludesTags: true }],
};

/** The next two are not guessed. learn-bins.ts asks the program for its table. */
const MISFILING: ReadingReport['fault'] = {
  task: ({ binLimits = [] }) =>
    `must put a chunk of ${misfiledSizes(binLimits)} bytes into the assignment's bin`,
  hint: BIN_LIMITS_HINT,
};

export const eightExactBins: ReadingReport = {
  name: 'eight-exact-bins',
  says: () =>
    'has eight exact bins, from 4 to 32, but there are seven, from 8, so it files each chunk of up to 32,768 bytes one bin too high',
  fault: MISFILING,
};

export const ownBins: ReadingReport = {
  name: 'own-bins',
  says: ({ binLimits = [] }) => `files by a table of its own: ${differingLimits(binLimits)}`,
  fault: MISFILING,
};

const SWAPPED_IN = { both: 'chunks and bin headers', chunks: 'chunks', headers: 'bin headers' } as const;

export const linksSwapped: Reading = {
  report: {
    name: 'links-swapped',
    says: ({ swappedLinks = 'both' }) =>
      `stores the backward link first in ${SWAPPED_IN[swappedLinks]}, but the forward link, which leads from a header to the smallest chunk and on to larger ones, comes first` +
      (swappedLinks === 'both'
        ? '; or else it sorts each bin from the largest chunk down, which looks the same'
        : ''),
    fault: {
      task: () => 'must have the forward link first',
      hint: 'Check the order of the two links in your structs, or their offsets. The forward link is at 0 in a bin header, and at 2 in a chunk. If those are right, check the comparison that keeps a bin sorted.',
    },
  },
  // A new map may show that links are swapped, but not where. So a later trial may correct an earlier guess.
  guesses: ({ convention }) =>
    (['both', 'chunks', 'headers'] as const)
      .filter((where) => where !== convention.swappedLinks)
      .map((swappedLinks) => ({ swappedLinks })),
};

export const footerWithoutFlag: Reading = {
  report: {
    name: 'footer-without-flag',
    says: () => 'never sets the in-use bit in a footer, but both tags must carry it',
    fault: {
      task: () => 'must set the in-use bit in a footer',
      hint: 'Write the same word into the header and the footer.',
    },
  },
  guesses: () => [{ footerWithoutFlag: true }],
};

export const headerLinks: Reading = {
  report: {
    name: 'header-links',
    says: ({ headerLinks }) =>
      `links to a bin header in a way of its own: a backward link to that of bin 1 holds ${headerLinks?.backward[1]}, ` +
      `and a forward link ${headerLinks?.forward[1]}, but the header is at ${BIN_HEADERS[1]}`,
    fault: {
      task: () => 'must link to a bin header by its offset',
      hint: 'A link to the header of bin n holds 4 * n. A header has no tag in front of its links.',
    },
  },
  // In a new map, 17 bins link to themselves and the one chunk to the other. If these links rise evenly, they are meant so.
  guesses(result) {
    const map = savedMap(result);
    if (map === undefined) return [];
    const words = new Words(map.bytes, result.convention.dialect.endian);
    // With a table of its own, a program may file that chunk in an earlier bin.
    const byBinOfChunk = BIN_HEADERS.map((_, bin) => {
      const nodes = BIN_HEADERS.with(bin, HEAP_START);
      const linksOf = (direction: Direction): number[] =>
        nodes.map((node) => words.get(linkField(node, direction)));
      return { forward: linksOf('forward'), backward: linksOf('backward') };
    });
    const headerLinks = byBinOfChunk.findLast(
      ({ forward, backward }) => risesEvenly(forward) && risesEvenly(backward),
    );
    return headerLinks === undefined ? [] : [{ headerLinks }];
  },
};

export const otherFile: Reading = {
  report: {
    name: 'other-file',
    says: ({ otherFile }) =>
      `uses the file ${nameUsedFor(MAP_NAME, otherFile)}${otherFile?.keeps === 'nothing' ? '' : ` for ${MAP_NAME}`}, but it must use the name that it is given`,
    fault: {
      task: () => 'must use the name that they are given',
      hint: 'Pass the name that follows the flag to fopen, both to load and to save.',
    },
  },
  guesses({ call, otherFiles, before, convention }) {
    if (convention.otherFile !== undefined) return [];
    const [written] = otherFiles.keys();
    if (written !== undefined) return [{ otherFile: otherNameFrom(call.file, written) }];
    // A program that wrote nothing may have looked for its map under the usual name.
    return before.bytes === null ? [] : [{ otherFile: fixedName(MAP_NAME) }];
  },
};

export const wrongLength: Reading = {
  report: {
    name: 'wrong-length',
    says: ({ savedLength }) => `saves ${savedLength} bytes, but a map has exactly ${MAP_SIZE}`,
    fault: {
      task: () => `must save exactly ${MAP_SIZE} bytes`,
      hint: 'Check the size of your array and the count that you give fwrite, and write nothing else to the file.',
    },
  },
  guesses(result) {
    const { size = MAP_SIZE } = savedMap(result) ?? {};
    return size === MAP_SIZE || result.convention.savedLength !== undefined ? [] : [{ savedLength: size }];
  },
};

/** A program that saves a wrong length may load only files of that length, or only whole maps. */
export const loadsOwnLength: Reading = {
  guesses: ({ convention: { savedLength } }) =>
    savedLength === undefined ? [] : [{ loadedLength: savedLength }],
};

/** The names that `--accept` takes. */
export const READING_NAMES: readonly string[] = [
  addressIsStart.report,
  hexAddress.report,
  sizeIncludesTags.report,
  eightExactBins,
  ownBins,
  linksSwapped.report,
  footerWithoutFlag.report,
  headerLinks.report,
  otherFile.report,
  wrongLength.report,
].flatMap((report) => report?.name ?? []);

const savedMap = ({ file, otherFiles }: UnjudgedCall): FoundFile | undefined =>
  [file, ...otherFiles.values()].find((found) => found !== undefined && isAboutAMap(found));

function risesEvenly(links: readonly number[]): boolean {
  const rise = links[1] - links[0];
  return rise !== 0 && links.every((link, bin) => (link - links[0] - bin * rise) % MAP_SIZE === 0);
}
