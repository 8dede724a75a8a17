/** One of a failure's maps, made ready to be worked on. */
import { analyseMap } from '../../check/check.js';
import { startOf, WORD } from '../../format/layout.js';
import type { Conversion, FailedCall, FailureMapId } from '../../render/grade/failure-maps.js';
import { unpack } from '../../render/packed-map.js';
import type { FailureReport } from '../../render/report.js';
import { counted } from '../../syntax.js';
import { type OpenMap, openMap } from '../editor/open-map.js';
import type { Mark } from '../picture/shown-map.js';

const NAMES: Readonly<Record<FailureMapId, string>> = {
  before: 'the map before the call',
  legal: 'a legal result',
  found: "the program's result",
};

/** Null if the failure has no such map. */
export function openFailureMap(check: string, failure: FailureReport, id: FailureMapId): OpenMap | null {
  const { dialect, maps, call, conversion } = failure;
  const packed = maps[id];
  if (packed === null) return null;
  const callToTry = id === 'before' ? call?.meaning : null;
  return {
    ...openMap(null, analyseMap(unpack(packed), dialect)),
    title: `${check}: ${NAMES[id]}`,
    remarks: [
      `This is ${NAMES[id]}, from the check ${check}.`,
      ...(call === undefined
        ? []
        : [`The call was ${call.args}.`, ...howToTry(call, id, maps.before !== null)]),
      ...(conversion === undefined ? [] : [describeConversion(conversion, id)]),
    ],
    marks: marksOf(failure, id),
    size: callToTry?.kind === 'allocate' ? callToTry.size : undefined,
    selected: callToTry?.kind === 'free' ? callToTry.address : undefined,
  };
}

function howToTry({ args, meaning }: FailedCall, id: FailureMapId, hasMapBefore: boolean): string[] {
  if (meaning === null) return ['No button here makes that call.'];
  if (id !== 'before') return hasMapBefore ? ['To try it, work on the map before the call.'] : [];
  const [instruction, ourValue] =
    meaning.kind === 'allocate'
      ? [`press Allocate with a size of ${counted(meaning.size, 'byte')}`, meaning.size]
      : [`press Free with the chunk at ${startOf(meaning.address)} selected`, meaning.address];
  const reason = args.endsWith(` ${ourValue}`)
    ? ''
    : ', as that is what the program takes the number to mean';
  return [`To try it, ${instruction}${reason}.`];
}

export const describeConversion = ({ unconverted }: Conversion, id: FailureMapId): string =>
  unconverted.includes(id)
    ? "It is as the program left it, so the program's reading of the rules may show as damage too."
    : "Its tags and links are rewritten to follow our reading of the rules, not the program's.";

/** A word that the conversion has given another meaning is marked only in a map that was left as it was. */
function marksOf({ words, conversion }: FailureReport, id: FailureMapId): Mark[] {
  const leftOut =
    conversion === undefined || conversion.unconverted.includes(id) ? [] : conversion.reinterpreted;
  return words
    .filter(({ offset }) => !leftOut.includes(offset))
    .map(({ offset, field, right, found }) => ({
      offset,
      length: WORD,
      name: field,
      note: id === 'found' ? `should be ${right}` : `the program left ${found}`,
    }));
}
