/** One attempt to mark one submission: unpack it, and try the candidates in it. */
import { scoreOf } from '../grade/verdict.js';
import { isFile, isFolder } from '../io/file-kind.js';
import { withTemporaryFolder } from '../process/temporary-folder.js';
import { isProgram } from './binary.js';
import { chooseAmong } from './choose.js';
import { listOf } from './lists.js';
import type { Submission } from './sites/submissions.js';
import { type LooseFile, namingsOf, repeatedUploads } from './sites/upload-names.js';
import { unclear } from './submission-error.js';
import { type Result, resultOfError, type TrialSettings, tryCandidate, tryProgram } from './trial.js';
import { SourceCopier } from './unpack/copy-sources.js';
import { findWork } from './unpack/find-work.js';
import type { Origin } from './unpack/layer.js';
import { archiveFormatOf } from './unpack/read-archive.js';

export interface AttemptSettings extends Omit<TrialSettings, 'folder'> {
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
  if (files?.length === 0) throw unclear('has no file, but only text or a link on the course site');
  if (files !== undefined && isFromCanvas) return markUploads(files, { ...settings, mayBeSeveralPeople });
  if (files !== undefined) return markSources({ files }, settings);
  if (isFolder(path)) return markSources({ files: [{ name: '', path }] }, settings);
  if (isFile(path) && archiveFormatOf(path) !== undefined) return markSources({ archive: path }, settings);
  if (settings.isAmongOthers && isFile(path) && !isProgram(path)) {
    throw unclear('is neither an archive nor an executable program, and no known course site has named it');
  }
  return withTemporaryFolder((folder) => tryProgram(path, { ...settings, folder }));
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
    throw unclear(`holds ${listOf(repeated)}, which may be versions of one file`);
  }
  return result;
}

function markSources(origin: Origin, settings: AttemptSettings): Promise<Result> {
  const { buildCommand, abort, onStage } = settings;
  return withTemporaryFolder(async (folder) => {
    onStage('Unpacking');
    const copier = new SourceCopier(folder, abort);
    const candidates = await findWork(origin, {
      ...settings,
      copier,
      needsMakefile: buildCommand === undefined,
    });
    return chooseAmong(candidates, (candidate) => tryCandidate(candidate, { ...settings, folder }));
  });
}

const isBlamed = ({ verdict }: Result): boolean => verdict.cause?.fault === 'submission';
