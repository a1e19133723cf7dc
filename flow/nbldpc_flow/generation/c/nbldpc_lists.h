/* The operations of Extended Min-Sum on sorted lists. Private to nbldpc.c. */
#ifndef NBLDPC_LISTS_H
#define NBLDPC_LISTS_H

#include <string.h>

#include "nbldpc.h"

enum {
  MAX_BITS = 8,
  MAX_Q = 256,
  PAIR_DEPTH = 3, /* a pair has an entry from among this many first ones of either list */
  MAX_PAIRS = 2 * PAIR_DEPTH * NBLDPC_MAX_LIST,
  SCALE_UNIT = 16,
  BLOCK = 8 /* a loop over whole blocks becomes vector instructions */
};

/* Distinct symbols, cheapest first, the first at no cost. */
typedef struct list {
  uint8_t length, costs[NBLDPC_MAX_LIST], symbols[NBLDPC_MAX_LIST];
} list;

static int lesser(int a, int b) { return a < b ? a : b; }

/* Puts the `wanted` least of some distinct keys in order.
 * `keys` has room for a block more, and `least` for one key more. */
static int least_keys(int32_t *keys, int count, int wanted, int32_t *least) {
  const int blocks = (count + BLOCK - 1) / BLOCK;
  for (int i = 0; i < BLOCK; i++) keys[count + i] = INT32_MAX;
  /* Counting each key's rank has no branch to mispredict, and so beats a sort. */
  for (int i = 0; i < count; i++) {
    const int32_t key = keys[i];
    int32_t rank = 0;
    for (int other = 0; other < blocks * BLOCK; other++) rank += keys[other] < key;
    least[lesser(rank, wanted)] = key;
  }
  return lesser(count, wanted);
}

/* Pairs of entries from two lists, in the order that breaks ties, and how many have each cost. */
typedef struct pairs {
  int count;
  uint16_t at_cost[MAX_Q], entries[MAX_PAIRS]; /* an entry is cost * 256 + symbol */
} pairs;

/* Pairs entry `place` of one list with those of the other from `from` on, while below `limit`. */
static void add_pairs(pairs *tried, const list *one, int place, const list *other, int from,
                      int limit) {
  if (place >= one->length) return;
  const int cost = one->costs[place], symbol = one->symbols[place], length = other->length;
  int count = tried->count;
  for (int i = from; i < length && cost + other->costs[i] < limit; i++) {
    const int total = cost + other->costs[i];
    tried->at_cost[total]++;
    tried->entries[count++] = (uint16_t)(total << 8 | (symbol ^ other->symbols[i]));
  }
  tried->count = count;
}

/* An elementary step: the likeliest values of the sum of two symbols. `sum` may be either list. */
static void add_lists(const nbldpc_code *code, const list *first, const list *second, list *sum) {
  const int candidates = code->candidates, longest = code->nm_out;
  const int limit = code->message_max;
  pairs tried;
  tried.count = 0;
  memset(tried.at_cost, 0, (size_t)limit * sizeof *tried.at_cost);
  for (int place = 0; place < PAIR_DEPTH; place++) {
    add_pairs(&tried, first, place, second, place, limit);
    add_pairs(&tried, second, place, first, place + 1, limit);
  }

  /* A counting sort, which is stable. It leaves out what costs too much to be a candidate. */
  uint16_t sorted[MAX_PAIRS];
  int placed = 0, cost = 0;
  for (; placed < lesser(candidates, tried.count); cost++) {
    const int here = tried.at_cost[cost];
    tried.at_cost[cost] = (uint16_t)placed;
    placed += here;
  }
  uint16_t kept[MAX_PAIRS];
  int count = 0;
  for (int i = 0; i < tried.count; i++) {
    kept[count] = tried.entries[i];
    count += tried.entries[i] >> 8 < cost;
  }
  for (int i = 0; i < count; i++) sorted[tried.at_cost[kept[i] >> 8]++] = kept[i];

  uint8_t seen[MAX_Q];
  int length = 0;
  memset(seen, 0, (size_t)1 << code->m);
  for (int i = 0; i < lesser(count, candidates) && length < longest; i++) {
    const uint8_t symbol = (uint8_t)sorted[i];
    sum->costs[length] = (uint8_t)(sorted[i] >> 8);
    sum->symbols[length] = symbol;
    length += !seen[symbol];
    seen[symbol] = 1;
  }
  sum->length = (uint8_t)length;
}

#endif
