/** What each submission is called in the results. */
import { basename, normalize, resolve, sep } from 'node:path';

export const ARCHIVE_EXTENSION = /(?<=[^/])\.(tar|tar\.gz|tgz|zip)$/i;
/** Parts that say nothing of whose work it is. */
const IMPERSONAL = /^(A2|memMapMgr|bin|build|src)$/i;

/** Some disks take two names for one if they differ only in letter case or Unicode form. */
const folded = (text: string): string => text.normalize().toUpperCase().toLowerCase();

/**
 * The shortest part of each path that is in none of the others. No two names are alike.
 *
 *     in/s01.tar   in/s02/A2/memMapMgr   in/s03.tar   in/s03.zip   in/s01.tar
 *     s01          s02                   s03.tar      s03.zip      s01-2
 */
export function namesOf(paths: readonly string[]): string[] {
  const whole = paths.map(partsOf);
  const withoutExtension = uniqueStretches(
    whole.map((parts) => parts.with(-1, parts[parts.length - 1].replace(ARCHIVE_EXTENSION, ''))),
    whole,
  );
  const withExtension = uniqueStretches(whole, whole);
  return numberRepeats(
    whole.map((parts, index) => withoutExtension[index] ?? withExtension[index] ?? parts[parts.length - 1]),
  );
}

function partsOf(path: string): string[] {
  const parts = normalize(path)
    .split(sep)
    .filter((part) => !['', '.', '..'].includes(part));
  return parts.length > 0 ? parts : [basename(resolve(path)) || 'root'];
}

/** For each path, its best stretch that no other has. Paths that are the same in `whole` count as one. */
function uniqueStretches(paths: readonly string[][], whole: readonly string[][]): (string | undefined)[] {
  const stretches = paths.map(stretchesOf);
  const owners = new Map<string, Set<string>>();
  for (const [index, parts] of whole.entries()) {
    for (const key of stretches[index].map(folded)) {
      owners.set(key, (owners.get(key) ?? new Set<string>()).add(folded(parts.join('/'))));
    }
  }
  return stretches.map((own) => own.find((stretch) => owners.get(folded(stretch))?.size === 1));
}

/** Every run of neighbouring parts, best first. For `in/ann/A2`: ann, in, ann/A2, in/ann, in/ann/A2, A2. */
function stretchesOf(parts: readonly string[]): string[] {
  const personal: string[] = [];
  const impersonal: string[] = [];
  for (let length = 1; length <= parts.length; length++) {
    for (let start = parts.length - length; start >= 0; start--) {
      const stretch = parts.slice(start, start + length);
      (stretch.every((part) => IMPERSONAL.test(part)) ? impersonal : personal).push(stretch.join('/'));
    }
  }
  return [...personal, ...impersonal];
}

function numberRepeats(names: readonly string[]): string[] {
  const reserved = new Set(names.map(folded));
  const given = new Set<string>();
  return names.map((name) => {
    const isTaken = (other: string): boolean =>
      given.has(folded(other)) || (other !== name && reserved.has(folded(other)));
    let distinct = name;
    for (let number = 2; isTaken(distinct); number++) distinct = `${name}-${number}`;
    given.add(folded(distinct));
    return distinct;
  });
}
