import { readFileSync } from 'node:fs';
import yargs, { type Argv } from 'yargs';
import type { Program } from './program.js';

const HELP_WIDTH = 100;

export function helpText(program: Program): Promise<string> {
  return describe(program).getHelp();
}

export function version(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}

export function completionScript(program: Program): string {
  let script = '';
  describe(program)
    .completion('completion')
    .parseSync(['completion'], {}, (_error, _argv, output) => {
      script = output;
    });
  return script.replaceAll(`${program.name} completion`, `${program.name} --completion`).trimEnd();
}

/** What may follow the words typed so far. Nothing means that the shell offers file names. */
export async function completions(program: Program, typed: string[]): Promise<string> {
  const offers = await describe(program).getCompletion(typed);
  const wantsFlag = typed.at(-1)?.startsWith('-') ?? false;
  return offers.filter((offer) => offer.startsWith('-') === wantsFlag).join('\n');
}

function describe({ name, usage, options, commands = [], examples, epilogue }: Program): Argv {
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
