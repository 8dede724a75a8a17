import { workspace } from '../support/cli.js';

/** A name that a shell and a spreadsheet would both misread. */
export const NAME = "=it's; $(a), prog";
export const RIGHT = ['size - need > 8', 'size - need >= 8'];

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
