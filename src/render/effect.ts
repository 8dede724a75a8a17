import type { DataChange, Effect } from '../inspect/effect.js';
import { counted } from '../syntax.js';
import { table, wrap } from './text.js';

export const nameDataChange = ({ address, length }: DataChange): string =>
  `${counted(length, 'byte')} of user data at address ${address}`;

/** What `--explain` prints. */
export function renderEffect(sentence: string, { changes, data }: Effect): string[] {
  const rows = [
    ...changes.map(({ offset, field, before, after }) => [offset, field, before, '->', after] as const),
    ...data.map((change) => [change.offset, nameDataChange(change), '', '', ''] as const),
  ];
  return [
    ...wrap(sentence),
    ...table(
      'rlrll',
      rows.sort((a, b) => a[0] - b[0]),
    ),
  ];
}
