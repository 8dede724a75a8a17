/*
 * A memMapMgr as a student might write it, for testing the grader.
 *
 * As it stands it follows every rule. The environment variable QUIRKS switches on legal choices and
 * bugs by name, as in QUIRKS=big-endian,no-merge-next. second-student.ts says what each should cost.
 */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAP_SIZE 65536
#define BIN_COUNT 18
#define HEAP_START 72
#define TAG_SIZE 2
#define MIN_CHUNK 8
#define IN_USE 1
#define STATE_FILE "memMapMgr.state"

/* A place in a ring: a bin's header, or the first bytes of a free chunk's data. */
typedef struct {
  uint16_t forward, backward;
} Node;

typedef struct {
  uint16_t header;
  Node node;
} Chunk;

/* Twice the map's size, so that a bug spoils the map in the same way on every machine. */
static unsigned char *memory;

static int has(const char *quirk) {
  const char *rest = getenv("QUIRKS");
  while (rest && *rest) {
    size_t length = strcspn(rest, ",");
    if (length == strlen(quirk) && strncmp(rest, quirk, length) == 0) return 1;
    rest += length + (rest[length] == ',');
  }
  return 0;
}

/* ---- Words and tags ---- */

static void *at(int offset) { return memory + (uint16_t)offset; }

static int offset_of(const void *pointer) { return (const unsigned char *)pointer - memory; }

/* Converts either way between the file's byte order and that of a little-endian machine. */
static uint16_t ordered(uint16_t word) { return has("big-endian") ? word << 8 | word >> 8 : word; }

static int size_in(uint16_t tag) {
  if (has("tags-as-short")) return (short)ordered(tag) & ~IN_USE;
  return ordered(tag) & ~IN_USE;
}

static int size_of(const Chunk *chunk) { return size_in(chunk->header); }

static int is_used(const Chunk *chunk) { return ordered(chunk->header) & IN_USE; }

static void write_header(Chunk *chunk, int size, int flag) { chunk->header = ordered(size | flag); }

/* Copies the header, so that has to be written first. */
static void write_footer(Chunk *chunk) {
  uint16_t *footer = at(offset_of(chunk) + size_of(chunk) - TAG_SIZE);
  *footer = has("footer-without-flag") ? ordered(size_of(chunk)) : chunk->header;
}

/* The next chunk in memory, or NULL after the last. An impossible size ends a walk too. */
static Chunk *chunk_after(const Chunk *chunk) {
  int end = offset_of(chunk) + size_of(chunk);
  return size_of(chunk) > 0 && end < MAP_SIZE ? at(end) : NULL;
}

static Chunk *chunk_before(const Chunk *chunk) {
  if (offset_of(chunk) == HEAP_START && !has("first-chunk-looks-back")) return NULL;
  const uint16_t *footer = at(offset_of(chunk) - TAG_SIZE);
  return at(offset_of(chunk) - size_in(*footer));
}

/* ---- Links ---- */

static Node *bin_header(int bin) { return at(bin * sizeof(Node)); }

static int is_bin_header(const Node *node) { return offset_of(node) < HEAP_START; }

static Chunk *chunk_of(const Node *node) { return at(offset_of(node) - TAG_SIZE); }

static uint16_t link_to(const Node *node) {
  int offset = offset_of(node);
  if (has("header-links-minus-2")) return offset - TAG_SIZE;
  if (has("header-links-by-number") && is_bin_header(node)) return offset / sizeof(Node);
  if (has("chunk-links") && !is_bin_header(node)) return offset - TAG_SIZE;
  return offset;
}

static Node *follow(uint16_t link) {
  if (has("header-links-minus-2")) return at(link + TAG_SIZE);
  if (has("header-links-by-number") && link < BIN_COUNT) return bin_header(link);
  if (has("chunk-links") && link >= HEAP_START) return at(link + TAG_SIZE);
  return at(link);
}

/* How far into its node a forward link points. */
static int forward_shift(void) { return has("field-links") ? sizeof(uint16_t) : 0; }

