/** What the name of a file suggests. Each test takes the last part of a path. */

/** How much of a source or a makefile is read, to see what it mentions. */
export const MOST_TEXT_BYTES = 2 ** 18;

export const ARCHIVE_EXTENSION = /(?<=[^/])\.(tar(\.\w{2,3})?|t[gx]z|tbz2?|tzst|zip|7z|rar)$/i;

export const isArchiveName = (name: string): boolean => ARCHIVE_EXTENSION.test(name);
export const isProgramName = (name: string): boolean => /^memMapMgr$/i.test(name);
export const isMakefileName = (name: string): boolean => /^(GNU)?makefile$/i.test(name);
export const isSourceName = (name: string): boolean =>
  /\.(c|cc|cpp|cxx|h|hpp|java|go|rs|py|js|ts)$/i.test(name);
export const isPartOfABuild = (name: string): boolean => isMakefileName(name) || isSourceName(name);
