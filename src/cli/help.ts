import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Argv } from 'yargs';
import type { Options } from './arguments.js';

const HELP_WIDTH = 100;

/** What help and completion know of a program. */
export interface Manual {
  readonly name: string;
  readonly usage: string;
  readonly options: Options;
  readonly commands?: readonly { name: string; operands: string; describe: string }[];
  readonly examples: readonly [command: string, describe: string][];
  readonly epilogue: string;
}

export async function helpText(program: Manual): Promise<string> {
  return (await describe(program)).getHelp();
}

export function version(): string {
  return JSON.parse(readFileSync(join(import.meta.dirname, '../../package.json'), 'utf8')).version;
}

export async function completionScript(program: Manual): Promise<string> {
  let script = '';
  (await describe(program))
    .completion('completion')
    .parseSync(['completion'], {}, (_error, _argv, output) => {
      script = output;
    });
  return script.replaceAll(`${program.name} completion`, `${program.name} --completion`).trimEnd();
}

/** What may follow the words typed so far. Nothing means that the shell offers file names. */
export async function completions(program: Manual, typed: string[]): Promise<string> {
  const offers = await (await describe(program)).getCompletion(typed);
  const wantsFlag = typed.at(-1)?.startsWith('-') ?? false;
  return offers.filter((offer) => offer.startsWith('-') === wantsFlag).join('\n');
}

/** Loading the whole of yargs takes longer than any other call takes to run, so only help and completion do it. */
async function describe({ name, usage, options, commands = [], examples, epilogue }: Manual): Promise<Argv> {
  const { default: yargs } = await import('yargs');
  const parser = yargs([])
    .scriptName(name)
    .usage(usage)
    .locale('en')
    .wrap(HELP_WIDTH)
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
