/** One step of a trace: allocate, resize or free. A free has size 0. */
export interface Operation {
  readonly kind: 'a' | 'r' | 'f';
  readonly id: number;
  readonly size: number;
}
