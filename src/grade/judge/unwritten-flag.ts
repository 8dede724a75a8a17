/**
 * `-i` leaves nothing behind, so only its ending can show that it has not been written. Any output and exit code
 * is legal. So it must fail just as a flag that does not exist does, with a map or without, while `-c` does not.
 */
import type { Ending } from '../program-under-test.js';
import type { Fault } from './faults.js';
import { ownOutput } from './tool-reports.js';
import type { PastCall, UnjudgedCall } from './unjudged-call.js';

export const UNKNOWN_FLAG = '-z';
export const MISSING_FILE = 'none.bin';

const COMPLAINT = /invalid|illegal|unknown|unrecogni[sz]ed|usage|not (yet )?implemented/i;
const GETOPTS_COMPLAINT = /^.*(invalid|illegal|unrecognized) option.*$/gm;

export const complainsInWords = (ending: Ending): boolean => COMPLAINT.test(ownOutput(ending));

export const complains = (ending: Ending): boolean => ending.exitCode !== 0 || complainsInWords(ending);

/** Only a call that follows the three with which it is compared can have this fault. */
export function unwrittenFault(judged: UnjudgedCall): Fault | undefined {
  const { call, ending, earlier } = judged;
  if (call.kind !== 'import') return undefined;
  const created = earlier.find(({ call }) => call.kind === 'create');
  const withNoMap = earlier.find(({ call }) => call.file === MISSING_FILE);
  const unknown = earlier.find(({ call }) => call.spelling?.flag === UNKNOWN_FLAG);
  if (!created || !withNoMap || !unknown) return undefined;

  const hasOtherCode = ending.exitCode !== 0 && ending.exitCode !== created.ending.exitCode;
  const hasOtherWords = complainsInWords(ending) && !complainsInWords(created.ending);
  const endsAlike = [withNoMap, unknown].every((other) => answerTo(other) === answerTo(judged));
  if (!endsAlike || !(hasOtherCode || hasOtherWords)) return undefined;
  return { kind: 'unwritten', did: `failed on -i just as on ${UNKNOWN_FLAG}, a flag that does not exist` };
}

/** The exit code and the output, without the call's own flag and file. */
export function answerTo({ call, ending }: PastCall): string {
  const output = ownOutput(ending)
    .replaceAll(call.file, '')
    .replace(/\b[a-z]\b/g, '');
  // A flag that getopt knows and the program does not gets the program's complaint, and not getopt's.
  const ownWords = output.replace(GETOPTS_COMPLAINT, '').replace(/\s+/g, ' ').trim();
  return `${ending.exitCode} ${ownWords || output}`;
}
