/** Finds the programs that a makefile can link, in the rules that `make -p` prints with their variables expanded. */

/** A target with no extension, make's comments on it, and its recipe. */
const RULE = /^(?<target>\w[\w/-]*):(?!=).*\n(?:#.*\n)*(?<recipe>(?:\t.*\n)+)/gm;
/** As in `-o $@`, `-o $(PROGRAM)` and `-o bin/mm`. */
const OUTPUT_FLAG = /\s-o\s*(\S+)/g;

/** It leaves out such targets as `clean`, `install` and `submit`, which are not ours to run. */
export function linkedTargets(rules: string): string[] {
  return Array.from(rules.matchAll(RULE)).flatMap(([, target, recipe]) => {
    const outputs = Array.from(recipe.matchAll(OUTPUT_FLAG), ([, file]) => file);
    return outputs.some((file) => file.includes('$') || file.endsWith(target)) ? target : [];
  });
}
