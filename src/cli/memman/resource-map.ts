import { inHex, inHexBytes } from '../../pool/region-text.js';
import { isDividerLine, isRequest, nothingToFree, parseRequest } from '../../pool/requests.js';
import type { ResourceMap } from '../../pool/resource-map.js';
import { counted, isInteger, parseInteger, withoutComment } from '../../syntax.js';
import type { ExitCode } from '../program.js';
import { type CommandRun, runCommandFile } from './command-file.js';

/** Runs a file of requests, whose first line should be their number. */
export async function runRequests(memory: ResourceMap, run: CommandRun): Promise<ExitCode> {
  const addresses = new Map<number, number>();
  let announced: number | undefined;
  let count = 0;

  const carryOut = (text: string): string => {
    const request = parseRequest(text);
    if (request.kind === 'allocate') {
      const address = memory.allocate(request.size);
      if (address === null) return `no room for ${inHexBytes(request.size)}`;
      addresses.set(count, address);
      return `allocated ${inHexBytes(request.size)} at ${inHex(address)}`;
    }
    const address = addresses.get(request.requestNumber);
    if (address === undefined) throw nothingToFree(request.requestNumber);
    addresses.delete(request.requestNumber);
    return `freed ${inHexBytes(memory.free(address).length)} at ${inHex(address)}`;
  };

  const interpret = (line: string): string[] | null => {
    const text = withoutComment(line);
    if (isDividerLine(text)) return null;
    if (isRequest(text)) count++;
    else if (count === 0 && announced === undefined && isInteger(text)) {
      announced = parseInteger('the number of requests', text);
      return null;
    }
    return [`Request ${count}: ${carryOut(text)}; free: ${memory.toString() || 'none'}`];
  };

  const exitCode = await runCommandFile(run, { manager: memory, interpret });
  if (announced !== count && !run.terminal.out.isClosed) {
    const claim = announced === undefined ? 'does not give the number of requests' : `says ${announced}`;
    run.file.note(`warning: the first line ${claim}; the file has ${counted(count, 'request')}`);
  }
  return exitCode;
}
