/** A failure's three maps, lined up, each with a button that opens it. */
import type { FailureReport } from '../../render/report.js';
import { button, h, key } from '../dom.js';
import { firstMapOf, type OpenMap } from '../editor/open-map.js';
import { HeapPicture } from '../picture/heap-picture.js';
import { ShownMap } from '../picture/shown-map.js';
import { describeConversion, openFailureMap } from './failure-map.js';

/** Opens one of a failure's maps, to be changed by hand. */
export type WorkOn = (map: OpenMap) => void;

/** The three maps of a failure, with what to call each, and what to say where there is none. */
const MAPS = [
  {
    id: 'before',
    caption: 'Before the call',
    absence: 'There was no map before the call.',
  },
  {
    id: 'legal',
    caption: 'A legal result',
    absence: 'The rules ask for no particular map here.',
  },
  {
    id: 'found',
    caption: "The program's result",
    absence: 'The program left no file that can be drawn as a map.',
  },
] as const;
type FailureMap = (typeof MAPS)[number];

export function mapFigures(check: string, failure: FailureReport, workOn: WorkOn): HTMLElement[] {
  const maps = MAPS.map(({ id }) => openFailureMap(check, failure, id));
  const heaps = maps.flatMap((map) => (map === null ? [] : [map.history.initial.chunks]));
  if (heaps.length === 0) return [];

  const figure = ({ id, caption, absence }: FailureMap, map: OpenMap | null): HTMLElement => {
    const figcaption = h('figcaption', {}, caption);
    if (map === null) return h('figure', { 'data-map': id }, figcaption, h('p', { class: 'hint' }, absence));
    figcaption.append(
      button('Work on it', () => workOn(map), { class: 'controls', 'aria-description': map.title }),
    );
    const picture = new HeapPicture(new ShownMap(firstMapOf(map)), caption, heaps);
    const remarks = failure.conversion === undefined ? [] : [describeConversion(failure.conversion, id)];
    return h(
      'figure',
      { 'data-map': id },
      figcaption,
      picture.element,
      ...remarks.map((text) => h('p', { class: 'hint' }, text)),
    );
  };
  const legend = h(
    'p',
    { class: 'legend' },
    key('used', 'in use'),
    key('free', 'free'),
    key('marked', 'a word that the program got wrong'),
    key('forward', 'forward link'),
    key('backward', 'backward link'),
  );
  return [...MAPS.map((which, index) => figure(which, maps[index])), legend];
}
