/** The honest ways to read the assignment, besides ours. To add one, add a row, and its meaning to `Convention`. */
import { BIN_COUNT, BIN_HEADERS, DIRECTIONS, HEAP_START, linkField, MAP_SIZE } from '../format/layout.js';
import { MAP_NAME } from '../format/names.js';
import type { CheckName } from './checks.js';
import { type Convention, wordsIn } from './convention.js';
import type { Trial } from './judge.js';
import { holes, type Plan, plan } from './plans.js';

/** The calls that tell readings apart. A reading holds if it explains its probe's first call better, and no other worse. */
export const PROBES = {
  create: [plan()],
  allocate: [plan(16), plan(...holes(20), 16)],
  free: [plan(...holes(20))],
  bins: [plan(...holes(20)), plan(...holes(100))],
  export: [[{ kind: 'export' }]],
} as const satisfies Partial<Record<CheckName, readonly Plan[]>>;

export type ProbeName = keyof typeof PROBES;

export interface Reading {
  readonly name: string;
  /** If not, it fails the check that its probe is named after. */
  readonly accepted: boolean;
  readonly probes: readonly ProbeName[];
  /** What it changes, given how the probe went without it; null if it cannot explain that. */
  readonly change: (trial: Trial) => Partial<Convention> | null;
  /** To complete "The program ...". */
  readonly says: (convention: Convention) => string;
}

export const READINGS: readonly Reading[] = [
  {
    name: 'address-is-start',
    accepted: true,
    probes: ['free'],
    change: () => ({ addressIsStart: true }),
    says: () => "takes a chunk's start for -p, such as 72, and not its data's address, 74",
  },
  {
    name: 'hex-address',
    accepted: true,
    probes: ['free'],
    change: () => ({ hexAddress: true }),
    says: () => 'reads -p as hex',
  },
  {
    name: 'size-includes-tags',
    accepted: false,
    probes: ['allocate'],
    change: () => ({ sizeIncludesTags: true }),
    says: () => 'counts the tags in -b, but -b is the user data alone, so 4 bytes must be added for them',
  },
  {
    name: 'eight-exact-bins',
    accepted: false,
    probes: ['bins'],
    change: () => ({ eightExactBins: true }),
    says: () =>
      'has eight exact bins, from 4 to 32, but there are seven, from 8, so it files each chunk one bin too high',
  },
  {
    name: 'footer-without-flag',
    accepted: false,
    probes: ['allocate'],
    change: () => ({ footerWithoutFlag: true }),
    says: () => 'never sets the in-use bit in a footer, but both tags must carry it',
  },
  {
    name: 'header-links',
    accepted: false,
    probes: ['create'],
    change: ownHeaderLinks,
    says: ({ headerLinks }) =>
      `links to a bin header in a way of its own: a backward link to that of bin 1 holds ${headerLinks?.backward[1]}, ` +
      `and a forward link ${headerLinks?.forward[1]}, but the header is at ${BIN_HEADERS[1]}`,
  },
  {
    name: 'other-file',
    accepted: false,
    probes: ['create', 'allocate', 'export'],
    change: ({ others }) => (others.size === 0 ? null : { otherFile: [...others.keys()][0] }),
    says: ({ otherFile }) =>
      `saves the map as ${otherFile}, but it must use the name given, here ${MAP_NAME}`,
  },
];

/** In a new map, 17 bins link to themselves and the one chunk to the last. If these rise evenly, they are meant so. */
function ownHeaderLinks({ file, others, convention }: Trial): Partial<Convention> | null {
  const { bytes, size } = file ?? [...others.values()][0] ?? {};
  if (bytes === undefined || size !== MAP_SIZE) return null;
  const words = wordsIn(bytes, convention);
  const [forward, backward] = DIRECTIONS.map((direction) =>
    BIN_HEADERS.with(BIN_COUNT - 1, HEAP_START).map((node) => words.get(linkField(node, direction))),
  );
  const risesEvenly = (links: number[]): boolean =>
    links.every((link, bin) => (link - links[0] - bin * (links[1] - links[0])) % MAP_SIZE === 0);
  return risesEvenly(forward) && risesEvenly(backward) ? { headerLinks: { forward, backward } } : null;
}
