const INTERRUPTS = ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP'] as const;

/** Runs `cleanUp` on Ctrl-C and its like, and then lets the signal end the process. Gives the way to stop listening. */
export function onInterrupt(cleanUp: () => unknown): () => void {
  const stopListening = (): void => {
    for (const signal of INTERRUPTS) process.off(signal, handle);
  };
  const handle = async (signal: NodeJS.Signals): Promise<void> => {
    await cleanUp();
    stopListening();
    process.kill(process.pid, signal);
  };
  for (const signal of INTERRUPTS) process.on(signal, handle);
  return stopListening;
}
