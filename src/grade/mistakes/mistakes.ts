/**
 * The mistakes in C that the grader can name. Such a mistake spoils several checks at once, and their own hints
 * would point at code that is right. To add one, add a row. experiment.ts explains its parts.
 *
 * An experiment does not count if a row above explains a call of it. So the rows run from the special to the
 * general: a signed char makes 32,768 negative too, and comes before a short.
 */
import * as args from './arguments.js';
import { hasWrongTags, isStopped, savesNothing } from './expectations.js';
import { type MistakeInC, onceShown } from './experiment.js';
import { WRAPPING_AT_THE_END } from './heap-end.js';
import { noCallUsesItsMap, sameResultFromTwoMaps } from './loading.js';
import * as probes from './probes.js';
import * as saving from './saving.js';
import * as widths from './widths.js';

const { aFileOfItsSize, hasSize, inTheFile, LOADING, NEW_MAP_IS_RIGHT, SAVING } = saving;

export const MISTAKES: readonly MistakeInC[] = [
  {
    name: 'pointer-size',
    title: 'fwrite with the size of a pointer',
    hint: 'Look at the size that you give fwrite. The sizeof of a pointer is 4 or 8, and an array that is passed to a function is a pointer there. Give it 65,536, and do the same for fread.',
    ...inTheFile(SAVING, hasSize(4, 8), aFileOfItsSize),
  },
  {
    name: 'emptied-map',
    title: 'a map that is emptied and not written again',
    hint: 'Look at the mode that you give fopen. "w", "wb" and "w+b" empty the file at once, so load with "rb", and open it for writing only when you save. Then write all 65,536 bytes with fwrite.',
    ...inTheFile(
      LOADING,
      hasSize(0),
      () => 'an empty file in place of the map, though -c writes a right one',
      NEW_MAP_IS_RIGHT,
    ),
  },
  {
    name: 'stops-at-zero',
    title: 'a save that writes next to nothing',
    hint: 'Look at the call that writes the map. fputs, "%s" and strlen stop at the first zero byte, and a map has one at its start, so use fwrite. If you do, check its count: 65,536 is 0 in 16 bits, and sizeof *map is the size of one element.',
    ...inTheFile(SAVING, hasSize(0, 1, 2, 3), aFileOfItsSize),
  },
  {
    name: 'text-file',
    title: 'a map that is written as text',
    hint: 'Look at the call that writes the map. fprintf turns each number into digits. Write the bytes as they are with fwrite, and read them with fread.',
    ...inTheFile(SAVING, saving.isText, () => 'a file of digits, and not the bytes of a map'),
  },
  {
    name: 'appends',
    title: 'a save that adds to the end of the file',
    hint: 'Look at how you open the file to save. With "ab" every write goes to its end, so use "wb". If you load and save through one FILE, call rewind in between.',
    experiments: saving.addingToAMap,
    symptom: saving.isAppended,
  },
  {
    name: 'one-byte',
    title: 'a number that is kept in one byte',
    hint: 'Look at how you store and read a tag, a link or a size. Each has two bytes, and map[offset], fputc or a char holds just one of them. Store word & 255 and word >> 8, and put both together again when you read.',
    experiments: [
      saving.lowBytesInANewMap,
      // A wrong table of bins can spoil the links of all large chunks, but not their tags.
      ...widths.experimentsOn(widths.ONE_BYTE, [
        ...probes.AT_AN_OFFSET,
        { ...probes.FREEING_A_SIZE, isWrong: hasWrongTags },
      ]),
      widths.requestInOneByte,
      ...onceShown(widths.experimentsOn(widths.ONE_BYTE, probes.OF_A_SIZE)),
    ],
  },
  {
    name: 'wrong-count',
    title: 'a wrong size or count in fwrite',
    hint: 'Look at the size and the count that you give fwrite: their product must be 65,536. The map is 65,536 elements of unsigned char, or 32,768 of 16 bits. If those are right, check that you pass the array, and not the address of a pointer to it.',
    ...inTheFile(SAVING, saving.hasAnotherLength, aFileOfItsSize),
  },
  {
    name: 'unknown-flag',
    title: 'a flag that the program does not know',
    hint: 'Look at the getopt string, and at the switch that follows. Each flag needs its letter and a colon there, as in "c:i:e:s:a:f:b:p:", and a case of its own.',
    experiments: args.turnedAwayAsUnknown,
  },
  {
    name: 'acts-too-early',
    title: 'work that is done before all the flags are read',
    hint: 'Look at your getopt loop. It meets -a or -f before the number that follows. Only note each flag and its value there, and do the work after the loop.',
    experiments: args.rightWithTheNumberFirst,
  },
  {
    name: 'missing-break',
    title: 'one flag that runs on into another',
    hint: 'Look at the switch or the tests in main that tell the flags apart. Without a break, a case goes on into the next one.',
    experiments: args.doesTheOtherFlagsWork,
  },
  {
    name: 'not-saved',
    title: 'a map that is not saved after it is changed',
    hint: 'Look at what follows your call of the allocator. It must write the same array that the allocator has changed, to a file that is open for writing, and before any return.',
    experiments: saving.workThatIsNotSaved,
    symptom: (judged) => savesNothing(judged) && !isStopped(judged),
  },
  {
    name: 'arguments',
    title: 'the reading of the arguments',
    hint: 'Look at how main reads its flags. In the getopt string each flag with a value needs one colon, as in "c:i:e:s:a:f:b:p:", or else optarg is NULL. For -b and -p, turn optarg into a number with atoi or strtol, and end each case with break. Then check that the call goes on to its work, and saves the map.',
    experiments: [
      ...args.crashOnTheNumberAlone,
      ...args.valueThatGetoptDoesNotExpect,
      ...args.sameResultForAnyNumber,
      args.neitherFlagWorks,
      ...onceShown(args.stopsBeforeTheMap),
    ],
  },
  {
    name: 'not-loaded',
    title: 'the loading of the map',
    hint: 'Look at what comes before the work of -s, -a and -f. Each call is a new process, so it must open the file with "rb" and fread all 65,536 bytes, which is not the sizeof of a pointer. Do not make a new map over them. If the program prints an error, look at the test that gives it: fread counts items, and not bytes.',
    experiments: [...sameResultFromTwoMaps, noCallUsesItsMap, ...onceShown(args.stopsBeforeTheMap)],
  },
  {
    name: 'map-not-reached',
    title: 'a call that never gets as far as its map',
    hint: 'Follow that flag through main. Either the call stops early, as when getopt lacks a colon and the number does not arrive, or it does its work without loading the map.',
    experiments: args.stopsBeforeTheMap,
  },
  {
    name: 'crash-at-end',
    title: 'a crash after the work is done',
    hint: 'Look at what the program does at its end, such as an fclose of a file that is closed or was never opened, a second free, or a printf with a wrong format. To see the line, build with cc -g -fsanitize=address, and grade again.',
    experiments: saving.crashAfterSaving,
    symptom: saving.crashesWithARightMap,
  },
  {
    name: 'early-eof',
    title: 'a load that stops at a byte of 255',
    hint: 'Look at the loop that reads the file. If the result of fgetc is kept in a char, a byte of 255 is taken for EOF. Keep it in an int, or read the map with fread.',
    experiments: widths.experimentsOn(widths.CHAR_FROM_FGETC, probes.BEHIND_A_CHUNK),
  },
  {
    name: 'signed-char',
    title: 'a signed char',
    hint: "Look at the type of the map's bytes, and at where you put a word together from two of them. In a plain char, a byte of 128 or more is negative. Use unsigned char.",
    experiments: widths.experimentsOn(widths.SIGNED_CHAR, [
      ...probes.OF_A_SIZE,
      ...probes.AT_AN_OFFSET,
      ...probes.BESIDE_A_SIZE,
      ...probes.ELSEWHERE_IN_THE_HEAP,
    ]),
  },
  {
    name: 'short',
    title: 'a number that is kept in a short',
    hint: 'Look for a short or an int16_t that holds such a number: a variable, a parameter, a cast or a return type, from the value of -b or -p on. In a short, 32,768 and more is negative. Use int.',
    experiments: widths.experimentsOn(widths.SHORT, [
      ...probes.AT_AN_OFFSET,
      ...probes.OF_A_SIZE,
      ...probes.IN_A_LARGE_SPLIT,
      ...probes.BESIDE_A_SIZE.map(probes.givenTheLastBin),
      ...probes.ELSEWHERE_IN_THE_HEAP,
    ]),
  },
  {
    name: 'end-in-16-bits',
    title: "the heap's end in 16 bits",
    hint: "Look at the type in which you work out where a chunk ends. The last one ends at 65,536, which is 0 in 16 bits, so use int. If it is an int already, check your test for the heap's end.",
    experiments: WRAPPING_AT_THE_END,
  },
];
