/** The checks that have been released, in the order of their columns in the CSV. */
export const RELEASED_CHECKS =
  'create,import,export,stats,allocate,split,best-fit,no-room,free,merge,bins,keeps-data,random,bad-free,bad-size,bad-file'.split(
    ',',
  );