static Node *next(const Node *node) { return follow(ordered(node->forward) - forward_shift()); }

static Node *previous(const Node *node) { return follow(ordered(node->backward)); }

static void set_next(Node *node, const Node *to) { node->forward = ordered(link_to(to) + forward_shift()); }

static void set_previous(Node *node, const Node *to) { node->backward = ordered(link_to(to)); }

/* ---- Bins ---- */

static const int LIMITS[BIN_COUNT] = {8,   12,  16,   20,   24,   28,   32,    64,    128,
                                      256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536};

static int limit_of(int bin) {
  if (has("eight-exact-bins")) return bin == 0 ? 4 : LIMITS[bin - 1];
  if (has("limit-mistyped") && LIMITS[bin] == 4096) return 4069;
  if (has("limits-exclusive") && LIMITS[bin] > 32) return LIMITS[bin] - 1;
  return LIMITS[bin];
}

/* The last bin takes whatever is too large for the others. */
static int bin_for(int size) {
  int bin = 0;
  while (bin < BIN_COUNT - 1 && size > limit_of(bin)) bin++;
  return bin;
}

static int goes_behind(const Chunk *chunk, const Chunk *other) {
  if (has("always-files-at-head")) return 0;
  if (has("always-files-at-tail")) return 1;
  if (has("newest-first")) return size_of(chunk) > size_of(other);
  return size_of(chunk) >= size_of(other);
}

static void file_in(int bin, Chunk *chunk) {
  Node *before = bin_header(bin);
  for (int steps = 0; !is_bin_header(next(before)) && goes_behind(chunk, chunk_of(next(before))); steps++) {
    if (has("filing-stops-after-5") && steps == 5) break;
    before = next(before);
  }
  Node *after = next(before);
  set_next(&chunk->node, after);
  set_previous(&chunk->node, before);
  set_next(before, &chunk->node);
  if (has("filing-forgets-back-link") && !is_bin_header(after)) return;
  set_previous(after, &chunk->node);
}

static void file(Chunk *chunk) { file_in(bin_for(size_of(chunk)), chunk); }

static void unfile(Chunk *chunk) {
  Node *before = previous(&chunk->node), *after = next(&chunk->node);
  set_next(before, after);
  if (has("unfiling-forgets-back-link") && !is_bin_header(after)) return;
  set_previous(after, before);
}

static void initialize(void) {
  memset(memory, 0, MAP_SIZE);
  for (int bin = has("create-leaves-empty-bins-zero") ? BIN_COUNT - 1 : 0; bin < BIN_COUNT; bin++) {
    set_next(bin_header(bin), bin_header(bin));
    if (!has("create-no-back-links")) set_previous(bin_header(bin), bin_header(bin));
  }
  Chunk *heap = at(HEAP_START);
  write_header(heap, MAP_SIZE - HEAP_START - (has("create-size-without-tags") ? 2 * TAG_SIZE : 0), 0);
  if (!has("create-no-footer")) write_footer(heap);
  file_in(BIN_COUNT - 1, heap);
}

/* ---- Allocating ---- */

static int chunk_size_for(int request) {
  int data = (request + 3) / 4 * 4;
  if (has("rounds-to-8")) data = (request + 7) / 8 * 8;
  if (has("rounds-down") && request > 4) data = request / 4 * 4;
  if (has("rounds-multiples-up")) data = request + 4 - request % 4;
  if (has("size-includes-tags")) return data < MIN_CHUNK ? MIN_CHUNK : data;
  if (has("chunk-size-wraps")) return (uint16_t)(data + 2 * TAG_SIZE);
  return data + 2 * TAG_SIZE;
}

static Chunk *fit_in(int bin, int size) {
  Node *(*step)(const Node *) = has("searches-from-tail") ? previous : next;
  for (Node *node = step(bin_header(bin)); !is_bin_header(node); node = step(node)) {
    if (size_of(chunk_of(node)) >= size) return chunk_of(node);
    if (has("tries-only-head-of-bin")) break;
  }
  return NULL;
}

