/** What the sanitizers and valgrind print on stderr, amid a program's own words. */
import type { Ending } from '../program-under-test.js';

const ADDRESS_REPORT = /==\d+==ERROR: AddressSanitizer:? (.*?)(?= on |:| \(|$)/m;
const LEAK_REPORT = /==\d+==ERROR: LeakSanitizer/;
const UNDEFINED_REPORT = /^\S.*:\d+:\d+: runtime error: /m;
/** Valgrind prints a banner for any program. A report is a line with a stack under it, or a count of lost bytes. */
const VALGRIND_REPORT = /^==\d+== (\S.*\n==\d+== +at 0x|LEAK SUMMARY:\n==\d+== +definitely lost: [1-9])/m;

/** The reports that cost nothing, each with the pattern of its first line. */
export const HARMLESS_REPORTS = [
  { tool: 'LeakSanitizer', start: LEAK_REPORT },
  { tool: 'UndefinedBehaviorSanitizer', start: UNDEFINED_REPORT },
  { tool: 'valgrind', start: VALGRIND_REPORT },
] as const;

export const ANY_REPORT: readonly RegExp[] = [ADDRESS_REPORT, ...HARMLESS_REPORTS.map(({ start }) => start)];
export const SUMMARY_LINE = /^SUMMARY: \w+Sanitizer|^==\d+== ERROR SUMMARY/;

/** The kind of error that AddressSanitizer reports, such as "heap-buffer-overflow". */
export const addressError = (stderr: string): string | undefined => ADDRESS_REPORT.exec(stderr)?.[1];

export const hasLeakReport = (stderr: string): boolean => LEAK_REPORT.test(stderr);

/** What a program printed itself. A tool's lines hold process ids and addresses, which differ from call to call. */
export function ownOutput({ stdout, stderr }: Ending): string {
  const [beforeLeakReport] = stderr.split(/^=+\n(?===\d+==ERROR: LeakSanitizer)/m);
  return `${stdout}${beforeLeakReport.replace(/^==\d+==.*\n/gm, '')}`.trim();
}
