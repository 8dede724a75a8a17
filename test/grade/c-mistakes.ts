const GET = 'static int get(int at) { return map[at] | map[at + 1] << 8; }';
const SIGNED = ['static unsigned char map', 'static char map'];
const FLAGS = '"c:i:e:s:a:f:b:p:"';
const NAME = 'else mode = flag, name = optarg;';
const WRITE = 'fwrite(map, 1, MAP_SIZE, file)';
const READ = 'fread(map, 1, MAP_SIZE, file)';
const LOAD = 'else if (!transfer(name, 0)) return 1;';
const SAVE = 'return !transfer(name, 1);';
const PRINTS_ADDRESS = ['return chunk + 2;', 'return printf("%d\\n", chunk + 2);'];
const TAKES_ANY_COUNT = [' && count == MAP_SIZE', ''];

/** Each mistake as edits of docs/examples/student.c, with the name that a report should give it. */
export const C_MISTAKES = [
  ['signed-char', 'an array of char', SIGNED],
  [
    'signed-char',
    'an array of char, read into 16 bits',
    SIGNED,
    ['static int get', 'static unsigned short get'],
  ],
  [
    'signed-char',
    'a low byte that is added',
    [GET, 'static int get(int at) { return (char)map[at] + map[at + 1] * 256; }'],
  ],
  ['short', 'words that are read as short', ['static int get', 'static short get']],
  ['short', '-p in a short', ['myFree(long', 'myFree(short']],
  ['short', '-b in a short', ['myMalloc(long', 'myMalloc(short']],
  ['short', 'a remainder in a short', ['if (size - need >= 8)', 'if ((short)(size - need) >= 8)']],
  ['short', 'links in a short', ['join(int left, int right)', 'join(short left, short right)']],
  ['short', 'a footer in a short', ['chunk -= get(chunk - 2)', 'chunk -= (short)get(chunk - 2)']],
  ['end-in-16-bits', 'the end of a chunk in 16 bits', ['int end =', 'unsigned short end =']],
  ['one-byte', 'one byte stored of each word', [', map[at + 1] = word >> 8', '']],
  ['one-byte', 'one byte read of each word', [' | map[at + 1] << 8', '']],
  ['arguments', 'no colons after b and p', [FLAGS, '"c:i:e:s:a:f:bp"']],
  ['arguments', 'no colon after p', [FLAGS, '"c:i:e:s:a:f:b:p"']],
  ['arguments', 'no colons, and so no name', [FLAGS, '"ciesafbp"']],
  ['arguments', 'no colons at all', [FLAGS, '"ciesafbp"'], ['name = optarg', 'name = argv[2]']],
  [
    'arguments',
    'no colon, and a test for NULL',
    [FLAGS, '"c:i:e:s:a:f:bp:"'],
    ['atol(optarg)', 'optarg ? atol(optarg) : 0'],
  ],
  ['arguments', 'only the first digit', ['atol(optarg)', "flag == 'b' ? *optarg - '0' : atol(optarg)"]],
  ['arguments', 'the wrong word of argv', ['atol(optarg)', 'atol(argv[3])']],
  [
    'acts-too-early',
    'an allocation inside the getopt loop',
    [
      NAME,
      `${NAME}\n    if (flag == 'a') return !(transfer(name, 0) && myMalloc(value) && transfer(name, 1));`,
    ],
  ],
  ['not-loaded', 'a new map in place of a load', [LOAD, 'else initializeMem();']],
  ['not-loaded', 'no load at all', [LOAD, '']],
  ['not-loaded', 'a new map over the load', [LOAD, `${LOAD}\n  if (mode == 'a') initializeMem();`]],
  [
    'not-loaded',
    'fread with the size of a pointer',
    [READ, 'fread(map, 1, sizeof(char *), file)'],
    TAKES_ANY_COUNT,
  ],
  [
    'not-saved',
    'a save for -c and -e alone',
    PRINTS_ADDRESS,
    [SAVE, `if (mode == 'a' || mode == 'f') return 0;\n  ${SAVE}`],
  ],
  ['missing-break', 'a case with no break', [NAME, "else mode = flag == 'a' ? 'f' : flag, name = optarg;"]],
  ['not-saved', 'no save after -f', [SAVE, `if (mode == 'f') return 0;\n  ${SAVE}`]],
  [
    'early-eof',
    'fgetc into a char',
    [
      READ,
      '({ char c; int n = 0; while (n < MAP_SIZE && (c = fgetc(file)) != EOF) map[n++] = c; MAP_SIZE; })',
    ],
  ],
  ['pointer-size', 'fwrite with the size of a pointer', [WRITE, 'fwrite(map, 1, sizeof(char *), file)']],
  ['stops-at-zero', 'fputs', [WRITE, 'fputs((char *)map, file)']],
  [
    'text-file',
    'fprintf',
    [WRITE, '({ for (int i = 0; i < MAP_SIZE; i++) fprintf(file, "%d ", map[i]); MAP_SIZE; })'],
  ],
  ['wrong-count', 'half the map', [WRITE, 'fwrite(map, 1, MAP_SIZE / 2, file)']],
  ['emptied-map', 'a load with "w+b"', ['"wb" : "rb"', '"wb" : "w+b"']],
  ['appends', 'a save with "ab"', ['"wb" : "rb"', '"ab" : "rb"']],
  ['crash-at-end', 'a free of the array', [SAVE, 'transfer(name, 1);\n  free(argv);']],
  [
    'crash-at-end',
    'an fclose of NULL after -a and -f',
    [SAVE, "transfer(name, 1);\n  return mode == 'a' || mode == 'f' ? fclose(value ? NULL : stdin) : 0;"],
  ],
].map(([name, mistake, ...edits]) => ({ name, mistake, edits }));