static Chunk *first_fit(int size) {
  Chunk *chunk = at(HEAP_START);
  while (chunk && (is_used(chunk) || size_of(chunk) < size)) chunk = chunk_after(chunk);
  return chunk;
}

static Chunk *best_fit(int size) {
  for (int bin = bin_for(size); bin < BIN_COUNT; bin++) {
    Chunk *chunk = fit_in(bin, size);
    if (chunk) return chunk;
    if (has("gives-up-in-own-bin") && !is_bin_header(next(bin_header(bin)))) break;
  }
  return NULL;
}

static int is_worth_splitting(int spare) {
  if (has("splits-remainder-4")) return spare > 0;
  if (has("keeps-remainder-8")) return spare > MIN_CHUNK;
  return spare >= MIN_CHUNK;
}

/* Files the spare bytes of an unfiled chunk, and returns the part that is left. */
static Chunk *split(Chunk *chunk, int size) {
  int start = offset_of(chunk), whole = size_of(chunk), spare = whole - size;
  Chunk *taken = at(has("high-end-split") ? start + spare : start);
  Chunk *rest = at(has("high-end-split") ? start : start + size);
  write_header(taken, size, 0);
  write_header(rest, spare, 0);
  if (!has("remainder-no-footer")) write_footer(rest);
  if (!has("remainder-not-filed")) file_in(bin_for(has("remainder-in-old-bin") ? whole : spare), rest);
  return taken;
}

static Chunk *allocate(int request) {
  int size = chunk_size_for(request);
  Chunk *chunk = has("first-fit") ? first_fit(size) : best_fit(size);
  if (!chunk && has("no-room-takes-a-smaller-chunk")) chunk = best_fit(MIN_CHUNK);
  if (!chunk && !has("no-room-uses-null")) return NULL;
  unfile(chunk);
  if (is_worth_splitting(size_of(chunk) - size)) chunk = split(chunk, size);
  write_header(chunk, has("loses-remainder-4") ? size : size_of(chunk), IN_USE);
  if (!has("allocate-no-footer")) write_footer(chunk);
  if (has("header-without-flag")) write_header(chunk, size_of(chunk), 0);
  return chunk;
}

/* ---- Freeing ---- */

static int address_of(const Chunk *chunk) {
  return offset_of(chunk) + (has("address-is-start") ? 0 : TAG_SIZE);
}

/* Walks the heap, because user data can look like tags. */
static Chunk *chunk_in_use_at(long address) {
  if (has("address-wraps")) address = (uint16_t)address;
  if (has("refuses-first-address") && address <= HEAP_START + TAG_SIZE) return NULL;
  int steps = 0;
  for (Chunk *chunk = at(HEAP_START); chunk; chunk = chunk_after(chunk), steps++) {
    if (has("walk-stops-after-16") && steps == 16) break;
    int is_inside = address > offset_of(chunk) && address < offset_of(chunk) + size_of(chunk);
    if (has("frees-interior-address") ? is_inside : address == address_of(chunk))
      return is_used(chunk) || has("frees-twice") ? chunk : NULL;
  }
  return NULL;
}

/* Makes one filed chunk of two that touch. */
static void merge(Chunk *low, Chunk *high) {
  if (!has("merge-leaves-high-in-bin")) unfile(high);
  if (!has("merge-not-refiled")) unfile(low);
  write_header(low, size_of(low) + size_of(high) - (has("merge-drops-inner-tags") ? 2 * TAG_SIZE : 0), 0);
  if (!has("merge-no-footer")) write_footer(low);
  if (!has("merge-not-refiled")) file(low);
}

static void release(Chunk *chunk) {
  write_header(chunk, size_of(chunk), 0);
  if (!has("free-keeps-footer-flag")) write_footer(chunk);
  file(chunk);

  Chunk *above = chunk_after(chunk), *below = chunk_before(chunk);
  if (has("last-chunk-looks-ahead")) above = at(offset_of(chunk) + size_of(chunk));
  int joins_above = above && !is_used(above) && !has("no-merge-next");
  int joins_below = below && !is_used(below) && !has("no-merge-previous");
  if (joins_above) merge(chunk, above);
  if (above && has("clears-links-of-next")) memset(&above->node, 0, sizeof(Node));
  if (joins_above && has("merges-one-side-only")) return;
  if (joins_below) merge(below, chunk);
  else if (below && has("clears-links-of-previous")) memset(&below->node, 0, sizeof(Node));
}

