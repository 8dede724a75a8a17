/**
 * The parts of memMapMgr that are loaded only by a call that needs them. Most of a short call's time
 * goes on compiling code, and the build puts what is reached only by `import()` into files of its own.
 */
import type { EventualExitCode } from '../program.js';

export class Part<Module> {
  readonly #import: () => Promise<Module>;
  #module: Module | undefined;

  constructor(importModule: () => Promise<Module>) {
    this.#import = importModule;
  }

  async load(): Promise<Module> {
    this.#module = await this.#import();
    return this.#module;
  }

  /** Runs `action` on the module: at once if that is loaded, and else when it is. */
  use(action: (module: Module) => EventualExitCode): EventualExitCode {
    return this.#module === undefined ? this.load().then(action) : action(this.#module);
  }
}

export const PARTS = {
  diagnosis: new Part(() => import('./diagnosis.js')),
  dump: new Part(() => import('./dump.js')),
  explain: new Part(() => import('./explain.js')),
  grade: new Part(() => import('./grade.js')),
  page: new Part(() => import('./page.js')),
  replay: new Part(() => import('./replay.js')),
};
