import type { Argv } from 'yargs';
import { WIDTH } from '../render/text.js';
import { Arguments, type Options, UsageError } from './arguments.js';

/** What help and completion know of a program. */
export interface ProgramHelp {
  readonly name: string;
  /** The main calls, as they are typed. It opens the help, and answers a call with no arguments. */
  readonly usage: string;
  readonly summary: string;
  readonly options: Options;
  readonly commands?: readonly { name: string; operands: string; describe: string }[];
  readonly examples: readonly [command: string, describe: string][];
  readonly epilogue: string;
}

export async function helpText(program: ProgramHelp): Promise<string> {
  const tables = await (await describe(program)).getHelp();
  return [program.usage, program.summary, tables.trimStart()].join('\n\n');
}

export async function completionScript(program: ProgramHelp): Promise<string> {
  let script = '';
  (await describe(program))
    .completion('completion')
    .parseSync(['completion'], {}, (_error, _argv, output) => {
      script = output;
    });
  return script.replaceAll(`${program.name} completion`, `${program.name} --completion`).trimEnd();
}

/** What may follow the words typed so far. Nothing means that the shell offers file names. */
export async function completions(program: ProgramHelp, typed: string[]): Promise<string> {
  const commands = awaitsCommand(typed.slice(0, -1), program.options) ? program.commands : [];
  const offers = await (await describe({ ...program, commands })).getCompletion(typed);
  const wantsFlag = typed.at(-1)?.startsWith('-') ?? false;
  return offers.filter((offer) => offer.startsWith('-') === wantsFlag).join('\n');
}

/** A command is the first operand, so none can follow an operand, or a flag that still lacks its value. */
function awaitsCommand(words: readonly string[], options: Options): boolean {
  try {
    return new Arguments(words, options).operands.length === 0;
  } catch (error) {
    if (error instanceof UsageError) return false;
    throw error;
  }
}

/** Loading the whole of yargs takes longer than any other call takes to run, so only help and completion do it. */
async function describe({ name, options, commands = [], examples, epilogue }: ProgramHelp): Promise<Argv> {
  const { default: yargs } = await import('yargs');
  const parser = yargs([])
    .scriptName(name)
    .usage('')
    .locale('en')
    .wrap(WIDTH)
    .help(false)
    .version(false)
    .parserConfiguration({ 'boolean-negation': false })
    .example(examples)
    .epilogue(epilogue);
  for (const command of commands) parser.command(command.name, `${command.operands}: ${command.describe}`);
  for (const [long, { short, value, operands, choices, group, describe }] of Object.entries(options)) {
    const takes = value ?? operands;
    parser.option(long, {
      alias: short,
      choices,
      group,
      describe: takes ? `${takes}: ${describe}` : describe,
    });
  }
  return parser;
}
