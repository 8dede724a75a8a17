/** Which part is the work? Opens every layer of a submission, and lists the makefiles that may be the one to mark. */
import { basename, dirname, join } from 'node:path';
import { headOf } from '../../io/file-kind.js';
import { quote } from '../../syntax.js';
import { isArchiveName, isSourceName, MOST_TEXT_BYTES } from '../file-names.js';
import { IF_IT_IS_WORK, SubmissionError, unclear } from '../submission-error.js';
import { CMAKE_BUILD, cmakeProjectIn } from './cmake.js';
import type { SourceCopier } from './copy-sources.js';
import { type Layer, layersDownTo, type Origin } from './layer.js';
import { compareLeads, countTests, isOwnSource, type Lead, leadsIn, sourceFolder } from './leads.js';
import { refuseSeveralFiles, refuseSiteDownload } from './refuse-class.js';
import { unreadable } from './source-entry.js';

const MOST_INNER_ARCHIVES = 3;
const NEARLY_A_MAKEFILE = /make ?file|^make(\.|$)|\.ma?k$|^CMakeLists\.txt$/i;
const COMPILER_OR_RULE = /\b(g?cc|clang|CC|CXX)\b|g\+\+|^memMapMgr *:/m;

/** A makefile to try. An archive that we cannot open is a candidate too, since there may be one in it. */
export interface Candidate extends Lead {
  readonly layer: Layer;
  /** Its lead in each layer: the archives that hold it, the outermost first, and then its own. */
  readonly leads: readonly Lead[];
  /** Whether it is a makefile of tests, or has nothing to compile. Such a one may only call the program, or describe it. */
  readonly isAccessory?: boolean;
  /** Whether it is a makefile with "memMapMgr" in it, and no accessory. */
  readonly mentionsProgram?: boolean;
  /** Whether it may be no work at all, so that nobody is to blame if it does not build. */
  readonly mayBeStray?: boolean;
  /** Why it cannot be built. */
  readonly error?: SubmissionError;
}

export interface SearchSettings {
  readonly copier: SourceCopier;
  /** A teacher's own command, which may need no makefile. */
  readonly buildCommand?: string;
  /** Among several submissions, something with no sources may well be nobody's work. */
  readonly isAmongOthers: boolean;
  readonly mayBeSeveralPeople?: boolean;
}

/** From the top of the submission, such as `['A2.tar', 'A2', 'Makefile']`. */
export const partsFromTop = ({ layer, name }: Candidate): string[] => [...layer.parts, ...name.split('/')];

export const isAmongTests = (candidate: Candidate): boolean => countTests(partsFromTop(candidate)) > 0;

/**
 * Below 0 if the first is likelier, and 0 if they are equally likely. How two archives are laid out inside says
 * nothing of which is the work, so two candidates are compared where their ways part.
 */
export function compareCandidates(a: Candidate, b: Candidate): number {
  const fork = a.leads.findIndex((lead, depth) => lead !== b.leads[depth]);
  return fork < 0 ? 0 : compareLeads(a.leads[fork], b.leads[fork]);
}

/** Gives at least one candidate, the likeliest first. It throws if the submission cannot be opened, or is a site's download. */
export async function findWork(origin: Origin, settings: SearchSettings): Promise<Candidate[]> {
  const search = new Search(settings);
  const outermost = await settings.copier.copy(origin).catch((error) => {
    throw turnedOutNoArchive(error) && settings.isAmongOthers ? unclear(error.message, IF_IT_IS_WORK) : error;
  });
  const candidates = await search.candidatesIn(outermost);
  if (candidates.length === 0) return [search.lastResort()];
  if (settings.mayBeSeveralPeople)
    refuseSeveralFiles(candidates.filter(({ isCovered }) => !isCovered).map(partsFromTop));
  return candidates;
}

class Search {
  readonly #settings: SearchSettings;
  readonly #layers: Layer[] = [];
  /** Why files that seemed to be archives gave nothing. They matter only if nothing else does. */
  readonly #errors: SubmissionError[] = [];

  constructor(settings: SearchSettings) {
    this.#settings = settings;
  }

