/** Files in and out: opening a map or a trace, and saving the map. */
import { analyseMap } from '../../check/check.js';
import { wrongSize } from '../../check/file-size.js';
import { LimitError, MemMapError } from '../../errors.js';
import { MAP_SIZE } from '../../format/layout.js';
import { MAP_NAME } from '../../format/names.js';
import { MAX_STEPS, tooManySteps } from '../../history/history.js';
import { baseName, printable } from '../../render/text.js';
import { BinaryFileError, linesOf } from '../../text/reader.js';
import type { Operation } from '../../trace/operation.js';
import { runTrace } from '../../trace/parse.js';
import { button, h } from '../dom.js';
import { showErrors } from './messages.js';
import { type OpenMap, openMap, openNewMap, openTrace } from './open-map.js';
import type { PageState } from './page-state.js';

const MAX_FILE_BYTES = 32 * 2 ** 20;

/** The "Open" control. A file dropped anywhere on the page is opened too. */
export function opener(add: (map: OpenMap) => void): HTMLElement {
  const label = h('label', { for: 'open' }, 'Open');
  const open = async (files: readonly File[]): Promise<void> => {
    const errors: string[] = [];
    for (const file of files) {
      try {
        if (file.size > MAX_FILE_BYTES)
          throw new LimitError(`has ${file.size} bytes; a page opens at most ${MAX_FILE_BYTES}`);
        add(readFile(file.name, new Uint8Array(await file.arrayBuffer())));
      } catch (error) {
        if (!(error instanceof MemMapError || error instanceof DOMException)) throw error;
        const cause = error instanceof MemMapError ? error.message : 'cannot be read as a file';
        errors.push(printable(`${file.name}: ${cause}`));
      }
    }
    showErrors(label, errors);
  };
  const input = h('input', { id: 'open', type: 'file' });
  input.addEventListener('change', () => {
    void open([...(input.files ?? [])]);
    // Or choosing the same file again, after it has changed, would do nothing.
    input.value = '';
  });
  document.addEventListener(
    'dragover',
    (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault(),
  );
  document.addEventListener('drop', (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    void open([...event.dataTransfer.files]);
  });
  return h('span', { class: 'file' }, input, label);
}

/** A file is a trace if it reads as one, and else a map. If it is neither, the error is that of the likelier. */
function readFile(name: string, bytes: Uint8Array): OpenMap {
  try {
    return readTrace(name, bytes);
  } catch (error) {
    if (!(error instanceof MemMapError)) throw error;
    if (bytes.length === MAP_SIZE) return openMap(name, analyseMap(bytes));
    const { problem, isDump } = wrongSize(bytes);
    const isMeantAsMap =
      error instanceof BinaryFileError || bytes.length === 0 || isDump || name.endsWith('.bin');
    throw isMeantAsMap ? new MemMapError(problem.message) : error;
  }
}

function readTrace(name: string, bytes: Uint8Array): OpenMap {
  const notes: string[] = [];
  const note = (message: string): void => void notes.push(`${printable(name)}: ${message}.`);
  const windows1252 = (line: Uint8Array): string => new TextDecoder('windows-1252').decode(line);
  const operations: Operation[] = [];
  const record = (operation: Operation): void => {
    if (operations.push(operation) > MAX_STEPS) throw tooManySteps();
  };
  const { neededBytes } = runTrace(linesOf(bytes, { windows1252, note }), record, note);
  if (operations.length === 0) throw new MemMapError('has no commands');
  return openTrace({ name, operations, neededBytes }, openNewMap(), notes);
}

export function saveButton(state: PageState): HTMLElement {
  return button('Save map', () => {
    const href = URL.createObjectURL(new Blob([state.shown.map.analysis.image.bytes.slice()]));
    h('a', { href, download: baseName(state.current.source ?? MAP_NAME) }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });
}
