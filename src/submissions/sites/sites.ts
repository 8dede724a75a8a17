/** How course sites name the files and folders in a class's download. */
import { resolve, sep } from 'node:path';

export interface Site {
  /**
   * Its groups are `student`, the start that all of one student's names share; `id`; and `file`, the name that the
   * student gave. `file` is empty for a folder of the student's files, and missing for what the site wrote itself.
   */
  readonly form: RegExp;
  /** What follows `student` in the name of a row. */
  readonly ending?: string;
  /** Canvas's forms also have a `number` for each file. They are so loose that other names fit them by chance. */
  readonly isCanvas?: boolean;
}

/** The first that fits a name explains it. */
const SITES: readonly Site[] = [
  // Moodle: `Ann Lee_61_assignsubmission_file`, `..._file_main.c` and `..._onlinetext`
  {
    form: /^(?<student>.+?_(?<id>\d+)_assignsubmission)_(?:file(?:_|$)(?<file>.*)|.+)$/s,
    ending: '_file',
  },
  // Blackboard: `A2_alee_attempt_2026-03-01-10-00-00_main.c` and `A2_alee_attempt_2026-03-01-10-00-00.txt`
  { form: /^(?<student>(?<assignment>.+?_)(?<id>[^_]+)_attempt_\d{4}(?:-\d\d){5})(?:_(?<file>.+)|\.txt)$/s },
  // Canvas, marked anonymously: `anon_Ab3xZ_9001_main.c` and `LATE_anon_Ab3xZ_text.html`
  {
    form: /^(?<student>(?<late>LATE_)?anon_(?<id>[^_]+))_(?:(?<number>\d+)_(?<file>.+)|(?:text|link)\.html)$/s,
    isCanvas: true,
  },
  // Canvas: `leeann_1207_9001_main.c` and `leeann_LATE_1207_link.html`
  {
    form: /^(?<student>(?<surname>.+?)_(?<late>LATE_)?(?<id>\d+))_(?:(?<number>\d+)_(?<file>.+)|(?:text|link)\.html)$/s,
    isCanvas: true,
  },
];

/** What a site's name for a file or folder says. The fields are the groups of the site's form. */
export interface SiteName {
  readonly site: Site;
  readonly student: string;
  readonly id: string;
  readonly file?: string;
  readonly number?: string;
  readonly late?: string;
  /** Canvas's NAME, without the id. */
  readonly surname?: string;
  /** With its last underscore. It takes in the start of an id that has underscores of its own. */
  readonly assignment?: string;
}

export function readSiteName(name: string): SiteName | undefined {
  const site = SITES.find(({ form }) => form.test(name));
  return site && ({ site, ...site.form.exec(name)?.groups } as SiteName);
}

/** The name that all of a student's files have in common, such as `Ann Lee_61_assignsubmission_file`. */
export const sharedName = ({ site, student }: SiteName): string => student + (site.ending ?? '');

/** Moodle's words are the same for every student, and longer than most names. */
export const withoutSitesWords = (name: string): string =>
  name.replace(/(?<=.)_(\d+)_assignsubmission_file(?:_(?![^-]))?/, ' ($1)');

/** Whose a file or folder is, if its name alone makes that sure. A student's folder keeps the name that it has. */
export function ownerOf(name: string): { name: string; id: string } | undefined {
  const read = readSiteName(name);
  if (read === undefined || read.site.isCanvas) return undefined;
  return { name: read.file === '' ? name : sharedName(read), id: read.id };
}

/** The owner of the outermost part of a path that has one. */
export function ownerOnPath(path: string): { name: string; id: string } | undefined {
  return resolve(path).split(sep).map(ownerOf).find(Boolean);
}
