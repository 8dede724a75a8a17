/** What each function in a valgrind log does, and what its operands mean. */

/**
 * Only `block`, `count` and `size` are replayed. An `out` pointer is where the function stores its result.
 * `...` stands for any further operands, such as the size in `free_sized(0x4A4C040, 100)`, or macOS's type.
 */
type OperandMeaning = 'block' | 'count' | 'size' | 'alignment' | 'zone' | 'out' | '...';

interface Signature {
  readonly name: RegExp;
  readonly kind: 'allocate' | 'resize' | 'free' | 'query';
  readonly operands: readonly OperandMeaning[];
}

/*
 * C++ names are mangled: _Znw is new, _Zna is new[], _Zdl is delete and _Zda is delete[].
 * The types of the operands follow, such as m or j for a size.
 */
const NEW = /^(?:_Zn[wa][jmy](?:RKSt9nothrow_t)?|(?:__)?builtin_(?:vec_)?new)$/i;
const ALIGNED_NEW = /^_Zn[wa][jmy]St11align_val_t(?:RKSt9nothrow_t)?$/i;
const DELETE = /^(?:_Zd[la]Pv\w*|__builtin_(?:vec_)?delete)$/i;

const SIGNATURES: readonly Signature[] = [
  { name: /^(?:malloc|valloc|pvalloc)$/i, kind: 'allocate', operands: ['size'] },
  { name: /^(?:free|cfree|free_sized|free_aligned_sized)$/i, kind: 'free', operands: ['block', '...'] },
  { name: /^calloc$/i, kind: 'allocate', operands: ['count', 'size'] },
  { name: /^(?:realloc|reallocf)$/i, kind: 'resize', operands: ['block', 'size'] },
  { name: /^reallocarray$/i, kind: 'resize', operands: ['block', 'count', 'size'] },
  { name: /^(?:memalign|aligned_alloc|posix_memalign)$/i, kind: 'allocate', operands: ['alignment', 'size'] },
  { name: /^posix_memalign$/i, kind: 'allocate', operands: ['out', 'alignment', 'size'] },
  { name: /^(?:malloc_usable_size|malloc_size)$/i, kind: 'query', operands: ['block'] },

  { name: NEW, kind: 'allocate', operands: ['size'] },
  { name: ALIGNED_NEW, kind: 'allocate', operands: ['size', 'alignment'] },
  { name: DELETE, kind: 'free', operands: ['block', '...'] },

  // macOS
  { name: /^malloc_type_malloc$/i, kind: 'allocate', operands: ['size', '...'] },
  { name: /^malloc_type_free$/i, kind: 'free', operands: ['block', '...'] },
  { name: /^malloc_(?:type_)?zone_malloc$/i, kind: 'allocate', operands: ['zone', 'size', '...'] },
  { name: /^malloc_(?:type_)?zone_free$/i, kind: 'free', operands: ['zone', 'block', '...'] },
  { name: /^zone_calloc$/i, kind: 'allocate', operands: ['zone', 'count', 'size'] },
  { name: /^zone_realloc$/i, kind: 'resize', operands: ['zone', 'block', 'size'] },
  { name: /^zone_memalign$/i, kind: 'allocate', operands: ['zone', 'alignment', 'size'] },
];

/** A number. Before version 3.27 some have a label, as in `memalign(al 64, size 128)`. */
const OPERAND = /^ *(?:[a-z]+ +)?(0x[\da-f]+|\d+) *$/i;
/** What valgrind adds to explain an operand, as in `malloc_type_malloc(16, 0x4d2 (0, 1, 0, 0))`. */
const REMARK = /\([^()]*\)/g;

export interface ValgrindCall {
  readonly kind: Signature['kind'];
  /** The address that is freed or resized; 0 if there is none. */
  readonly block: bigint;
  /** The bytes that are asked for; 0 for a free. */
  readonly size: bigint;
}

/** The operands between a call's parentheses. One that is not a number is null. */
export function parseOperands(text: string): (bigint | null)[] {
  const operands = text.replace(REMARK, '').split(',');
  return operands.map((operand) => {
    const digits = OPERAND.exec(operand)?.[1];
    return digits === undefined ? null : BigInt(digits);
  });
}

/** Null unless the table has a function with this name and this many operands, and all are numbers. */
export function lookUpCall(name: string, values: readonly (bigint | null)[]): ValgrindCall | null {
  const signature = SIGNATURES.find((row) => takes(row, values.length) && row.name.test(name));
  if (signature === undefined || values.includes(null)) return null;
  const operand = (meaning: OperandMeaning, otherwise: bigint): bigint =>
    values[signature.operands.indexOf(meaning)] ?? otherwise;
  return {
    kind: signature.kind,
    block: operand('block', 0n),
    size: operand('count', 1n) * operand('size', 0n),
  };
}

const takes = ({ operands }: Signature, count: number): boolean =>
  operands.includes('...') ? count >= operands.indexOf('...') : count === operands.length;
