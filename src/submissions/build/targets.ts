/** Finds the programs that a makefile can link, in the rules that `make -p` prints with their variables expanded. */

/** A target that may be a program's name, its prerequisites, make's comments on it, and its recipe if it has one. */
const RULE = /^(?<target>\w[\w/-]*(?:\.out|\.exe)?):(?!=)(?<needs>.*)\n(?:#.*\n)*(?<recipe>(?:\t.*\n)*)/gm;
/** As in `-o $@`, `-o $(PROGRAM)` and `-o bin/mm`. */
const OUTPUT_FLAG = /\s-o\s*(\S+)/g;
const COMPILES = /^[\s@-]*(?:\$[({](?:CC|CXX)[)}]|g?cc|clang|g\+\+|clang\+\+)\s[^;&|]*$/;
const IS_HARMLESS = /^[\s@-]*(?:(?:echo|mkdir)\s[^;&|]*)?$/;

/** It leaves out such targets as `clean`, `install` and `submit`, which are not ours to run. */
export function linkedTargets(rules: string): string[] {
  return Array.from(rules.matchAll(RULE)).flatMap(([, target, needs, recipe]) => {
    const isLinked =
      recipe === '' ? hasBuiltInRule(target, needs) : writes(target, recipe) || onlyCompiles(recipe);
    return isLinked ? target : [];
  });
}

/** Make itself knows how to link `mm: mm.o heap.o`. */
const hasBuiltInRule = (target: string, needs: string): boolean =>
  needs.split(' ').some((file) => file === `${target}.o` || file === `${target}.c`);

function writes(target: string, recipe: string): boolean {
  const outputs = Array.from(recipe.matchAll(OUTPUT_FLAG), ([, file]) => file);
  return outputs.some((file) => file.includes('$') || file.endsWith(target));
}

/** Then the target's name does not matter, as in `build:` with `gcc main.c -o heap`. */
function onlyCompiles(recipe: string): boolean {
  const commands = recipe.replaceAll('\\\n', ' ').split('\n');
  const others = commands.filter((command) => !IS_HARMLESS.test(command));
  return others.length > 0 && others.every((command) => COMPILES.test(command));
}
