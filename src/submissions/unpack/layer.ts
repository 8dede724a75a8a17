/** A submission has layers, as a tar file in a zip file in a folder has three. Each is copied to a folder of its own. */
import type { LooseFile } from '../sites/upload-names.js';

/** What a layer is copied from. A folder counts as one loose file with an empty name. */
export type Origin = { readonly files: readonly LooseFile[] } | { readonly archive: string };

export interface Layer {
  readonly origin: Origin;
  /** The layer that holds this one's archive. */
  readonly outer?: Layer;
  /** The way to that archive from the top of the submission, such as `['late', 'all.zip', 'A2.tar']`. */
  readonly parts: readonly string[];
  /** The folder that holds the copy. */
  readonly root: string;
  /** The names of the files in the copy, the topmost first. */
  readonly files: readonly string[];
  /** The names of the compiled files that were left out. */
  readonly compiled: readonly string[];
  /** The names of the files and folders that CMake wrote, which were left out too. */
  readonly generated: readonly string[];
  /** Whether a file was left out that the build may need. */
  readonly isIncomplete: boolean;
  /** What else was left out, and why. */
  readonly notes: readonly string[];
}

/** A layer and those around it, the outermost first. */
export const layersDownTo = (layer: Layer): Layer[] =>
  layer.outer === undefined ? [layer] : [...layersDownTo(layer.outer), layer];
