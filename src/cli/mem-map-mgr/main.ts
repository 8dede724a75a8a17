import { type ExitCode, type Program, type ProgramCall, runProgram } from '../program.js';
import { runMode } from './modes.js';
import { OPTIONS } from './options.js';

const PROGRAM: Program<keyof typeof OPTIONS> = {
  name: 'memMapMgr',
  usage: `Usage:
  memMapMgr -c MAP              create an empty map
  memMapMgr -i MAP              import a map: validate it, and print a summary
  memMapMgr -e MAP              export the memory; -i A -e B copies a map
  memMapMgr -s MAP              show statistics: totals, chunks and bins
  memMapMgr -a MAP -b SIZE      allocate SIZE bytes, and print their address
  memMapMgr -f MAP -p ADDRESS   free the allocation at ADDRESS`,
  summary: 'Manages, shows and checks a heap in a 65,536-byte file. A call has one mode.',
  options: OPTIONS,
  examples: [
    ['$0 -c map.bin', 'create a map'],
    ['$0 -a map.bin -b 100', 'allocate; prints 74'],
    ['$0 -w map.bin -p 74 --text hello', 'write into that chunk'],
    ['$0 -x map.bin -p 74', 'see it, byte by byte'],
    ['$0 -f map.bin -p 74', 'free it'],
    ['$0 -i a.bin -e b.bin --endian big', 'convert to another dialect'],
    ['$0 --check *.bin', 'say what is wrong with each map'],
    ['$0 --grade ./myMemMapMgr', 'find the faults in your program'],
    ['$0 --replay a.rep --html a.html', 'watch a trace in the browser'],
  ],
  epilogue: 'Exit codes: 0 done; 1 it could not be done, or the answer is no; 2 wrong call.',
  run: runMode,
};

export const main = (call: ProgramCall): Promise<ExitCode> => runProgram(PROGRAM, call);
