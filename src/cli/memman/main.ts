import { type ExitCode, type Program, type ProgramCall, runProgram } from '../program.js';
import { COMMANDS, OPTIONS, runCommand } from './commands.js';

export const PROGRAM: Program<keyof typeof OPTIONS> = {
  name: 'memman',
  usage: `Usage:
  memman COMMAND [NUMBERS] [FILE]   ${COMMANDS.map(({ name }) => name).join(', ')}
  memman N M [FILE]                 cities or songs, whichever FILE holds
  memman songs --grade COMMAND [HASH-SIZE BLOCK-SIZE FILE]   test a song program`,
  summary: 'Four classic free-list managers. With no FILE, or -, it reads standard input.',
  options: OPTIONS,
  commands: COMMANDS.map(({ name, numbers, describe }) => ({
    name,
    operands: [...numbers, '[FILE]'].join(' '),
    describe,
  })),
  examples: [
    ['$0 cities 100 10 cities.txt', '100 bytes, for records 0 to 9'],
    ['$0 songs 10 32 songs.txt', '10 slots; the pool grows by 32 bytes'],
    ['$0 songs 10 32 --explain', 'with the reasons for each result'],
    ["$0 songs --grade 'java Memman'", 'find the bugs in your song program'],
    ['$0 resource-map jobs.txt', 'the free map after each request'],
    ['$0 space 100', 'type commands at a prompt'],
    ['$0 compare trace.rep', 'failures and fragmentation, by policy'],
  ],
  epilogue:
    'Exit codes: 0 done; 1 a bad or refused line, an unreadable file, or a failure under --grade; 2 wrong call.',
  run: runCommand,
};

export const main = (call: ProgramCall): Promise<ExitCode> => runProgram(PROGRAM, call);
