import { type Call, type Program, runProgram } from '../program.js';
import { COMMANDS, OPTIONS, runCommand } from './commands.js';

const PROGRAM: Program<keyof typeof OPTIONS> = {
  name: 'memman',
  usage:
    'Usage: $0 COMMAND [NUMBERS] [FILE] [options]\n   or: $0 N M [FILE]\n\n' +
    'Four classic free-list managers. Given just N and M, it tells cities from songs by the commands.\n' +
    'With no FILE, or -, it reads standard input.',
  options: OPTIONS,
  commands: COMMANDS.map(({ name, numbers, describe }) => ({
    name,
    operands: [...numbers, '[FILE]'].join(' '),
    describe,
  })),
  examples: [
    ['$0 cities 100 10 cities.txt', 'a pool of 100 bytes, for records 0 to 9'],
    ['$0 songs 10 32 songs.txt', 'tables of 10 slots; the pool grows by 32 bytes'],
    ['$0 resource-map requests.txt --fit best', 'print the free map after each request'],
    ['$0 space 100', 'type commands at a prompt'],
    ['$0 compare trace.rep', 'failures, high-water mark and fragmentation'],
  ],
  epilogue: 'Exit codes: 0 done; 1 a line or the file could not be read; 2 wrong call.',
  run: runCommand,
};

export const main = (call: Call) => runProgram(PROGRAM, call);
