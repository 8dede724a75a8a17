import { setMaxListeners } from 'node:events';
import { isTerminal } from '../io/output.js';

const INTERRUPTS = ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP'] as const;
const STDOUT = 1;

/**
 * On Ctrl-C and its like, aborts `work` and waits for it to clean up, and to write what it has. Only then does the
 * signal end the process. A hang-up stops nothing if the output is not a terminal, since Node undoes what nohup set.
 */
export async function interruptible<T>(work: (abort: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  setMaxListeners(0, controller.signal);
  // Asked now, because a terminal that has hung up no longer looks like one.
  const needsTerminal = isTerminal(STDOUT);
  let received: NodeJS.Signals | undefined;
  const interrupt = (signal: NodeJS.Signals): void => {
    if (signal === 'SIGHUP' && !needsTerminal) return;
    received ??= signal;
    controller.abort();
  };
  for (const signal of INTERRUPTS) process.on(signal, interrupt);
  try {
    return await work(controller.signal);
  } finally {
    for (const signal of INTERRUPTS) process.off(signal, interrupt);
    if (received !== undefined) process.kill(process.pid, received);
  }
}
