/**
 * The situations that a command can meet, the plainest first. A bug is taken to be about one of them.
 *
 * Each has an example, which meets no situation of a later row. So if a program fails an example, and has passed those
 * above it, that row tells where its bug lies.
 *
 * Most of the tables have 2, 4, 8, 16 or 32 slots, in which a name of up to four letters has its home at its
 * first letter: A is 1, B is 2 and so on, round the table. A record takes 2 bytes more than its name has letters.
 */
import { commandOf, type Run } from '../run.js';

/** The part of a program that a situation is about, or in whose lines a failure shows. */
export type Part = 'pool' | 'table' | 'both';

interface SituationRow {
  readonly part: Part;
  /** Nearly every file meets it, so to find it in a failing file says little. */
  readonly isCommon?: boolean;
  readonly example: Run;
}

const example = (hashSize: number, blockSize: number, file: string): Run => ({
  hashSize,
  blockSize,
  commands: file.split(/;\s+/).map(commandOf),
});

/** A pool of this size never grows in an example. */
const ROOMY = 1000;

/** The last 32 bits of these two names' sums are positive, so an overflow does not move them in a table of 32. */
const NAME_OVER_127 = `Tra${'la'.repeat(67)}`;
const NAME_OVER_255 = `Tra${'la'.repeat(133)}`;
const aboutLongName = (name: string): Run =>
  example(
    32,
    ROOMY,
    `insert ${name}<SEP>Hello; print blocks; print artist; remove artist ${name}; print blocks`,
  );

export const NAME_OUTSIDE_ASCII = 'Björk';

