/** Reports a line for each area of the product, and what any skipped tests lack. Failures are shown in full. */
import { relative } from 'node:path';
import { DefaultReporter } from 'vitest/node';

/** By folder of test/. */
const AREAS = {
  map: 'the allocator',
  format: 'the six dialects',
  check: 'finding damage',
  inspect: 'repair, diff and --explain',
  render: 'the hex dump',
  io: 'files and locks',
  text: 'reading text',
  pool: 'the free-list managers',
  records: 'cities and songs',
  trace: 'traces',
  history: "the page's undo and redo",
  viewer: 'the page, in a browser',
  search: 'shrinking a failing run',
  grade: 'grading a program',
  'song-grader': 'grading a song program',
  submissions: 'unpacking and building',
  cli: 'both commands',
  '.': 'the build, and released interfaces',
};

const fileOf = (test) => relative(`${test.project.config.root}/test`, test.module.moduleId);
const areaOf = (test) => (fileOf(test).includes('/') ? fileOf(test).split('/')[0] : '.');
const lackOf = (test) => test.meta().lacks ?? test.result().note;

function groupBy(items, keyOf, keys = []) {
  const groups = new Map(keys.map((key) => [key, []]));
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups].filter(([, group]) => group.length > 0);
}

function areaLine([area, tests]) {
  const counts = groupBy(tests, (test) => test.result().state, ['passed', 'failed', 'skipped']).map(
    ([state, group]) => `${String(group.length).padStart(4)} ${state}`,
  );
  return `  ${area.padEnd(12)} ${(AREAS[area] ?? '').padEnd(34)} ${counts.join(',')}`;
}

const skippedLines = ([lack, tests]) => [
  '',
  `  Skipped for want of ${lack}:`,
  ...groupBy(tests, fileOf).map(([file, group]) => `  ${String(group.length).padStart(4)} in test/${file}`),
];

export default class AreaReporter extends DefaultReporter {
  printTestModule() {}

  reportTestSummary(...summary) {
    const tests = this.ctx.state.getTestModules().flatMap((module) => [...module.children.allTests()]);
    const skipped = tests.filter((test) => test.result().state === 'skipped' && lackOf(test));
    const lines = [
      ...groupBy(tests, areaOf, Object.keys(AREAS)).map(areaLine),
      ...groupBy(skipped, lackOf).flatMap(skippedLines),
    ];
    this.log(lines.join('\n'));
    super.reportTestSummary(...summary);
  }
}
