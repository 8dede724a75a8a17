/** What each submission is called in the results. */
import { basename, normalize, resolve, sep } from 'node:path';
import { ARCHIVE_EXTENSION } from '../file-names.js';
import { countEach } from '../lists.js';
import { ownerOf, ownerOnPath, withoutSitesWords } from './sites.js';

/** Parts that say nothing of whose work it is. */
const IMPERSONAL = /^(A2|memMapMgr|bin|build|src)$/i;

/** Some disks take two names for one if they differ only in letter case or Unicode form. */
const folded = (text: string): string => text.normalize().toUpperCase().toLowerCase();
const withoutExtension = (name: string): string => name.replace(ARCHIVE_EXTENSION, '');
const countDistinct = (texts: readonly string[]): number => new Set(texts).size;

/**
 * A name starts at the first part in which the paths differ, and has as few parts as tell them all apart.
 *
 *     in/s01.tar   in/s02/final.tar   in/s03.tar   in/s03.zip   in/s01.tar
 *     s01          s02                s03.tar      s03.zip      s01-2
 */
export function namesOf(paths: readonly string[]): string[] {
  const all = paths.map((path) => splitPath(path).map((part) => ownerOf(part)?.name ?? part));
  const distinct = countDistinct(all.map((parts) => parts.join('/')));
  if (distinct <= 1) return numberRepeats(paths.map(loneName));

  let start = 0;
  while (all.every((parts) => parts.length > start + 1 && parts[start] === all[0][start])) start++;
  const upTo = (end: number): string[] => all.map((parts) => parts.slice(start, end).join('/'));
  let end = start + 1;
  while (countDistinct(upTo(end)) < distinct) end++;

  const names = upTo(end);
  const uses = countEach([...new Set(names)].map(withoutExtension));
  const needsExtension = (name: string): boolean => uses.get(withoutExtension(name)) !== 1;
  return numberRepeats(names.map((name) => (needsExtension(name) ? name : withoutExtension(name))));
}

/**
 * The names as people read them: `Ann Lee (101)` for `Ann Lee_101_assignsubmission_file`. Any that would then be alike
 * stay as they are.
 */
export function shownNamesOf(names: readonly string[]): string[] {
  const shown = names.map((name) => name.split('/').map(withoutSitesWords).join('/'));
  const uses = countEach(shown.map(folded));
  return shown.map((name, index) => (uses.get(folded(name)) === 1 ? name : names[index]));
}

function splitPath(path: string): string[] {
  const parts = normalize(path)
    .split(sep)
    .filter((part) => !['', '.', '..'].includes(part));
  return parts.length > 0 ? parts : [basename(resolve(path)) || 'root'];
}

/** A site's folder names it as it would in a class, so that marking one student again replaces their report. */
function loneName(path: string): string {
  const names = splitPath(path).map(withoutExtension);
  return (
    ownerOnPath(path)?.name ?? names.findLast((name) => !IMPERSONAL.test(name)) ?? names[names.length - 1]
  );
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