const ROWS = {
  'any command': { part: 'both', isCommon: true, example: example(32, ROOMY, 'insert Adele<SEP>Hello') },
  'list of names': {
    part: 'table',
    isCommon: true,
    example: example(10, ROOMY, 'insert Adele<SEP>Hello; insert Nirvana<SEP>Polly; print artist; print song'),
  },
  'list of no names': { part: 'table', example: example(32, ROOMY, 'print artist; print song') },
  'list of blocks': {
    part: 'pool',
    isCommon: true,
    example: example(32, 64, 'print blocks; insert Adele<SEP>Hello; print blocks'),
  },
  duplicate: {
    part: 'both',
    example: example(
      32,
      64,
      `insert Adele<SEP>Hello; insert Adele<SEP>Skyfall; insert Blur<SEP>Hello; print artist;
       print song; print blocks`,
    ),
  },
  'absent name': {
    part: 'both',
    example: example(
      32,
      64,
      `remove song Sing; insert Adele<SEP>Hello; remove artist Blur; print artist; print song;
       print blocks`,
    ),
  },
  release: {
    part: 'pool',
    isCommon: true,
    example: example(
      32,
      64,
      `insert Adele<SEP>Hello; insert Blur<SEP>Tender; insert Cream<SEP>Badge; remove artist Blur;
       print blocks; remove artist Adele; remove artist Cream; print blocks`,
    ),
  },
  removal: {
    part: 'table',
    isCommon: true,
    example: example(
      32,
      ROOMY,
      `insert Adele<SEP>Hello; insert Blur<SEP>Tender; insert Cream<SEP>Badge;
       insert Dido<SEP>Isobel; remove artist Adele; remove song Badge; print artist; print song`,
    ),
  },
  'name of several words': {
    part: 'both',
    example: example(
      32,
      64,
      `insert Dr John<SEP>I Am; insert Cream<SEP>Badge; print artist; print song;
       remove artist Dr John; print blocks`,
    ),
  },
  'name with two spaces in a row': {
    part: 'both',
    example: example(
      32,
      64,
      `insert Mr  Big<SEP>I  Am; insert Cream<SEP>Badge; print blocks; print artist; print song;
       remove artist Mr  Big`,
    ),
  },
  'name with other than letters': {
    part: 'both',
    example: example(
      32,
      64,
      "insert AC/DC<SEP>T.N.T.; insert B-52's<SEP>(1999)!; print artist; print song; remove artist B-52's",
    ),
  },
  'name with a keyword': {
    part: 'both',
    example: example(
      32,
      64,
      'insert artists<SEP>remove; insert print<SEP>songs; insert Cher<SEP>Go; remove artist artists; remove song songs',
    ),
  },
  'name of an artist and a song': {
    part: 'both',
    example: example(
      32,
      64,
      'insert Low<SEP>Help; insert Blur<SEP>Low; remove artist Low; print song; print blocks',
    ),
  },
  // Its example stores nothing, so it shows only whether the program reads and prints UTF-8.
  'name outside ASCII': { part: 'both', example: example(32, 64, `remove artist ${NAME_OUTSIDE_ASCII}`) },
  // No table is listed, since a program in C or Go would hash such a name's bytes.
  'record outside ASCII': {
    part: 'both',
    example: example(
      32,
      64,
      `insert Björk<SEP>Jóga; insert 坂本<SEP>Jóga; insert Cream<SEP>Badge; print blocks;
       remove artist Björk; remove artist 坂本; print blocks`,
    ),
  },
  'choice of blocks': {
    part: 'pool',
    example: example(
      32,
      64,
      'insert Nirvana<SEP>Polly; remove artist Nirvana; insert Blur<SEP>Tender; print blocks',
    ),
  },
  'best fit is not the first': {
    part: 'pool',
    example: example(
      32,
      64,
      `insert Nirvana<SEP>Polly; insert Adele<SEP>Hello; remove artist Nirvana; remove artist Adele;
       insert Mo<SEP>Stay; print blocks`,
    ),
  },
  'tiny remainder': { part: 'pool', example: example(32, 15, 'insert Adele<SEP>Hello; print blocks') },
  'block that is just too small': {
    part: 'pool',
    example: example(
      32,
      64,
      'insert Adele<SEP>Hello; remove artist Adele; insert Eminem<SEP>Hello; print blocks',
    ),
  },
  'exact fit': {
    part: 'pool',
    example: example(
      32,
      24,
      'insert Nirvana<SEP>Polly; remove artist Nirvana; insert Jackson<SEP>ABC; print blocks',
    ),
  },
  'merge with the block before': {
    part: 'pool',
    example: example(
      32,
      64,
      `insert Adele<SEP>Hello; insert Blur<SEP>Tender; remove artist Adele; remove song Hello;
       print blocks`,
    ),
  },
  'merge with the block after': {
    part: 'pool',
    example: example(
      32,
      64,
      `insert Adele<SEP>Hello; insert Blur<SEP>Tender; remove song Hello; remove artist Adele;
       print blocks; remove song Tender; print blocks`,
    ),
  },
  'merge on both sides': {
    part: 'pool',
    example: example(
      32,
      64,
      `insert Adele<SEP>Hello; insert Blur<SEP>Tender; remove artist Adele; remove artist Blur;
       remove song Hello; print blocks`,
    ),
  },
  'list of no blocks': { part: 'pool', example: example(32, 14, 'insert Adele<SEP>Hello; print blocks') },
  'release in a full pool': {
    part: 'pool',
    example: example(32, 14, 'insert Adele<SEP>Hello; remove artist Adele; print blocks'),
  },
  growth: {
    part: 'pool',
    example: example(32, 16, 'insert Nirvana<SEP>Polly; insert Blur<SEP>Sing; print blocks; print artist'),
  },
  'growth with a free tail': {
    part: 'pool',
    example: example(32, 12, 'insert Adele<SEP>Hello; print blocks; print artist'),
  },
  'growth with a free block that is no tail': {
    part: 'pool',
    example: example(
      32,
      14,
      'insert Adele<SEP>Hello; remove artist Adele; insert Nirvana<SEP>Hello; print blocks',
    ),
  },
  'growth by several steps': {
    part: 'pool',
    example: example(32, 4, 'insert Nirvana<SEP>Sliver; print blocks'),
  },
  tie: {
    part: 'pool',
    example: example(
      32,
      31,
      `insert Nirvana<SEP>Stay; insert Genesis<SEP>Go; remove artist Nirvana; remove artist Genesis;
       insert Blur<SEP>Time; print blocks`,
    ),
  },
  'hash over 32 bits': {
    part: 'table',
    example: example(11, ROOMY, 'insert Fleetwood<SEP>Supercalifragilistic; print artist; print song'),
  },
  collision: {
    part: 'table',
    example: example(
      32,
      ROOMY,
      'insert ABBA<SEP>Help; insert Aqua<SEP>Halo; print artist; print song; insert Aqua<SEP>Halo',
    ),
  },
  'second probe': {
    part: 'table',
    example: example(
      32,
      ROOMY,
      `insert ABBA<SEP>Help; insert Aqua<SEP>Halo; insert Asia<SEP>Hurt; insert Air<SEP>Home;
       print artist; print song; insert Air<SEP>Home`,
    ),
  },
  'similar names': {
    part: 'table',
    example: example(
      32,
      ROOMY,
      `insert Ash<SEP>Halo; insert ASH<SEP>Hal;
       insert Mas Moo<SEP>Sing; insert Moo Mas<SEP>Fire; print artist; print song`,
    ),
  },
  'probe past the end': {
    part: 'table',
    example: example(
      16,
      ROOMY,
      'insert Opus<SEP>One; insert OMD<SEP>Only; print artist; print song; insert OMD<SEP>Only',
    ),
  },
  'half full': {
    part: 'table',
    example: example(4, ROOMY, 'insert Enya<SEP>Easy; insert Cher<SEP>Go; print artist; print song'),
  },
  'duplicate in a half-full table': {
    part: 'table',
    example: example(
      4,
      ROOMY,
      'insert Enya<SEP>Easy; insert Cher<SEP>Go; insert Cher<SEP>Go; print artist; print song',
    ),
  },
  doubling: {
    part: 'table',
    example: example(
      4,
      ROOMY,
      'insert Enya<SEP>Easy; insert Cher<SEP>Go; insert Blur<SEP>Fire; print artist; print song',
    ),
  },
  'collision while doubling': {
    part: 'table',
    example: example(
      8,
      ROOMY,
      `insert Air<SEP>Go; insert ABBA<SEP>Go; insert Cher<SEP>Go; insert Dido<SEP>Go;
       insert Free<SEP>Go; print artist`,
    ),
  },
  tombstone: {
    part: 'table',
    example: example(
      32,
      ROOMY,
      'insert ABBA<SEP>Help; remove artist ABBA; remove artist ABBA; insert Aqua<SEP>Sing; print artist',
    ),
  },
  'name behind a tombstone': {
    part: 'table',
    example: example(
      32,
      ROOMY,
      'insert ABBA<SEP>Help; insert Aqua<SEP>Sing; remove artist ABBA; remove artist Aqua; print artist',
    ),
  },
  'duplicate behind a tombstone': {
    part: 'table',
    example: example(
      32,
      ROOMY,
      'insert ABBA<SEP>Help; insert Ash<SEP>Sing; remove artist ABBA; insert Ash<SEP>Fire; print artist',
    ),
  },
  'second tombstone': {
    part: 'table',
    example: example(
      32,
      ROOMY,
      `insert ABBA<SEP>Help; insert Ash<SEP>Sing; remove artist Ash; remove artist ABBA;
       insert Asia<SEP>Fire; print artist`,
    ),
  },
  'half full with the removed': {
    part: 'table',
    example: example(
      4,
      ROOMY,
      `insert Enya<SEP>Easy; insert Cher<SEP>Easy; remove artist Enya; insert Blur<SEP>Easy;
       print artist`,
    ),
  },
  'doubling with tombstones': {
    part: 'table',
    example: example(
      4,
      ROOMY,
      `insert Enya<SEP>Go; remove artist Enya; insert Dido<SEP>Go; insert Cher<SEP>Go;
       insert Blur<SEP>Go; print artist`,
    ),
  },
  'name over 127 bytes': { part: 'both', example: aboutLongName(NAME_OVER_127) },
  'name over 255 bytes': { part: 'both', example: aboutLongName(NAME_OVER_255) },
  'no empty slot': {
    part: 'table',
    example: example(
      2,
      ROOMY,
      'insert Enya<SEP>Go; remove artist Enya; insert Blur<SEP>Go; remove artist Blur; remove artist Cher',
    ),
  },
  'no free slot': {
    part: 'table',
    example: example(
      16,
      ROOMY,
      `insert ABBA<SEP>Help; insert Aqua<SEP>Sing; insert Asia<SEP>Fire; insert Ash<SEP>Jump;
       insert Air<SEP>Easy; print artist; print blocks; remove artist Air; remove artist ABBA; print artist`,
    ),
  },
} as const satisfies Record<string, SituationRow>;

export type SongSituation = keyof typeof ROWS;

export const SITUATIONS = Object.keys(ROWS) as SongSituation[];

export const situationRow = (situation: SongSituation): SituationRow => ROWS[situation];
