/** A student's memMapMgr, built on the model, with one quirk: a fault, or a legal choice that is not ours. */
import { Model, needFor, poke } from '../support/model.js';

const DIALECT = { links: 'field', endian: 'big' };

function load(bytes) {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  const sizes = [];
  for (let start = 72; start < 65536; start += Math.abs(sizes.at(-1))) {
    const tag = view.getUint16(start);
    sizes.push(tag % 2 ? tag - 1 : -tag);
  }
  return Model.of(sizes);
}

function allocate(model, request, quirk) {
  const need = needFor(quirk === 'wraps' ? request % 65536 : request);
  const fits = model
    .freeChunks()
    .filter(({ size }) => size >= need && !(quirk === 'no-whole-heap' && need === 65464));
  const chunk =
    {
      'first-fit': fits.toSorted((a, b) => a.start - b.start)[0],
      'last-of-equals': fits.findLast(({ size }) => size === fits[0].size),
    }[quirk] ?? fits[0];
  if (!chunk) return;
  const rest = chunk.size - need;
  if (quirk === 'high-end' && rest >= 8) {
    chunk.size = rest;
    model.chunks.splice(model.chunks.indexOf(chunk) + 1, 0, {
      start: chunk.start + rest,
      size: need,
      used: true,
    });
  } else {
    model.occupy(chunk, quirk === 'no-split-of-8' && rest === 8 ? chunk.size : need);
  }
}

function free(model, address, quirk) {
  const chunk = model.at(address);
  if (quirk === 'no-merge' && model.freeNeighbour(chunk, 1) && model.freeNeighbour(chunk, -1))
    chunk.used = false;
  else if (quirk !== 'no-free' && !(quirk === 'rare' && chunk.size === 100)) model.free(address);
}

/** What one call leaves: the new bytes, or 'crash' or 'hang'. */
export function student(quirk, [mode, , , value], bytes) {
  if (mode === '-c') return quirk === 'no-map' ? bytes : new Model().bytes(DIALECT);
  const model = load(bytes);
  if (mode === '-a') {
    allocate(model, Number(value), quirk);
    return model.bytes(DIALECT, bytes);
  }
  const address = Number(value);
  if ((quirk === 'crash' || quirk === 'hang') && model.freeNeighbour(model.at(address), -1)) return quirk;
  free(model, address, quirk);
  const result = model.bytes(DIALECT, bytes);
  if (quirk === 'bad-link') return poke(result, [[address + 2, 0xffff]]);
  if (quirk === 'loses-data' && model.addresses().length > 0) result[model.addresses()[0] + 3] = 0;
  return result;
}
