/** Takes a program through cases and plans, and has each call judged. */
import { isSameBytes } from '../../format/bytes.js';
import { addressOf } from '../../format/layout.js';
import { chunkMade } from '../../inspect/explain.js';
import { type Case, planOf } from '../checks/cases.js';
import type { Convention } from '../convention/convention.js';
import { nameUsedFor } from '../convention/other-name.js';
import { isAboutAMap } from '../convention/readings.js';
import { type JudgedCall, judge, wroteNothing } from '../judge/judge.js';
import type { PastCall } from '../judge/unjudged-call.js';
import { complains } from '../judge/unwritten-flag.js';
import { type Call, type Plan, type Step, typedFlagOf } from '../plans.js';
import type { ProgramUnderTest } from '../program-under-test.js';
import { type FolderAction, MapFiles, type MapSettings } from './map-files.js';
import { PrintedAddresses } from './printed.js';
import { TimeKeeper } from './time-keeper.js';
import { countReports, type ToolNote } from './tool-notes.js';

/** A call that has been judged, and the way to it from an empty folder. */
export interface Reproduction {
  readonly last: JudgedCall;
  /** The plan, up to that call. */
  readonly plan: Plan;
  readonly actions: readonly FolderAction[];
}

export class Examiner {
  hangs = 0;
  readonly time: TimeKeeper;
  readonly toolNotes = new Map<string, ToolNote>();
  readonly addresses = new PrintedAddresses();

  constructor(program: ProgramUnderTest, timeLimitMs: number) {
    this.time = new TimeKeeper(program, timeLimitMs);
  }

  get calls(): number {
    return this.time.calls;
  }

  async tryCase(testCase: Case, convention: Convention): Promise<Reproduction> {
    const first = await this.runToEnd(planOf(testCase), convention);
    const { ifItComplains, otherwise } = testCase;
    if (ifItComplains !== undefined && first.last.faults.length === 0 && complains(first.last.ending)) {
      return this.runToEnd(planOf(ifItComplains), convention);
    }
    if (otherwise === undefined || !wroteNothing(first.last)) return first;
    const second = await this.runToEnd(planOf(otherwise), convention);
    return second.last.changedFile && !wroteNothing(second.last) ? second : first;
  }

  /** The plan must end in a call. */
  async runToEnd(plan: Plan, convention: Convention): Promise<Reproduction> {
    let latest: Reproduction | undefined;
    for await (const run of this.run(plan, convention)) latest = run;
    return latest as Reproduction;
  }

  /** Gives each call of a plan once it is judged. After a fault, the plan goes on from a legal map. */
  async *run(plan: Plan, convention: Convention, settings: MapSettings = {}): AsyncGenerator<Reproduction> {
    const maps = new MapFiles(convention, settings);
    const addresses = new Map<Step, number>();
    let last: JudgedCall | undefined;
    const earlier: PastCall[] = [];
    for (const [index, step] of plan.entries()) {
      if (step.kind === 'write') maps.write(step.file, step.chunks);
      else if (step.kind === 'cut') maps.cut(step.file, step.length);
      else {
        const call = step.kind === 'free-result' ? freeOf(step.file, addresses.get(step.of)) : step;
        if (call === undefined) continue;
        last = await this.#call(call, maps, convention, [...earlier], last);
        earlier.push({ call, ending: last.ending });
        if (last.faults.some(({ kind }) => kind === 'hang')) this.hangs++;
        this.addresses.count(last);
        yield { last, plan: plan.slice(0, index + 1), actions: [...maps.actions] };
        if (index === plan.length - 1) return;

        maps.continueFrom(last);
        // The program may print nothing, so the address comes from the chunks.
        const made = chunkMade(last.before.chunks, maps.get(call.file).chunks);
        if (made !== undefined) addresses.set(step, addressOf(made.start));
      }
    }
  }

  /** `previous` is the call before this one in the plan. */
  async #call(
    call: Call,
    maps: MapFiles,
    convention: Convention,
    earlier: readonly PastCall[],
    previous?: JudgedCall,
  ): Promise<JudgedCall> {
    const { args, files: given } = maps.prepare(call);
    // What -i has loaded may be in a file of the program's own, which -e then needs.
    const keepsFolder = call.kind === 'export' && previous !== undefined;
    const { result, timeLimit } = await this.time.call(typedFlagOf(call), {
      args,
      files: given,
      keepsFolder,
    });
    const { ending, files } = result;
    countReports(this.toolNotes, args, ending.stderr);

    const isWritten = (name: string): boolean =>
      files.has(name) && !isSameBytes(given.get(name) ?? null, files.get(name)?.bytes ?? null);
    const otherFile = nameUsedFor(call.file, convention.otherFile);
    const savedAs =
      otherFile !== call.file && isWritten(otherFile) && !isWritten(call.file) ? otherFile : call.file;
    const isNew = (name: string): boolean =>
      !maps.has(name) && !(keepsFolder && previous.otherFiles.has(name));
    return judge({
      call,
      convention,
      before: maps.get(call.file),
      timeLimit,
      ending,
      savedAs,
      file: files.get(savedAs),
      otherFiles: new Map(
        [...files].filter(([name, file]) => name !== savedAs && isNew(name) && isAboutAMap(file)),
      ),
      earlier,
    });
  }
}

/** An allocation that found no room, or that shrinking has dropped, has no address to free. */
const freeOf = (file: string, address: number | undefined): Call | undefined =>
  address === undefined ? undefined : { kind: 'free', file, address };
