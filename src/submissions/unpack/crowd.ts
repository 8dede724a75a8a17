/** Three or more versions side by side, none named A2, are a class and not a student. */
import { isMakefileName } from '../file-names.js';
import { listOf } from '../lists.js';
import { type Candidate, partsFromTop } from './find-work.js';
import { layersDownTo } from './layer.js';
import { countTests, isAssignment } from './leads.js';
import { looksLikeAClass } from './refuse-class.js';

const SMALLEST_CLASS = 3;

interface Crowd {
  /** The folders or archives that stand side by side, and how many parts of a path lie above them. */
  readonly names: readonly string[];
  readonly depth: number;
  readonly members: readonly Candidate[];
}

/** The crowds in which `first`, or a folder round it, stands. The outermost comes first. */
export function crowdsAround(first: Candidate, candidates: readonly Candidate[]): Crowd[] {
  const way = partsFromTop(first);
  let members = candidates.filter(
    (other) => countTests(partsFromTop(other)) <= countTests(way) && (first.isCovered || !other.isCovered),
  );
  const crowds: Crowd[] = [];
  for (const [depth, part] of way.entries()) {
    const partOf = (member: Candidate): string => partsFromTop(member)[depth] ?? '.';
    const names = [...new Set(members.map(partOf))].filter((name) => name !== '.' && !isMakefileName(name));
    if (names.length >= SMALLEST_CLASS) crowds.push({ names, depth, members });
    members = members.filter((member) => partOf(member) === part);
  }
  return crowds.filter(({ names }) => !names.some(isAssignment));
}

/** Throws if the first of these versions stands in a crowd of them. */
export function refuseCrowd(versions: readonly Candidate[]): void {
  const [first] = versions;
  const crowd = first && crowdsAround(first, versions).at(0);
  if (crowd === undefined) return;
  const { names, depth } = crowd;
  const layer = layersDownTo(first.layer).findLast(({ parts }) => parts.length <= depth) ?? first.layer;
  throw looksLikeAClass(`it holds ${listOf(names)} side by side`, layer, depth - layer.parts.length);
}
