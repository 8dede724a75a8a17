import { isDividerLine, isRequest, nothingToFree, parseRequest } from '../pool/requests.js';
import {
  counted,
  firstWord,
  isInteger,
  parseInteger,
  requireEnd,
  splitKeyword,
  withoutComment,
} from '../syntax.js';
import type { Note } from '../text/reader.js';
import { NULL_ID, type RunOperation, type TraceReader } from './format.js';

const MAX_HEADER_LINES = 4;
/** Allocate, resize, free, and write, which touches bytes and is no operation. */
const KEYWORDS = ['a', 'r', 'f', 'w'] as const;
const PLAIN_OPERATION = /^[arfw](?:\s+[+-]?\d\w*){1,2}$/i;
const MARKS_THEN_NUMBER = /^\W+\d\w*$/;

/** A trace in the CS:APP `.rep` format, or resource-map requests, whose ids are their numbers. */
export class ScriptReader implements TraceReader {
  readonly #runOperation: RunOperation;
  #headerLines = 0;
  #operations = 0;
  #lastSize: number | undefined;
  #missingSizes = 0;

  static recognises(line: string): boolean {
    const text = withoutComment(line);
    return PLAIN_OPERATION.test(text) || (isRequest(text) && MARKS_THEN_NUMBER.test(text));
  }

  constructor(runOperation: RunOperation) {
    this.#runOperation = runOperation;
  }

  read(line: string): void {
    const text = withoutComment(line);
    if (isRequest(text)) this.#readRequest(text);
    else if (this.#isHeader(text)) this.#headerLines++;
    else if (!isDividerLine(text)) this.#readOperation(text);
  }

  finish(note: Note): void {
    if (this.#missingSizes > 0)
      note(`${counted(this.#missingSizes, 'line')} with no size took the size that was given last`);
  }

  /** The header's counts are often wrong, so they are not used. */
  #isHeader(text: string): boolean {
    return this.#operations === 0 && this.#headerLines < MAX_HEADER_LINES && isInteger(text);
  }

  #readRequest(text: string): void {
    const id = ++this.#operations;
    const request = parseRequest(text);
    if (request.kind === 'allocate') {
      this.#runOperation({ kind: 'a', id, size: request.size });
    } else {
      const wasLive = this.#runOperation({ kind: 'f', id: request.requestNumber, size: 0 });
      if (!wasLive) throw nothingToFree(request.requestNumber);
    }
  }

  #readOperation(text: string): void {
    const [kind, operands] = splitKeyword(text, KEYWORDS);
    const [idText, afterId] = firstWord(operands);
    const id = parseInteger('the id', idText, kind === 'f' ? NULL_ID : 0);
    const [sizeText, rest] = kind === 'f' ? ['', afterId] : firstWord(afterId);
    requireEnd(rest);
    const size = kind === 'f' ? 0 : this.#sizeFrom(sizeText);
    if (kind === 'w') return;
    this.#operations++;
    this.#runOperation({ kind, id, size });
  }

  /** The CS:APP driver's fscanf leaves the last size in place when a line has none, and some course files rely on it. */
  #sizeFrom(text: string): number {
    if (text === '' && this.#lastSize !== undefined) this.#missingSizes++;
    else this.#lastSize = parseInteger('the size', text, 0);
    return this.#lastSize;
  }
}
