const CODES = { title: 1, faint: 2, bad: 31, good: 32, tag: 33, link: 36, used: 34 } as const;

export type Style = keyof typeof CODES;

/** Gives text a style, or leaves it plain. */
export type Paint = (style: Style, text: string) => string;

export const plain: Paint = (_style, text) => text;
export const coloured: Paint = (style, text) => `\x1b[${CODES[style]}m${text}\x1b[0m`;
