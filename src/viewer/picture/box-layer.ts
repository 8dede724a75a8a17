import { type Attributes, h } from '../dom.js';

/** One rectangle of the heap's picture. */
export interface PlacedBox {
  /** Its position, as a `style` attribute. */
  readonly place: string;
  readonly attributes: Attributes;
  readonly labels: readonly (readonly [className: string, text: string])[];
}

/** Shows boxes, in order. One that has only moved keeps its element, which is quicker and keeps a screen reader's place. */
export class BoxLayer {
  readonly element = h('div', { class: 'boxes' });
  /** By all that a box is, apart from its place. */
  #drawn = new Map<string, HTMLElement>();

  draw(boxes: readonly PlacedBox[]): void {
    const unused = this.#drawn;
    this.#drawn = new Map();
    for (const { place, attributes, labels } of boxes) {
      const look = JSON.stringify([attributes, labels]);
      const element =
        unused.get(look) ??
        h('div', attributes, ...labels.map(([name, text]) => h('span', { class: name }, text)));
      if (element.getAttribute('style') !== place) element.setAttribute('style', place);
      unused.delete(look);
      this.#drawn.set(look, element);
    }
    for (const element of unused.values()) element.remove();

    let next = this.element.firstChild;
    for (const element of this.#drawn.values()) {
      if (element === next) next = next.nextSibling;
      else this.element.insertBefore(element, next);
    }
  }
}
