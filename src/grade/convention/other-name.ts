/** The name that a program gives its map, where that is not the one that it is given. */

/**
 * Given try.bin, a program that uses
 *
 *   try.bin.bak   keeps the whole name, and has the suffix ".bak";
 *   try.dat       keeps the stem, and has the suffix ".dat";
 *   memory.dat    keeps nothing.
 */
export interface OtherName {
  readonly prefix: string;
  readonly keeps: 'the whole name' | 'the stem' | 'nothing';
  readonly suffix: string;
}

export const fixedName = (name: string): OtherName => ({ prefix: name, keeps: 'nothing', suffix: '' });

const keptPart = (given: string, keeps: OtherName['keeps']): string =>
  keeps === 'nothing' ? '' : keeps === 'the stem' ? given.replace(/\.[^.]*$/, '') : given;

export const nameUsedFor = (given: string, other?: OtherName): string =>
  other === undefined ? given : other.prefix + keptPart(given, other.keeps) + other.suffix;

/** The rule by which a program has made `used` of `given`. */
export function otherNameFrom(given: string, used: string): OtherName {
  for (const keeps of ['the whole name', 'the stem'] as const) {
    const part = keptPart(given, keeps);
    // The stem must be a word of its own: "entry.dat" does not come from "try.bin".
    const at = used.indexOf(part);
    if (at < 0 || (keeps === 'the stem' && /[a-z]/i.test(used[at - 1] ?? ''))) continue;
    return { prefix: used.slice(0, at), keeps, suffix: used.slice(at + part.length) };
  }
  return fixedName(used);
}
