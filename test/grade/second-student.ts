// What each quirk of second-student.c should cost. The rows come from the rules of grading, never from
// what the grader says. 'a|b' means that either check may be charged, but only one.

/** Choices that the assignment leaves open: each scores 100. */
export const LEGAL = [
  'chunk-links',
  'field-links',
  'big-endian',
  'high-end-split',
  'newest-first',
  'will-not-overwrite',
  'asks-before-overwriting', // reads the answer from standard input
  'stats-only-percent', // "0.0% full", for 20 bytes in use too
  'export-needs-import',
  'read-only-folder',
  'leaks',
  'modest-log',
  'exits-with-134',
  'address-is-start',
  'hex-address',
];

/** [quirk, the reading that is named as the cause, the check that fails] */
export const READINGS = [
  ['size-includes-tags', 'size-includes-tags', 'allocate'],
  ['eight-exact-bins', 'eight-exact-bins', 'bins'], // still 18 bins: the last takes all above 16,384
  ['limits-exclusive', 'own-bins', 'bins'], // 64, 128 and so on go one bin too far
  ['limit-mistyped', 'own-bins', 'bins'], // 4069 for 4096
  ['footer-without-flag', 'footer-without-flag', 'allocate'],
  ['header-links-minus-2', 'header-links', 'create'], // with `chunk` links; bin 0 is 65,534
  ['header-links-by-number', 'header-links', 'create'],
  ['always-map.bin', 'other-file', 'create'],
  ['saves-changes-to-out.bin', 'other-file', 'allocate'], // after -a and -f; -c and -e use the given name
  ['writes-65535', 'wrong-length', 'create'],
  ['writes-65537', 'wrong-length', 'create'],
];

/** [quirk, the one check that fails] */
export const BUGS = [
  // The first four show in -e too, which exports a new map when none was imported.
  ['create-leaves-empty-bins-zero', 'create'],
  ['create-no-back-links', 'create'],
  ['create-size-without-tags', 'create'],
  ['create-no-footer', 'create'],
  ['create-appends', 'create'], // only over an existing map

  ['import-writes-through-null', 'import'],
  ['import-truncates', 'import'],
  ['import-removes-map', 'import'],

  ['export-garbage-without-import', 'export'],
  ['export-writes-pointer-size', 'export'],
  ['lacks-export', 'export'], // prints "Unknown option", as each `lacks-` does

  ['stats-only-heading', 'stats'],
  ['stats-strips-flags', 'stats'], // and saves the map
  ['stats-uses-null-when-full', 'stats'],
  ['endless-log', 'stats'], // -s never stops writing debug.log: run it only under a limit on file size
  ['lacks-stats', 'stats'],

  ['tags-as-short', 'allocate'], // a size of 32,768 or more is negative, so an empty map has no room
  ['rounds-to-8', 'allocate'],
  ['rounds-down', 'allocate'],
  ['rounds-multiples-up', 'allocate'], // 8 becomes 12
  ['header-without-flag', 'allocate'],
  ['allocate-no-footer', 'allocate'],
  ['allocate-not-saved', 'allocate'],

  ['splits-remainder-4', 'split'],
  ['loses-remainder-4', 'split'], // the 4 bytes belong to no chunk
  ['keeps-remainder-8', 'split'],
  ['remainder-no-footer', 'split'],
  ['remainder-not-filed', 'split'],
  ['remainder-in-old-bin', 'split|bins'],

  ['first-fit', 'best-fit'],
  ['searches-from-tail', 'best-fit'],
  ['tries-only-head-of-bin', 'best-fit'],
  ['gives-up-in-own-bin', 'best-fit'], // when it holds chunks, and all are too small

  ['no-room-uses-null', 'no-room'],
  ['no-room-takes-a-smaller-chunk', 'no-room'],
  ['no-room-starts-afresh', 'no-room'],
  ['chunk-size-wraps', 'no-room'], // requests from 65,529 to 65,535 seem to need 0 or 4 bytes

  ['free-keeps-footer-flag', 'free'],
  ['free-not-saved', 'free'],
  ['refuses-first-address', 'free'],
  ['first-chunk-looks-back', 'free|merge'], // takes the last bin's backward link for a footer
  ['last-chunk-looks-ahead', 'free|merge'], // takes the first bin's forward link for a header
  ['lacks-free', 'free'],

  ['no-merge-next', 'merge'],
  ['no-merge-previous', 'merge'],
  ['merges-one-side-only', 'merge'],
  ['merge-no-footer', 'merge'],
  ['merge-drops-inner-tags', 'merge'], // the merged chunk is 4 bytes short
  ['merge-leaves-high-in-bin', 'merge'],
  ['merge-not-refiled', 'merge|bins'], // the lower chunk grows where it is filed

  ['always-files-at-head', 'bins'],
  ['always-files-at-tail', 'bins'],
  ['filing-forgets-back-link', 'bins'], // of the chunk behind the new one
  ['unfiling-forgets-back-link', 'bins'],

  // -f clears a neighbour's links even when it is in use, and they are user data.
  ['clears-links-of-next', 'keeps-data'],
  ['clears-links-of-previous', 'keeps-data'],

  // These need a busier heap than a written case is likely to have.
  ['walk-stops-after-16', 'random|free'], // -f finds only the first 16 chunks
  ['filing-stops-after-5', 'random|bins'], // a chunk is filed no later than sixth in its ring

  ['frees-twice', 'bad-free'], // the tags stay as they were, but the chunk is filed again and its ring breaks
  ['frees-interior-address', 'bad-free'],
  ['address-wraps', 'bad-free'], // 65,610 frees 74

  ['zero-gets-chunk-of-4', 'bad-size'],
  ['request-loses-sign', 'bad-size'],
  ['request-wraps', 'bad-size'], // 65,540 allocates 4

  ['missing-file-uses-null', 'bad-file'],
  ['missing-file-is-created', 'bad-file'],
  ['short-file-accepted', 'bad-file'], // and -a saves it at full length
];
