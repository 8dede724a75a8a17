/** One attempt to mark one submission: unpack it, and try the candidates in it. */
import { resolve } from 'node:path';
import { scoreOf } from '../grade/verdict.js';
import { isFile, isFolder } from '../io/file-kind.js';
import { withTemporaryFolder } from '../process/temporary-folder.js';
import { isBareScript, isProgram } from './binary.js';
import { chooseAmong } from './choose.js';
import { listOf } from './lists.js';
import { type MarkingSettings, type Result, resultOfError, type TrialSettings } from './result.js';
import { probe } from './run/probe.js';
import type { Submission } from './sites/submissions.js';
import { type LooseFile, namingsOf, repeatedUploads } from './sites/upload-names.js';
import { CHOOSE_A_VERSION, IF_IT_IS_WORK, unclear } from './submission-error.js';
import { tryCandidate, tryProgram } from './trial.js';
import { SourceCopier } from './unpack/copy-sources.js';
import { findWork } from './unpack/find-work.js';
import type { Origin } from './unpack/layer.js';
import { archiveFormatOf } from './unpack/read-archive.js';

export interface AttemptSettings extends MarkingSettings {
  /** Among several submissions, a stray file may be nobody's work, and so it gets no 0. */
  readonly isAmongOthers: boolean;
  readonly mayBeSeveralPeople?: boolean;
}

/** Whatever goes wrong becomes the verdict's cause. It throws only when it is aborted. */
export async function attempt(submission: Submission, settings: AttemptSettings): Promise<Result> {
  const result = await mark(submission, settings).catch((error) => resultOfError(error, settings));
  return { ...result, notes: [...submission.notes, ...result.notes] };
}

async function mark(submission: Submission, settings: AttemptSettings): Promise<Result> {
  const { path, files, isFromCanvas, mayBeSeveralPeople } = submission;
  if (files?.length === 0) {
    throw unclear(
      'has no file, but only text or a link on the course site',
      'Read it on the site. If it leads to the work, download that and grade it.',
    );
  }
  if (files !== undefined && isFromCanvas) return markUploads(files, { ...settings, mayBeSeveralPeople });
  if (files !== undefined) return markSources({ files }, settings);
  if (isFolder(path)) return markSources({ files: [{ name: '', path }] }, settings);
  if (isFile(path) && archiveFormatOf(path) !== undefined) return markSources({ archive: path }, settings);
  return withTemporaryFolder(async (folder) => {
    if (settings.isAmongOthers && isFile(path)) await requireProgram(path, { ...settings, folder });
    return tryProgram(path, { ...settings, folder });
  });
}

/** A loose file among several submissions may be anything. */
async function requireProgram(path: string, settings: TrialSettings): Promise<void> {
  if (isProgram(path)) return;
  if (!isBareScript(path))
    throw unclear(
      'is neither an archive nor an executable program, and no known course site has named it',
      IF_IT_IS_WORK,
    );
  const { sign, errors } = await probe(resolve(path), settings);
  if (sign !== 'none') return;
  throw unclear(
    'is a text with no #! line, and writes no file when it is run with -c',
    'If it is a program, grade it by itself. Each call runs in an empty folder, so it must name other files by their full paths.',
    errors.slice(0, 1),
  );
}

/** Canvas may have changed the names of loose files, so they get the names with which they build. */
async function markUploads(files: readonly LooseFile[], settings: AttemptSettings): Promise<Result> {
  const [likeliest, ...otherNamings] = namingsOf(files);
  let result = await markSources({ files: likeliest }, settings);
  for (const naming of otherNamings) {
    if (!isBlamed(result)) break;
    const again = await markSources({ files: naming }, settings);
    if (!isBlamed(again)) result = again;
  }
  const repeated = repeatedUploads(files, !isBlamed(result));
  if (repeated.length > 0 && (scoreOf(result.verdict) ?? 100) < 100) {
    throw unclear(`holds ${listOf(repeated)}, which may be versions of one file`, CHOOSE_A_VERSION);
  }
  return result;
}

function markSources(origin: Origin, settings: AttemptSettings): Promise<Result> {
  const { abort, onStage } = settings;
  return withTemporaryFolder(async (folder) => {
    onStage('Unpacking');
    const copier = new SourceCopier(folder, abort);
    const candidates = await findWork(origin, { ...settings, copier });
    return chooseAmong(candidates, (candidate, isFirst) =>
      tryCandidate(candidate, isFirst, { ...settings, folder }),
    );
  });
}

const isBlamed = ({ verdict }: Result): boolean => verdict.cause?.fault === 'submission';
