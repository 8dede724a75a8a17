export { FileError } from './io/file-error.js';
export { loadMap, type SaveOptions, saveMap, updateMap } from './io/map-file.js';
