import { printable } from '../render/text.js';
import { h } from './dom.js';

/** Something that the page can show in place of all else: the class, a report, or a map to work on. */
export interface PageView {
  /** Its line in the list at the top. */
  label(): string;
  readonly heading: string;
  /** The heading in full, if it is a path. */
  readonly tooltip?: string;
  /** The view that this one is reached from, and the words of the link back to it. */
  readonly parent?: { readonly view: PageView; readonly text: string };
  /** Gets it ready, and gives its element. */
  show(): HTMLElement;
}

/** Shows one view at a time. The address ends in the view's number, so the browser's Back button works. */
export class Navigation {
  readonly heading = h('h1', { tabindex: -1 });
  readonly chooser = h('select', { id: 'chooser', class: 'controls', 'aria-label': 'Map' });
  readonly backLink = h('a', { class: 'controls' });
  readonly main = h('main');
  readonly #views: PageView[] = [];
  /** Where the keyboard was in each view when it was left. */
  readonly #lastFocus = new Map<PageView, Element | null>();
  #current: PageView | undefined;
  /** The view to show when the address names none. Without it, that is the first. */
  home: PageView | undefined;

  constructor() {
    this.chooser.addEventListener('change', () => this.goTo(this.#views[this.chooser.selectedIndex]));
    addEventListener('hashchange', () => this.followAddress());
  }

  add(view: PageView): PageView {
    this.#views.push(view);
    this.chooser.append(h('option', {}, printable(view.label())));
    this.chooser.hidden = this.#views.length === 1;
    return view;
  }

  /** Brings the list's line for the view on show up to date. */
  relabel(): void {
    if (this.#current !== undefined) this.chooser.selectedOptions[0].text = printable(this.#current.label());
  }

  addressOf(view: PageView): string {
    return `#${this.#views.indexOf(view)}`;
  }

  goTo(view: PageView): void {
    this.#show(view);
    location.hash = this.addressOf(view);
  }

  /** Shows the view that the address names. */
  followAddress(): void {
    this.#show(this.#views[Number.parseInt(location.hash.slice(1), 10)] ?? this.home ?? this.#views[0]);
  }

  #show(view: PageView): void {
    const previous = this.#current;
    if (view === previous) return;
    if (previous !== undefined) this.#lastFocus.set(previous, document.activeElement);
    this.#current = view;

    this.chooser.selectedIndex = this.#views.indexOf(view);
    this.heading.textContent = printable(view.heading);
    this.heading.title = printable(view.tooltip ?? view.heading);
    document.title = `${this.heading.textContent} - memMapMgr`;
    this.backLink.hidden = view.parent === undefined;
    if (view.parent !== undefined) {
      this.backLink.textContent = `← ${view.parent.text}`;
      this.backLink.href = this.addressOf(view.parent.view);
    }
    const element = view.show();
    // Maps share one element, which would lose its scroll positions by being put in anew.
    if (!element.isConnected) this.main.replaceChildren(element);
    // The arrow keys go through the list, so it keeps the focus.
    if (previous !== undefined && document.activeElement !== this.chooser) this.#moveFocusInto(view);
  }

  #moveFocusInto(view: PageView): void {
    const last = this.#lastFocus.get(view);
    scrollTo(0, 0);
    (last instanceof HTMLElement && this.main.contains(last) ? last : this.heading).focus();
  }
}

/** The list at the top is narrow, so it shows "ada/map.bin" for "in/ada/map.bin" when all the paths start with "in/". */
export function withoutSharedFolders(path: string, paths: readonly string[]): string {
  let shared = path.replace(/[^/\\]*$/, '');
  while (!paths.every((other) => other.startsWith(shared))) shared = shared.replace(/[^/\\]*[/\\]$/, '');
  return path.slice(shared.length);
}
