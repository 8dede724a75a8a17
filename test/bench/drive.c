/* The loop of drive.ts on the C library's malloc. It reads a workload, and prints nanoseconds an operation. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static void drive(void **addresses, const int32_t *steps, int32_t length) {
  for (int32_t i = 0; i < length; i += 2) {
    void **slot = &addresses[steps[i]];
    size_t size = steps[i + 1];
    if (size == 0) {
      free(*slot);
      *slot = NULL;
    } else {
      *slot = malloc(size);
    }
  }
}

static double nanoseconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec * 1e9 + now.tv_nsec;
}

int main(void) {
  struct { int32_t slots, setup, steps; } counts;
  if (fread(&counts, sizeof counts, 1, stdin) != 1) return 1;
  size_t length = counts.setup + counts.steps;
  int32_t *words = malloc(length * sizeof *words);
  void **addresses = calloc(counts.slots, sizeof *addresses);
  if (!words || !addresses || fread(words, sizeof *words, length, stdin) != length) return 1;

  /* The first passes warm the caches, as in JavaScript. */
  double elapsed = 0;
  for (int pass = 0; pass < 3; pass++) {
    drive(addresses, words, counts.setup);
    double started = nanoseconds();
    drive(addresses, words + counts.setup, counts.steps);
    elapsed = nanoseconds() - started;
    for (int32_t slot = 0; slot < counts.slots; slot++) drive(addresses, (int32_t[]){slot, 0}, 2);
  }
  printf("%f\n", elapsed / (counts.steps / 2));
  return 0;
}
