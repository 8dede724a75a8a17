import { CHECKS } from '../../src/grade/checks/checks.js';
import { workspace } from '../support/cli.js';

/** A name that a shell and a spreadsheet would both misread. */
export const NAME = "=it's; $(a), prog";
export const RIGHT = ['size - need > 8', 'size - need >= 8'];

/** How many checks are required, when the call changes no weight and leaves none out. */
export const REQUIRED = CHECKS.filter(({ isOptional }) => !isOptional).length;

/** The rows of a CSV text, each with its cells by the name of their column. */
export function csvRows(text) {
  const cellsOf = (line) =>
    Array.from(
      line.matchAll(/(?:^|,)(?:"((?:[^"]|"")*)"|([^,]*))/g),
      ([, quoted, bare]) => bare ?? quoted.replaceAll('""', '"'),
    );
  const [header, ...rows] = text.trimEnd().split('\n').map(cellsOf);
  return rows.map((cells) => Object.fromEntries(header.map((column, index) => [column, cells[index]])));
}

/** The shell lines of a report's first failure, and one that goes to their new folder, which is made in the test's own. */
export const linesToRun = (report) =>
  `export TMPDIR=$PWD\n${/run these lines where you run the program.*\n((?: {4}.*\n)+)/.exec(report)[1]}`.replace(
    /\)\n$/,
    ') >printed\ncd "$(sed -n "s/^The map is in //p" printed)"\n',
  );

export function withProgram(source) {
  const space = workspace();
  space.write(NAME, source, { mode: 0o755 });
  return { ...space, grade: (...args) => space.mgr('--grade', NAME, ...args) };
}
