import { type EventualExitCode, type Program, type ProgramCall, runProgram } from '../program.js';
import { runMode } from './modes.js';
import { OPTIONS } from './options.js';

const PROGRAM: Program<keyof typeof OPTIONS> = {
  name: 'memMapMgr',
  usage: `Usage:
  memMapMgr -c MAP              create an empty map
  memMapMgr -i MAP              import a map: load it, validate it and print a summary
  memMapMgr -e MAP              export the memory; -i A -e B copies a map
  memMapMgr -s MAP              show statistics: totals, chunks and bins
  memMapMgr -a MAP -b SIZE      allocate SIZE bytes, and print their address
  memMapMgr -f MAP -p ADDRESS   free the allocation at ADDRESS`,
  summary: 'Manages, shows and checks a heap that lives in a 65,536-byte file. A call has one mode.',
  options: OPTIONS,
  examples: [
    ['$0 -c map.bin', 'create a map'],
    ['$0 -a map.bin -b 100', 'allocate 100 bytes; prints 74'],
    ['$0 -w map.bin -p 74 --text hello', 'write into them'],
    ['$0 -x map.bin -p 74', 'see that chunk, byte by byte'],
    ['$0 -f map.bin -p 74', 'free it'],
    ['$0 -i map.bin -e big.bin --endian big', 'convert to another dialect'],
    ['$0 --check *.bin', 'say what is wrong with each map'],
    ['$0 --grade ./myMemMapMgr', 'find the fault in your own program'],
    ['$0 --replay trace.rep --html heap.html', 'watch a trace in the browser'],
  ],
  epilogue: 'Exit codes: 0 done; 1 it could not be done, or the answer is no; 2 wrong call.',
  run: runMode,
};

export const main = (call: ProgramCall): EventualExitCode => runProgram(PROGRAM, call);
