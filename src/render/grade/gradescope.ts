import type { Graded } from '../../grade/graded.js';
import { pointsOf, tallyOf } from '../../grade/verdict.js';
import { plain } from '../colour.js';
import type { ReportedCheck } from '../report.js';
import { composeReport } from './compose.js';
import { withBuildNote } from './shell-lines.js';
import { renderFailure, renderOverview } from './text.js';

/** The cause is given once, at the top. */
const NO_PROGRAM = 'blocked: no program was graded';

/** Gradescope's results.json. Unless it is told otherwise, it shows the top-level output as HTML. */
export function asGradescope(graded: Graded): object {
  const report = composeReport(withBuildNote(graded));
  const tests = graded.verdict.checks.map((check) => {
    const { name, weight, result, isLeftOut, message } = check;
    const reported = report.checks.find((other) => other.name === name);
    const unjudged = isLeftOut ? message : NO_PROGRAM;
    return {
      name,
      score: pointsOf(check),
      max_score: weight,
      ...(isLeftOut ? {} : { status: result === 'pass' ? 'passed' : 'failed' }),
      output: reported ? outputOf(reported) : unjudged,
      output_format: 'text',
    };
  });
  return {
    score: tallyOf(graded.verdict).earned,
    output: [...renderOverview(report, plain), '', report.summary].join('\n'),
    output_format: 'text',
    test_output_format: 'text',
    test_name_format: 'text',
    tests,
  };
}

const outputOf = ({ result, remark, failure }: ReportedCheck): string =>
  failure ? renderFailure(failure).join('\n') : `${result}: ${remark}`;
