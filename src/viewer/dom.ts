export type Child = Node | string;
export type Attributes = Readonly<Record<string, string | number>>;

/** An HTML element. Strings become text nodes, never markup. */
export function h<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return fill(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function button(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const element = h('button', { type: 'button', ...attributes }, label);
  element.addEventListener('click', () => element.ariaDisabled === 'true' || onClick());
  return element;
}

/**
 * Enables or disables a button. One that has the focus only looks disabled until the focus leaves it,
 * so that the keyboard keeps its place and a second Enter does nothing.
 */
export function setUsable(element: HTMLButtonElement, isUsable: boolean): void {
  element.ariaDisabled = String(!isUsable);
  element.disabled = !isUsable && element !== document.activeElement;
  element.onblur = () => setUsable(element, isUsable);
}

/** A `class` attribute of the names whose condition holds. */
export const classes = (conditions: Readonly<Record<string, boolean>>): string =>
  Object.keys(conditions)
    .filter((name) => conditions[name])
    .join(' ');

/** A swatch of one of the picture's colours, and what it means. */
export const key = (kind: string, text: Child): HTMLElement =>
  h('span', { class: 'key' }, h('i', { class: kind }), text);

/** A titled part of the page. */
export function panel(id: string, title: string, tools: Child[], ...content: Child[]): HTMLElement {
  return h('section', { id, 'aria-label': title }, h('header', {}, h('h2', {}, title), ...tools), ...content);
}

/** Replaces an element's children. If the focus was on one of them, it goes to its namesake, or else the current one of the new. */
export function redraw(element: HTMLElement, children: Child[]): void {
  const hadFocus = element.contains(document.activeElement);
  const id = document.activeElement?.id ?? '';
  element.replaceChildren(...children);
  if (!hadFocus) return;
  const heir =
    document.getElementById(id) ??
    element.querySelector<HTMLElement>('button[aria-current="true"]') ??
    element.querySelector('button');
  (heir ?? element).focus({ preventScroll: true });
}

/** Replaces an element's children, but keeps each that would look the same, and with it a click or a screen reader's place. */
export function updateChildren(parent: Element, children: readonly Element[]): void {
  const old = [...parent.children];
  const wanted = children.map((child) => old.find((other) => other.isEqualNode(child)) ?? child);
  for (const child of old) if (!wanted.includes(child)) child.remove();
  for (const [index, child] of wanted.entries()) {
    if (child.parentNode !== parent) parent.insertBefore(child, parent.children[index] ?? null);
  }
}

/** Runs `act` once the Tab or the click that is under way has found its target, which a redraw would take away. */
export function afterGesture(act: () => void): void {
  const waiting = new AbortController();
  const { signal } = waiting;
  const soon = (): void => void setTimeout(() => waiting.abort());
  signal.addEventListener('abort', act);
  addEventListener('click', () => waiting.abort(), { capture: true, signal });
  if (document.querySelector(':active')) addEventListener('pointerup', soon, { signal });
  else soon();
}

/** Scrolls a box, and not the page, so that something in it can be seen: from its top, if it is too tall. */
export function reveal(box: HTMLElement, element: Element | null | undefined): void {
  if (!element) return;
  const [outer, inner] = [box.getBoundingClientRect(), element.getBoundingClientRect()];
  const roomAbove = Math.max(0, outer.height - inner.height) / 3;
  if (inner.top < outer.top || inner.bottom > outer.bottom)
    box.scrollTop += inner.top - outer.top - roomAbove;
}

/** Scrolls the page to one of its parts, and takes the keyboard along. */
export function goToPart(part: HTMLElement): void {
  part.tabIndex = -1;
  part.scrollIntoView();
  part.focus();
}

function fill<T extends Element>(element: T, attributes: Attributes, children: Child[]): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}
