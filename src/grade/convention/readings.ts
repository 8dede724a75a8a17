/** The honest ways to read the assignment, besides ours. To add one, give it a meaning in `Convention`, and name it on a check's row. */
import { BIN_COUNT, BIN_HEADERS, DIRECTIONS, HEAP_START, linkField, MAP_SIZE } from '../../format/layout.js';
import { MAP_NAME } from '../../format/names.js';
import { Words } from '../../format/words.js';
import type { UnjudgedCall } from '../judge/judge.js';
import type { FoundFile } from '../program-under-test.js';
import type { Convention } from './convention.js';

export interface Reading {
  /** What the report says of it. A reading that only goes with another has nothing of its own to say. */
  readonly report?: {
    readonly name: string;
    /** If not, it fails the first check that shows it. */
    readonly accepted: boolean;
    /** To complete "The program ...". */
    readonly says: (convention: Convention) => string;
  };
  /** The change of convention to try, given a call that went wrong without it; null if it cannot be the reason. */
  readonly guess: (result: UnjudgedCall) => Partial<Convention> | null;
}

/** A file that is at most this much longer or shorter than a map was meant to be one. */
const A_FEW_BYTES = 64;

export const isAboutAMap = ({ size }: { size: number }): boolean => Math.abs(size - MAP_SIZE) <= A_FEW_BYTES;

export const addressIsStart: Reading = {
  report: {
    name: 'address-is-start',
    accepted: true,
    says: () => "takes a chunk's start for -p, such as 72, and not its data's address, 74",
  },
  guess: () => ({ addressIsStart: true }),
};

export const hexAddress: Reading = {
  report: { name: 'hex-address', accepted: true, says: () => 'reads -p as hex' },
  guess: () => ({ hexAddress: true }),
};

export const sizeIncludesTags: Reading = {
  report: {
    name: 'size-includes-tags',
    accepted: false,
    says: () => 'counts the tags in -b, but -b is the user data alone, so 4 bytes must be added for them',
  },
  guess: () => ({ sizeIncludesTags: true }),
};

export const eightExactBins: Reading = {
  report: {
    name: 'eight-exact-bins',
    accepted: false,
    says: () =>
      'has eight exact bins, from 4 to 32, but there are seven, from 8, so it files each chunk one bin too high',
  },
  guess: () => ({ eightExactBins: true }),
};

export const footerWithoutFlag: Reading = {
  report: {
    name: 'footer-without-flag',
    accepted: false,
    says: () => 'never sets the in-use bit in a footer, but both tags must carry it',
  },
  guess: () => ({ footerWithoutFlag: true }),
};

export const headerLinks: Reading = {
  report: {
    name: 'header-links',
    accepted: false,
    says: ({ headerLinks }) =>
      `links to a bin header in a way of its own: a backward link to that of bin 1 holds ${headerLinks?.backward[1]}, ` +
      `and a forward link ${headerLinks?.forward[1]}, but the header is at ${BIN_HEADERS[1]}`,
  },
  // In a new map, 17 bins link to themselves and the one chunk to the last. If these links rise evenly, they are meant so.
  guess(result) {
    const map = savedMap(result);
    if (map === undefined) return null;
    const words = new Words(map.bytes, result.convention.dialect.endian);
    const nodes = BIN_HEADERS.with(BIN_COUNT - 1, HEAP_START);
    const [forward, backward] = DIRECTIONS.map((direction) =>
      nodes.map((node) => words.get(linkField(node, direction))),
    );
    return risesEvenly(forward) && risesEvenly(backward) ? { headerLinks: { forward, backward } } : null;
  },
};

export const otherFile: Reading = {
  report: {
    name: 'other-file',
    accepted: false,
    says: ({ otherFile }) => `uses the file ${otherFile}, but it must use the name that it is given`,
  },
  guess({ otherFiles, before }) {
    const [written] = otherFiles.keys();
    if (written !== undefined) return { otherFile: written };
    // A program that wrote nothing may have looked for its map under the usual name.
    return before.bytes === null ? null : { otherFile: MAP_NAME };
  },
};

export const wrongLength: Reading = {
  report: {
    name: 'wrong-length',
    accepted: false,
    says: ({ savedLength }) => `saves ${savedLength} bytes, but a map has exactly ${MAP_SIZE}`,
  },
  guess(result) {
    const { size = MAP_SIZE } = savedMap(result) ?? {};
    return size === MAP_SIZE ? null : { savedLength: size };
  },
};

/** A program that saves a wrong length may load only files of that length, or only whole maps. */
export const loadsOwnLength: Reading = {
  guess: ({ convention: { savedLength } }) =>
    savedLength === undefined ? null : { loadedLength: savedLength },
};

const savedMap = ({ file, otherFiles }: UnjudgedCall): FoundFile | undefined =>
  [file, ...otherFiles.values()].find((found) => found !== undefined && isAboutAMap(found));

function risesEvenly(links: readonly number[]): boolean {
  const rise = links[1] - links[0];
  return rise !== 0 && links.every((link, bin) => (link - links[0] - bin * rise) % MAP_SIZE === 0);
}
