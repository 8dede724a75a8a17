/** What a whole run meets, worked out without starting the program. */
import type { FileCommand, Run } from '../run.js';
import type { SongSituation } from '../runs/situations.js';
import { Model, type Tie } from './model.js';

export interface Survey {
  /** The situations of each step. */
  readonly steps: readonly (readonly SongSituation[])[];
  readonly situations: ReadonlySet<SongSituation>;
  /** No right output is longer. */
  readonly outputBytes: number;
}

const surveys = new WeakMap<Run, Survey>();

/** A tie goes as `ties` has it, and otherwise to the lowest address. */
export function survey(run: Run, ties: readonly Tie[] = []): Survey {
  if (ties.some(({ isLowest }) => !isLowest)) return newSurvey(run, ties);
  if (!surveys.has(run)) surveys.set(run, newSurvey(run, []));
  return surveys.get(run) as Survey;
}

function newSurvey(run: Run, ties: readonly Tie[]): Survey {
  const model = new Model(run);
  const tiesAt = new Map<number, Tie[]>();
  for (const tie of ties) tiesAt.set(tie.step, [...(tiesAt.get(tie.step) ?? []), tie]);
  let outputBytes = 0;
  const steps = run.commands.map((command, step) => {
    const preview = model.preview(command, tiesAt.get(step));
    preview.carryOut();
    outputBytes += preview.outputBytes;
    return [...new Set<SongSituation>(['any command', ...preview.situations])];
  });
  return { steps, situations: new Set(steps.flat()), outputBytes };
}

/** The run without the commands that would meet one of these situations. */
export function avoiding(run: Run, avoided: ReadonlySet<SongSituation>): Run {
  if (avoided.size === 0) return run;
  const model = new Model(run);
  const commands: FileCommand[] = [];
  for (const command of avoided.has('any command') ? [] : run.commands) {
    const { situations, carryOut } = model.preview(command);
    if (certainOf(situations).some((situation) => avoided.has(situation))) continue;
    carryOut();
    commands.push(command);
  }
  return commands.length === run.commands.length ? run : { ...run, commands };
}

const OF_DOUBLING: readonly SongSituation[] = [
  'doubling',
  'collision while doubling',
  'doubling with tombstones',
];

/** Our table doubles where a path has no free slot, but a program's need not. */
const certainOf = (situations: readonly SongSituation[]): readonly SongSituation[] =>
  situations.includes('no free slot')
    ? situations.filter((situation) => !OF_DOUBLING.includes(situation))
    : situations;