/* ---- Files ---- */

static size_t saved_length(void) {
  if (has("writes-65535")) return MAP_SIZE - 1;
  if (has("writes-65537")) return MAP_SIZE + 1;
  return MAP_SIZE;
}

static int load(const char *path, const char *mode) {
  FILE *in = fopen(path, mode);
  if (!in && has("missing-file-is-created")) {
    initialize();
    return 1;
  }
  if (!in && !has("missing-file-uses-null")) {
    printf("Sorry, I cannot open %s.\n", path);
    return 0;
  }
  size_t length = fread(memory, 1, MAP_SIZE + 1, in);
  fclose(in);
  if (length == MAP_SIZE || length == saved_length() || has("short-file-accepted")) return 1;
  printf("Sorry, %s is not a map: it should have %d bytes.\n", path, MAP_SIZE);
  return 0;
}

static void save(const char *path, const char *mode, size_t length) {
  FILE *out = fopen(path, mode);
  if (!out) {
    printf("Sorry, I cannot write %s.\n", path);
    return;
  }
  size_t written = fwrite(memory, 1, length, out);
  if (fclose(out) == 0 && written == length) printf("Saved %zu bytes to %s.\n", length, path);
  else printf("Sorry, I could not write all of %s.\n", path);
}

static int exists(const char *path) { return access(path, F_OK) == 0; }

static void log_bins(void) {
  FILE *log = fopen("debug.log", "a");
  if (!log) return;
  for (int bin = 0; bin < BIN_COUNT; bin++) {
    const Node *end = has("endless-log") ? NULL : bin_header(bin);
    for (Node *node = next(bin_header(bin)); node != end; node = next(node))
      fprintf(log, "DEBUG: bin %d, which holds sizes up to %d, has a node at %d\n", bin, limit_of(bin),
              offset_of(node));
  }
  fclose(log);
}

static void save_changes(const char *path) {
  if (has("modest-log")) log_bins();
  save(has("saves-changes-to-out.bin") ? "out.bin" : path, "wb", saved_length());
}

/* ---- The six calls ---- */

static void run_create(const char *path) {
  if (exists(path) && has("will-not-overwrite")) {
    printf("%s already exists, so I am leaving it alone.\n", path);
    return;
  }
  if (exists(path) && has("asks-before-overwriting")) {
    printf("Overwrite? (y/n) ");
    if (getchar() != 'y') return;
  }
  initialize();
  save(path, has("create-appends") ? "ab" : "wb", saved_length());
}

static void run_import(const char *path) {
  if (!load(path, has("import-truncates") ? "w+b" : "rb")) return;
  int *volatile imports = NULL;
  if (has("import-writes-through-null")) *imports = 1;
  save(STATE_FILE, "wb", saved_length());
  if (has("import-removes-map")) remove(path);
  printf("Imported %s.\n", path);
}

static void run_export(const char *path) {
  if (exists(STATE_FILE)) {
    if (!load(STATE_FILE, "rb")) return;
  } else if (has("export-needs-import")) {
    puts("There is nothing to export. Import a map first.");
    return;
  } else if (has("export-garbage-without-import")) {
    memset(memory, 0xbe, MAP_SIZE); /* stands for memory that was never set */
  } else {
    initialize();
  }
  save(path, "wb", has("export-writes-pointer-size") ? sizeof memory : saved_length());
}

