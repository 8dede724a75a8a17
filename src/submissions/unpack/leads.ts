/** Where the work may be within one layer, and how likely each place is. */
import { basename, dirname, join } from 'node:path';
import { isFile } from '../../io/file-kind.js';
import { ARCHIVE_EXTENSION, isMakefileName, isSourceName } from '../file-names.js';
import { plainName } from '../sites/upload-names.js';
import { entriesOf } from '../walk.js';
import { cmakeProjectIn, runsCMake } from './cmake.js';
import type { Layer } from './layer.js';
import { archiveFormatOf } from './read-archive.js';

const TESTS = /^(unit[-_ ]?)?test(s|ing|cases|data)?($|[^a-z])/i;

export interface Lead {
  /** From the top of the layer, such as `A2/Makefile`, or `A2/.` for sources. */
  readonly name: string;
  /** A teacher's own build command may need only sources, so then their folder is a lead too. */
  readonly kind: 'makefile' | 'archive' | 'sources';
  /** Whether it lies below another makefile, whose work it may be a part of. A folder or archive named A2 never does. */
  readonly isCovered: boolean;
}

export const isAssignment = (part: string): boolean =>
  /^A2$/i.test(plainName(part).replace(ARCHIVE_EXTENSION, ''));
export const countTests = (parts: readonly string[]): number =>
  parts.filter((part) => TESTS.test(part)).length;

/** A source that is not a test. */
export const isOwnSource = (name: string): boolean => isSourceName(name) && countTests(name.split('/')) === 0;

/** The archive, or the folder of the makefile. */
const holderOf = (name: string, kind: Lead['kind']): string => (kind === 'archive' ? name : dirname(name));

/** The likeliest first. */
export function leadsIn(layer: Layer, buildCommand?: string): Lead[] {
  const { root, files } = layer;
  const makefiles = makefilesByFolder(layer);
  const leadAt = (name: string, kind: Lead['kind']): Lead => ({
    name,
    kind,
    isCovered: isBelowAny(dirname(name), makefiles) && !isAssignment(basename(holderOf(name, kind))),
  });
  const isArchive = (name: string): boolean =>
    isFile(join(root, name)) && archiveFormatOf(join(root, name)) !== undefined;
  const leads = [
    ...Array.from(makefiles.values(), (name) => leadAt(name, 'makefile')),
    ...files.filter(isArchive).map((name) => leadAt(name, 'archive')),
  ];
  const folder =
    buildCommand === undefined ? undefined : folderForCommand(buildCommand, layer, [...makefiles.keys()]);
  if (folder !== undefined && !makefiles.has(folder)) leads.push(leadAt(`${folder}/.`, 'sources'));
  return leads.sort(compareLeads);
}

/** Where a teacher's command is to run, apart from the folders that have a makefile. */
function folderForCommand(
  command: string,
  layer: Layer,
  withMakefiles: readonly string[],
): string | undefined {
  const project = runsCMake(command) ? cmakeProjectIn(layer) : undefined;
  if (project !== undefined) return project;
  const hasOwnMakefile = withMakefiles.some((folder) => countTests(folder.split('/')) === 0);
  return !hasOwnMakefile && layer.files.some(isOwnSource) ? sourceFolder(layer.root) : undefined;
}

/** One makefile for each folder that has any. */
export const makefilesByFolder = ({ files }: Layer): Map<string, string> =>
  new Map(files.filter((name) => isMakefileName(basename(name))).map((name) => [dirname(name), name]));

export const isBelowAny = (folder: string, folders: ReadonlyMap<string, unknown>): boolean =>
  folder !== '.' && (folders.has(dirname(folder)) || isBelowAny(dirname(folder), folders));

/** Below 0 if the first is likelier, and 0 if they are equally likely. */
export function compareLeads(a: Lead, b: Lead): number {
  const [first, second] = [rankOf(a), rankOf(b)];
  return first.map((value, index) => value - second[index]).find((difference) => difference !== 0) ?? 0;
}

/** Lower is likelier, and an earlier number decides first. */
function rankOf({ name, kind, isCovered }: Lead): number[] {
  const holder = holderOf(name, kind);
  const parts = holder === '.' ? [] : holder.split('/');
  const assignment = parts.findIndex(isAssignment);
  // All that is in A2 counts as high up as A2 itself, so `A2/src` comes before `A1`.
  const depth = assignment < 0 ? parts.length : assignment + 1;
  return [isCovered, countTests(parts), depth, kind === 'archive', assignment < 0, parts.length].map(Number);
}

/** For a build that needs no makefile: A2, or else the first folder that is more than a wrapper round another. */
export function sourceFolder(root: string, folder = '.'): string {
  const entries = entriesOf(join(root, folder));
  const inner = entries.length === 1 ? entries[0] : entries.find(({ name }) => isAssignment(name));
  return inner?.stats.isDirectory() ? sourceFolder(root, join(folder, inner.name)) : folder;
}