  /** The candidates in a layer and all within it. `archives` are the leads to that layer. */
  async candidatesIn(layer: Layer, archives: readonly Lead[] = []): Promise<Candidate[]> {
    this.#layers.push(layer);
    refuseSiteDownload(layer);
    const candidates: Candidate[] = [];
    for (const lead of leadsIn(layer, this.#settings.buildCommand)) {
      const leads = [...archives, lead];
      const candidate = { ...lead, layer, leads, isCovered: leads.some(({ isCovered }) => isCovered) };
      if (lead.kind === 'archive') candidates.push(...(await this.#candidatesInArchive(candidate)));
      else candidates.push({ ...candidate, ...purposeOf(candidate) });
    }
    return candidates;
  }

  async #candidatesInArchive(archive: Candidate): Promise<Candidate[]> {
    const { layer: outer, name } = archive;
    try {
      if (layersDownTo(outer).length > MOST_INNER_ARCHIVES)
        throw unreadable(`its archives are nested more than ${MOST_INNER_ARCHIVES} deep`);
      const origin = { archive: join(outer.root, name) };
      const layer = await this.#settings.copier.copy(origin, outer, partsFromTop(archive));
      return await this.candidatesIn(layer, archive.leads);
    } catch (error) {
      if (!(error instanceof SubmissionError)) throw error;
      // A gzipped map has just shown that it holds no work. Only one that is called `A2.tar` needs explaining.
      if (turnedOutNoArchive(error) && !isArchiveName(name)) return [];
      if (!turnedOutNoArchive(error) && mayHideWork(name)) return [{ ...archive, error }];
      this.#errors.push(error);
      return [];
    }
  }

  /** Where there is no makefile: sources if there are any, and else the innermost layer, for a teacher's own command. */
  lastResort(): Candidate {
    const { buildCommand, isAmongOthers } = this.#settings;
    const withSources = this.#layers.find(({ files }) => files.some(isSourceName));
    const layer = withSources ?? this.#layers[this.#layers.length - 1];
    const archiveError = withSources === undefined ? this.#errors.at(0) : undefined;
    return {
      layer,
      name: `${sourceFolder(layer.root)}/.`,
      kind: 'sources',
      isCovered: false,
      leads: [],
      mayBeStray: isAmongOthers && !this.#layers.some(({ files }) => files.some(isOwnSource)),
      error: archiveError ?? (buildCommand === undefined ? noMakefile(this.#layers) : undefined),
    };
  }
}

/** The text of a candidate's makefile, which is empty if it has none. */
export const makefileTextOf = ({ kind, layer, name }: Candidate): string =>
  kind === 'makefile' ? headOf(join(layer.root, name), MOST_TEXT_BYTES).toString() : '';

function purposeOf(candidate: Candidate): Pick<Candidate, 'isAccessory' | 'mentionsProgram'> {
  const text = makefileTextOf(candidate);
  const isAccessory = isAmongTests(candidate) || !(hasSourcesBelow(candidate) || COMPILER_OR_RULE.test(text));
  return { isAccessory, mentionsProgram: !isAccessory && /memMapMgr/i.test(text) };
}

function hasSourcesBelow({ layer, name }: Candidate): boolean {
  const folder = dirname(name);
  return layer.files.some((file) => isSourceName(file) && (folder === '.' || file.startsWith(`${folder}/`)));
}

/** The readers blame the submission for nothing else. What they cannot read leaves it unmarked. */
const turnedOutNoArchive = (error: unknown): boolean =>
  error instanceof SubmissionError && error.fault === 'submission';

/** Of a file that we cannot read we have only the name. `A2.rar` may hold the work, but hardly `map.bin.xz` or `tests.rar`. */
const mayHideWork = (name: string): boolean => isArchiveName(name) && countTests(name.split('/')) === 0;

function noMakefile(layers: readonly Layer[]): SubmissionError {
  const names = layers.flatMap(({ files }) => files);
  const nearMiss = names.find((name) => NEARLY_A_MAKEFILE.test(basename(name)));
  const hint = nearMiss === undefined ? '' : `; make does not read ${quote(basename(nearMiss))}`;
  const norSources = names.some(isSourceName) ? '' : ' and no sources';
  const advice = layers.some(cmakeProjectIn)
    ? `If CMake is allowed, grade it with ${CMAKE_BUILD}.`
    : undefined;
  return new SubmissionError(`has no makefile${norSources}${hint}`, [], 'submission', advice);
}
