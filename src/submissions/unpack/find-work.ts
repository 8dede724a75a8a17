/** Which part is the work? Opens every layer of a submission, and lists the makefiles that may be the one to mark. */
import { basename, join } from 'node:path';
import { quote } from '../../syntax.js';
import { isArchiveName, isSourceName } from '../file-names.js';
import { SubmissionError, unclear } from '../submission-error.js';
import type { SourceCopier } from './copy-sources.js';
import { type Layer, layersDownTo, type Origin } from './layer.js';
import { compareLeads, countTests, isOwnSource, type Lead, leadsIn, sourceFolder } from './leads.js';
import { refuseCrowd, refuseSeveralFiles, refuseSiteDownload } from './refuse-class.js';
import { unreadable } from './source-entry.js';

const MOST_INNER_ARCHIVES = 3;
const NEARLY_A_MAKEFILE = /make ?file|^make(\.|$)|\.ma?k$|^CMakeLists\.txt$/i;

/** A makefile to try. An archive that we cannot open is a candidate too, since there may be one in it. */
export interface Candidate extends Lead {
  readonly layer: Layer;
  /** Whether no other candidate is likelier. */
  readonly isLikeliest: boolean;
  /** Whether it may be no work at all, so that nobody is to blame if it does not build. */
  readonly mayBeStray?: boolean;
  /** Why it cannot be built. */
  readonly error?: SubmissionError;
}

export interface SearchSettings {
  readonly copier: SourceCopier;
  readonly needsMakefile: boolean;
  /** Among several submissions, something with no sources may well be nobody's work. */
  readonly isAmongOthers: boolean;
  readonly mayBeSeveralPeople?: boolean;
}

/** From the top of the submission, such as `['A2.tar', 'A2', 'Makefile']`. */
export const partsOf = ({ layer, name }: Candidate): string[] => [...layer.parts, ...name.split('/')];

/** Gives at least one candidate, the likeliest first. It throws if the submission cannot be opened, or is a class. */
export async function findWork(origin: Origin, settings: SearchSettings): Promise<Candidate[]> {
  const search = new Search(settings);
  const outermost = await settings.copier.copy(origin).catch((error) => {
    throw turnedOutNoArchive(error) && settings.isAmongOthers ? unclear(error.message) : error;
  });
  const candidates = await search.candidatesIn(outermost);
  if (candidates.length === 0) return [search.lastResort()];
  const paths = candidates.filter(({ isCovered }) => !isCovered).map(partsOf);
  if (settings.mayBeSeveralPeople) refuseSeveralFiles(paths);
  refuseCrowd(paths);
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

  /** The candidates in a layer and all within it. */
  async candidatesIn(layer: Layer): Promise<Candidate[]> {
    this.#layers.push(layer);
    refuseSiteDownload(layer);
    const candidates: Candidate[] = [];
    let best: Lead | undefined;
    for (const lead of leadsIn(layer, this.#settings.needsMakefile)) {
      const candidate = { ...lead, layer, isLikeliest: true };
      const inLead = lead.kind === 'archive' ? await this.#candidatesInArchive(candidate) : [candidate];
      for (const found of inLead) {
        best ??= lead;
        // How two archives are laid out inside says nothing of which is the work, so they are compared from outside.
        const isLikeliest = found.isLikeliest && compareLeads(best, lead) === 0;
        candidates.push({ ...found, isLikeliest, isCovered: found.isCovered || lead.isCovered });
      }
    }
    return candidates;
  }

  async #candidatesInArchive(archive: Candidate): Promise<Candidate[]> {
    const { layer: outer, name } = archive;
    try {
      if (layersDownTo(outer).length > MOST_INNER_ARCHIVES)
        throw unreadable(`its archives are nested more than ${MOST_INNER_ARCHIVES} deep`);
      const origin = { archive: join(outer.root, name) };
      return await this.candidatesIn(await this.#settings.copier.copy(origin, outer, partsOf(archive)));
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
    const { needsMakefile, isAmongOthers } = this.#settings;
    const withSources = this.#layers.find(({ files }) => files.some(isSourceName));
    const layer = withSources ?? this.#layers[this.#layers.length - 1];
    const archiveError = withSources === undefined ? this.#errors.at(0) : undefined;
    return {
      layer,
      name: `${sourceFolder(layer.root)}/.`,
      kind: 'sources',
      isCovered: false,
      isLikeliest: true,
      mayBeStray: isAmongOthers && !this.#layers.some(({ files }) => files.some(isOwnSource)),
      error:
        archiveError ?? (needsMakefile ? noMakefile(this.#layers.flatMap(({ files }) => files)) : undefined),
    };
  }
}

/** The readers blame the submission for nothing else. What they cannot read leaves it unmarked. */
const turnedOutNoArchive = (error: unknown): boolean =>
  error instanceof SubmissionError && error.fault === 'submission';

/** Of a file that we cannot read we have only the name. `A2.rar` may hold the work, but hardly `map.bin.xz` or `tests.rar`. */
const mayHideWork = (name: string): boolean => isArchiveName(name) && countTests(name.split('/')) === 0;

function noMakefile(names: readonly string[]): SubmissionError {
  const nearMiss = names.find((name) => NEARLY_A_MAKEFILE.test(basename(name)));
  const hint = nearMiss === undefined ? '' : `; make does not read ${quote(basename(nearMiss))}`;
  const norSources = names.some(isSourceName) ? '' : ' and no sources';
  return new SubmissionError(`has no makefile${norSources}${hint}`);
}
