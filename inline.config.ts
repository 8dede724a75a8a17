/**
 * An esbuild plugin that pastes the allocator's small steps into their callers.
 *
 * V8 stops inlining after some 900 bytes of bytecode, which is a third of a `free`, and each call that
 * is left costs a tenth of the whole operation. This keeps the steps in the source and out of the build.
 * It knows only what those modules use: no recursion, no assignment to a parameter, and no side effect
 * in an arrow function or its arguments. The allocator's tests run on the build as well as the source.
 */
import { type AnyNode, parse } from 'acorn';
import { build, type Plugin } from 'esbuild';

const ALLOCATOR = /[\\/]map[\\/]allocator\.ts$/;
const STEP_MODULES = /\/(bins|heap|layout|slot-bitmap|verify)\.js$/;

/** Whole calls, which a resize makes too. Pasting them there would only double the code. */
const WHOLE_CALLS = ['allocate', 'release'];

export const inlineSteps: Plugin = {
  name: 'inline-steps',
  setup(outer) {
    outer.onLoad({ filter: ALLOCATOR }, async ({ path }) => ({ contents: inline(await withSteps(path)) }));
  },
};

/** The allocator and its steps as one module, in which esbuild sees to it that no local hides a top-level name. */
async function withSteps(path: string): Promise<string> {
  const onlySteps: Plugin = {
    name: 'only-steps',
    setup: (inner) =>
      inner.onResolve({ filter: /\.js$/ }, ({ path }) =>
        STEP_MODULES.test(path) ? null : { external: true },
      ),
  };
  const bundle = await build({
    entryPoints: [path],
    bundle: true,
    format: 'esm',
    plugins: [onlySteps],
    write: false,
  });
  return bundle.outputFiles[0].text;
}

/**
 * A constant becomes its value, and a call of an arrow function becomes its expression. A call of a declared
 * function becomes its body, if it is a whole statement: `f(…)`, `const x = f(…)` or `return f(…)`.
 */
function inline(source: string): string {
  const program = parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
  const definitions = new Map<string, AnyNode | null | undefined>();
  for (const node of program.body) {
    if (node.type === 'FunctionDeclaration') definitions.set(node.id.name, node);
    if (node.type === 'VariableDeclaration') {
      for (const { id, init } of node.declarations) definitions.set(textOf(id), init);
    }
  }
  for (const name of WHOLE_CALLS) definitions.delete(name);
  let pastes = 0;
  return program.body
    .map((node) => (node.type === 'FunctionDeclaration' ? print(node, {}) : textOf(node)))
    .join('\n');

  function textOf({ start, end }: AnyNode): string {
    return source.slice(start, end);
  }

  /** `values` replaces an arrow function's parameters. In a pasted body, `return` leaves the block labelled `exit`. */
  function print(node: AnyNode, context: { values?: Map<string, string>; exit?: string }): string {
    const { values, exit } = context;
    const definition = definitions.get(textOf(node.type === 'CallExpression' ? node.callee : node));
    if (node.type === 'Identifier') {
      return values?.get(node.name) ?? textOf(definition?.type === 'Literal' ? definition : node);
    }
    if (node.type === 'CallExpression' && definition?.type === 'ArrowFunctionExpression') {
      const pairs = definition.params.map(
        (name, i) => [textOf(name), `(${print(node.arguments[i], context)})`] as const,
      );
      return `(${print(definition.body, { values: new Map(pairs) })})`;
    }
    if (node.type === 'ExpressionStatement')
      return `{ ${statement(node.expression, (value) => `${value};`)} }`;
    if (node.type === 'VariableDeclaration') {
      return node.declarations
        .map(({ id, init }) => statement(init, (value) => `${node.kind} ${textOf(id)} = ${value};`))
        .join('');
    }
    if (node.type === 'ReturnStatement') {
      return `{ ${statement(node.argument, (value) => (exit ? `${exit} = ${value}; break ${exit};` : `return ${value};`))} }`;
    }
    let text = '';
    let end = node.start;
    for (const child of Object.values(node)
      .flat()
      .filter((value) => value?.type)
      .sort((a, b) => a.start - b.start)) {
      text += source.slice(end, child.start) + print(child, context);
      end = child.end;
    }
    return text + source.slice(end, node.end);
  }

  /** The statement that `use` makes of an expression, behind the body of the step that the expression calls, if any. */
  function statement(node: AnyNode | null | undefined, use: (value: string) => string): string {
    const step = node?.type === 'CallExpression' ? definitions.get(textOf(node.callee)) : undefined;
    if (node?.type !== 'CallExpression' || step?.type !== 'FunctionDeclaration') {
      return use(node ? print(node, {}) : 'undefined');
    }
    const exit = `$${++pastes}`;
    // The arguments get fresh names first, because a parameter may hide a name that they use.
    const values = node.arguments.map((argument, i) => `const ${exit}_${i} = ${print(argument, {})};`);
    const parameters = step.params.map((name, i) => `const ${textOf(name)} = ${exit}_${i};`);
    return `let ${exit}; ${exit}: { ${values.join('')} { ${parameters.join('')} ${print(step.body, { exit })} } } ${use(exit)}`;
  }
}
