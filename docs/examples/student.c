/* A small memMapMgr in C, with one bug planted in it for `memMapMgr --grade` to find. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MAP_SIZE = 65536, BINS = 18, HEAP = 4 * BINS };
static unsigned char map[MAP_SIZE];

static int get(int at) { return map[at] | map[at + 1] << 8; }
static void put(int at, int word) { map[at] = word & 255, map[at + 1] = word >> 8; }
static int forward(int node) { return node < HEAP ? node : node + 2; }
static int backward(int node) { return forward(node) + 2; }
static void join(int left, int right) { put(forward(left), right), put(backward(right), left); }
static void set_tags(int chunk, int size, int used) { put(chunk, size | used), put(chunk + size - 2, size | used); }
static void take_out(int chunk) { join(get(backward(chunk)), get(forward(chunk))); }

static int bin_of(int size) {
  if (size <= 32) return (size - 8) / 4;
  int bin = 7;
  for (int limit = 64; size > limit; limit *= 2) bin++;
  return bin;
}

static void file_chunk(int chunk, int size) {
  int header = 4 * bin_of(size), next = get(forward(header));
  while (next != header && get(next) <= size) next = get(forward(next));
  set_tags(chunk, size, 0);
  join(get(backward(next)), chunk);
  join(chunk, next);
}

static void initializeMem(void) {
  for (int header = 0; header < HEAP; header += 4) join(header, header);
  file_chunk(HEAP, MAP_SIZE - HEAP);
}

static int myMalloc(long request) {
  if (request < 1 || request > MAP_SIZE - HEAP - 4) return 0;
  int need = (request + 3) / 4 * 4 + 4;
  for (int header = 4 * bin_of(need); header < HEAP; header += 4) {
    for (int chunk = get(forward(header)); chunk != header; chunk = get(forward(chunk))) {
      int size = get(chunk);
      if (size < need) continue;
      take_out(chunk);
      if (size - need > 8) file_chunk(chunk + need, size - need), size = need;
      set_tags(chunk, size, 1);
      return chunk + 2;
    }
  }
  return 0;
}

static int myFree(long address) {
  int chunk = HEAP;
  while (chunk < MAP_SIZE && chunk + 2 != address) chunk += get(chunk) & ~1;
  if (chunk >= MAP_SIZE || !(get(chunk) & 1)) return 0;
  int end = chunk + get(chunk) - 1;
  if (chunk > HEAP && !(get(chunk - 2) & 1)) take_out(chunk -= get(chunk - 2));
  if (end < MAP_SIZE && !(get(end) & 1)) take_out(end), end += get(end);
  file_chunk(chunk, end - chunk);
  return 1;
}

static void outputMemory(void) {
  for (int chunk = HEAP; chunk < MAP_SIZE; chunk += get(chunk) & ~1)
    printf("%5d %5d %s\n", chunk, get(chunk) & ~1, get(chunk) & 1 ? "used" : "free");
}

static int transfer(const char *name, int saving) {
  FILE *file = name ? fopen(name, saving ? "wb" : "rb") : NULL;
  if (!file) return 0;
  size_t count = saving ? fwrite(map, 1, MAP_SIZE, file) : fread(map, 1, MAP_SIZE, file);
  return fclose(file) == 0 && count == MAP_SIZE;
}

int main(int argc, char **argv) {
  const char *name = NULL;
  long value = 0;
  int mode = 0;
  for (int flag; (flag = getopt(argc, argv, "c:i:e:s:a:f:b:p:")) != -1;) {
    if (flag == 'b' || flag == 'p') value = atol(optarg);
    else mode = flag, name = optarg;
  }
  if (mode == 'c' || mode == 'e') initializeMem();
  else if (!transfer(name, 0)) return 1;

  if (mode == 's') outputMemory();
  if (mode == 's' || mode == 'i') return 0;
  if (mode == 'a' && !myMalloc(value)) return 1;
  if (mode == 'f' && !myFree(value)) return 1;
  return !transfer(name, 1);
}
