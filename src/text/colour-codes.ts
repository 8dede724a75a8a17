export const ESCAPE = '\x1b';
/** The codes that set a colour, and the one with which grep clears the rest of the line after each. */
const COLOUR_CODE = new RegExp(`${ESCAPE}\\[[\\d;]*[mK]`, 'g');

/** Text for a terminal, or saved from one, as it would be without its colours. */
export const withoutColour = (text: string): string =>
  text.includes(ESCAPE) ? text.replace(COLOUR_CODE, '') : text;
