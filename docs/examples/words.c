/* Keeps a copy of each argument in a list that doubles. words.log is its valgrind log. */
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
  int room = 1;
  char **words = malloc(room * sizeof *words);
  for (int i = 1; i < argc; i++) {
    if (i > room) words = realloc(words, (room *= 2) * sizeof *words);
    words[i - 1] = strdup(argv[i]);
  }
  for (int i = 1; i < argc; i++) free(words[i - 1]);
  free(words);
  return 0;
}
