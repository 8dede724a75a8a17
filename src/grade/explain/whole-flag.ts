/**
 * A hint must be earned. If nearly every call of a flag goes wrong, each task that those calls need fails too, and
 * none is singled out. If they leave no map to read either, all that can be told is how they end.
 */
import { NEARLY_ALL } from '../charge.js';
import type { Fault } from '../judge/faults.js';
import type { JudgedCall } from '../judge/judge.js';
import { type Call, changesHeap, flagOf, numberFlagOf, onlyReads } from '../plans.js';
import type { CaseResult } from '../run/run-cases.js';

/** A call that rightly saves nothing, such as a request with no room, says nothing of the others. */
function hasWork({ situation: { call }, isKeptApart, faults, changedFile }: CaseResult): boolean {
  return !isKeptApart && (faults.length > 0 || changedFile || onlyReads(call));
}

/** Whether the `failed` cases are nearly all the `results` of each flag that they use. */
export function failsForWholeFlags(failed: readonly CaseResult[], results: readonly CaseResult[]): boolean {
  const kindOf = ({ situation }: CaseResult): Call['kind'] => situation.call.kind;
  return [...new Set(failed.map(kindOf))].every((kind) => {
    const calls = results.filter((result) => kindOf(result) === kind && hasWork(result));
    const wrong = calls.filter((call) => failed.includes(call));
    return wrong.length > 0 && wrong.length >= NEARLY_ALL * calls.length;
  });
}

/** How a call can go wrong without leaving a word to tell where. */
interface FlagSymptom {
  readonly isShownBy: (judged: JudgedCall) => boolean;
  /** To complete "the program ...". */
  readonly words: string;
  readonly hint: (call: Call) => string;
}

const hasFault =
  (kind: Fault['kind']) =>
  ({ faults }: JudgedCall): boolean =>
    faults[0].kind === kind;

const SYMPTOMS: readonly FlagSymptom[] = [
  {
    isShownBy: hasFault('crash'),
    words: 'crashes',
    hint: () =>
      'Build with cc -g -fsanitize=address and grade again, to see the line. Start with what all these calls run: the reading of the arguments, where a missing colon in the getopt string leaves optarg NULL, and the opening of the file.',
  },
  {
    isShownBy: hasFault('hang'),
    words: 'never ends',
    hint: () =>
      "Look for a loop that cannot end. A 16-bit offset never reaches 65,536, a size of 0 takes a walk nowhere, and a bin's ring ends at its header and not at 0. To find the loop, run the last call under gdb, and press Ctrl-C.",
  },
  {
    isShownBy: hasFault('unwritten'),
    words: 'turns the call away',
    hint: (call) =>
      `Check that the getopt string has "${call.kind[0]}:", and that main has a case for ${flagOf(call)} that loads the map.`,
  },
  {
    isShownBy: ({ changedFile, fileFault }) => fileFault !== undefined && !changedFile,
    words: 'saves nothing',
    hint: (call) =>
      changesHeap(call)
        ? `Follow one call from its start. Check that main gets to its work with the number after ${numberFlagOf(call)}, that none of your tests turns it away, and that you save the map afterwards.`
        : `Check that the getopt string has "${call.kind[0]}:", that optarg goes to fopen as the name, with the mode "wb", and that you write the map there.`,
  },
];

/** What is seen of calls that fail whatever their task. Undefined if their maps say more. */
export function symptomOf(
  shown: JudgedCall,
  failed: readonly JudgedCall[],
): { readonly sentence: string; readonly hint: string } | undefined {
  const symptomIn = (judged: JudgedCall): FlagSymptom | undefined =>
    SYMPTOMS.find(({ isShownBy }) => isShownBy(judged));
  const symptom = symptomIn(shown);
  const seen = failed.flatMap((judged) => symptomIn(judged) ?? []);
  if (symptom === undefined || seen.length < NEARLY_ALL * failed.length) return undefined;
  const words = [...new Set(seen)].map(({ words }) => words).join(' or ');
  return {
    sentence: `It ${words} whatever the call has to do, so no one task stands out.`,
    hint: symptom.hint(shown.call),
  };
}