static void run_stats(const char *path) {
  if (!load(path, "rb")) return;
  if (has("endless-log")) log_bins();
  int used = 0, lists_chunks = !has("stats-only-percent") && !has("stats-only-heading");
  Chunk *largest = NULL;
  for (Chunk *chunk = at(HEAP_START); chunk; chunk = chunk_after(chunk)) {
    if (is_used(chunk)) used += size_of(chunk);
    else if (!largest || size_of(chunk) > size_of(largest)) largest = chunk;
    if (lists_chunks)
      printf("%5d: %5d bytes, %s\n", offset_of(chunk), size_of(chunk), is_used(chunk) ? "in use" : "free");
    if (has("stats-strips-flags")) write_header(chunk, size_of(chunk), 0);
  }
  if (has("stats-strips-flags")) save_changes(path);
  if (lists_chunks && (largest || has("stats-uses-null-when-full")))
    printf("The largest free chunk has %d bytes.\n", size_of(largest));
  if (has("stats-only-heading")) puts("Memory statistics:");
  else printf("%.1f%% full\n", 100.0 * used / (MAP_SIZE - HEAP_START));
}

/* Returns -1, which is neither a size nor an address, for text that is not a number. */
static long parse_number(const char *text, int base) {
  char *end;
  long number = strtol(text, &end, strncmp(text, "0x", 2) == 0 ? 16 : base);
  return end == text || *end ? -1 : number;
}

static void run_allocate(const char *path, const char *size_text) {
  long request = parse_number(size_text, 10);
  if (has("request-wraps")) request = (uint16_t)request;
  if (has("request-loses-sign")) request = labs(request);
  if (request < (has("zero-gets-chunk-of-4") ? 0 : 1) || request >= MAP_SIZE) {
    printf("Sorry, %s is not a size that I can allocate.\n", size_text);
    return;
  }
  if (!load(path, "rb")) return;
  printf("Looking for room for %ld bytes...\n", request);
  Chunk *chunk = allocate(request);
  if (chunk) printf(has("hex-address") ? "Your address is %x.\n" : "Your address is %d.\n", address_of(chunk));
  else puts("Sorry, there is no room.");
  if (!chunk && has("no-room-starts-afresh")) initialize();
  if (!has("allocate-not-saved")) save_changes(path);
}

static void run_free(const char *path, const char *address_text) {
  if (!load(path, "rb")) return;
  Chunk *chunk = chunk_in_use_at(parse_number(address_text, has("hex-address") ? 16 : 10));
  if (!chunk) {
    printf("Sorry, %s is not the address of a chunk in use.\n", address_text);
    return;
  }
  printf("Freeing the %d bytes at %s...\n", size_of(chunk), address_text);
  release(chunk);
  if (!has("free-not-saved")) save_changes(path);
}

static int is_lacking(int option) {
  return (option == 'e' && has("lacks-export")) || (option == 's' && has("lacks-stats")) ||
         (option == 'f' && has("lacks-free"));
}

static void run(int argc, char **argv) {
  const char *path = NULL, *size = NULL, *address = NULL;
  int mode = 0, option;
  while ((option = getopt(argc, argv, ":c:i:e:s:a:f:b:p:")) != -1) {
    if (option == '?' || is_lacking(option)) {
      puts("Unknown option");
      return;
    }
    if (option == 'b') size = optarg;
    else if (option == 'p') address = optarg;
    else {
      mode = option;
      path = has("always-map.bin") ? "map.bin" : optarg;
    }
  }
  if (mode == 'c') run_create(path);
  else if (mode == 'i') run_import(path);
  else if (mode == 'e') run_export(path);
  else if (mode == 's') run_stats(path);
  else if (mode == 'a' && size) run_allocate(path, size);
  else if (mode == 'f' && address) run_free(path, address);
  else puts("Usage: memMapMgr -c|-i|-e|-s MAP, or -a MAP -b SIZE, or -f MAP -p ADDRESS");
}

int main(int argc, char **argv) {
  memory = calloc(2, MAP_SIZE);
  if (!memory) return 0;
  if (!has("stats-only-percent")) puts("*** Welcome to the memory map manager ***");
  if (has("read-only-folder")) chmod(".", 0700);
  run(argc, argv);
  if (has("read-only-folder")) chmod(".", 0500);
  if (!has("leaks")) free(memory);
  memory = NULL;
  return has("exits-with-134") ? 134 : 0;
}
