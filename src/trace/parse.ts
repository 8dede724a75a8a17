import { InvalidAddressError, MemMapError } from '../errors.js';
import { isRequest, nothingToFree, parseRequest } from '../pool/requests.js';
import { firstWord, isInteger, type Line, parseInteger, requireEnd, splitKeyword } from '../syntax.js';
import { OpenIds } from './open-ids.js';

/** One line of a trace: allocate, resize or free. A free has size 0. */
export interface Operation {
  readonly kind: 'a' | 'r' | 'f';
  readonly id: number;
  readonly size: number;
}

/** The id of `free(NULL)`. */
const NULL_ID = -1;
const MAX_HEADER_LINES = 4;
const KINDS = ['a', 'r', 'f'] as const;

/** Hands each operation of a trace to `run`. The first malformed line, or error from `run`, stops it with that line's number. */
export function runTrace(lines: Iterable<Line>, run: (operation: Operation) => void): void {
  const parser = new TraceParser();
  for (const { number, text } of lines) {
    try {
      const operation = parser.parse(text);
      if (operation !== null) run(operation);
    } catch (error) {
      throw error instanceof MemMapError
        ? new MemMapError(`line ${number}: ${error.message}`, { cause: error })
        : error;
    }
  }
}

/** Reads the CS:APP `.rep` format, and resource-map requests, whose ids are their numbers. */
class TraceParser {
  readonly #open = new OpenIds();
  #headerLines = 0;
  #operations = 0;

  /** Null for a line of the header. Its counts are often wrong, so they are not used. */
  parse(text: string): Operation | null {
    const hasSign = isRequest(text);
    if (this.#operations === 0 && this.#headerLines < MAX_HEADER_LINES && !hasSign && isInteger(text)) {
      this.#headerLines++;
      return null;
    }
    this.#operations++;
    const operation = hasSign ? this.#fromRequest(text) : parseOperation(text);
    const { kind, id } = operation;
    if (kind !== 'f') this.#open.add(id);
    else if (id !== NULL_ID && !this.#open.delete(id)) {
      throw hasSign
        ? nothingToFree(id)
        : new InvalidAddressError(`id ${id} was never allocated, or was freed already`);
    }
    return operation;
  }

  #fromRequest(text: string): Operation {
    const request = parseRequest(text);
    return request.sign === '+'
      ? { kind: 'a', id: this.#operations, size: request.size }
      : { kind: 'f', id: request.request, size: 0 };
  }
}

function parseOperation(text: string): Operation {
  const [kind, operands] = splitKeyword(text, KINDS);
  const [idText, afterId] = firstWord(operands);
  const id = parseInteger('the id', idText, kind === 'f' ? NULL_ID : 0);
  const [sizeText, rest] = kind === 'f' ? ['0', afterId] : firstWord(afterId);
  requireEnd(rest);
  return { kind, id, size: parseInteger('the size', sizeText, 0) };
}
