/* Calls the C model as a careless user would: exact heap buffers, odd addresses, dirty workspaces
 * and two threads. A frame is "code limit early_stop", then its LLRs, real and quantised, and a
 * message. It prints the results of both LLRs, and the message's word. */
#include <assert.h>
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "nbldpc_codes.h"

typedef struct job {
  const nbldpc_code *code;
  const double *reals;
  const int8_t *bytes;
  int limit, early_stop;
  uint8_t *memory;
  nbldpc_result result;
} job;

static void *decode(void *argument) {
  job *j = argument;
  const size_t count = j->code->n * j->code->m, size = nbldpc_workspace_bytes(j->code);
  assert(size <= NBLDPC_CODES_WORKSPACE_BYTES);
  j->memory = memset(malloc(size + 1), j->reals ? 0xff : 0x01, size + 1);
  const nbldpc_status status =
      j->reals ? nbldpc_decode(j->code, j->reals, count, j->limit, j->early_stop, j->memory + 1,
                               size, &j->result)
               : nbldpc_decode_quantised(j->code, j->bytes, count, j->limit, j->early_stop,
                                         j->memory + 1, size, &j->result);
  assert(status == NBLDPC_OK);
  return NULL;
}

static void print(const uint8_t *symbols, size_t count) {
  for (size_t i = 0; i < count; i++) printf("%d ", symbols[i]);
}

static int number(void) {
  int value;
  assert(scanf("%d", &value) == 1);
  return value;
}

static void refusals(const nbldpc_code *code) {
  static double reals[NBLDPC_CODES_MAX_BITS];
  static int8_t bytes[NBLDPC_CODES_MAX_BITS];
  static uint8_t work[NBLDPC_CODES_WORKSPACE_BYTES], word[NBLDPC_CODES_MAX_N];
  const size_t n = code->n, k = code->k, bits = n * code->m, size = nbldpc_workspace_bytes(code);
  nbldpc_result r = {NULL, NULL, 7, 7};
  assert(nbldpc_workspace_bytes(NULL) == 0);
  assert(nbldpc_decode(NULL, reals, bits, 1, 1, work, size, &r) == NBLDPC_NULL_POINTER);
  assert(nbldpc_decode(code, NULL, bits, 1, 1, work, size, &r) == NBLDPC_NULL_POINTER);
  assert(nbldpc_decode(code, reals, bits, 1, 1, NULL, size, &r) == NBLDPC_NULL_POINTER);
  assert(nbldpc_decode(code, reals, bits, 1, 1, work, size, NULL) == NBLDPC_NULL_POINTER);
  assert(nbldpc_decode(code, reals, bits + 1, 1, 1, work, size, &r) == NBLDPC_BAD_LENGTH);
  assert(nbldpc_decode(code, reals, bits, -1, 1, work, size, &r) == NBLDPC_BAD_ITERATIONS);
  assert(nbldpc_decode(code, reals, bits, 256, 1, work, size, &r) == NBLDPC_BAD_ITERATIONS);
  assert(nbldpc_decode(code, reals, bits, 1, 1, work, size - 1, &r) == NBLDPC_SMALL_WORKSPACE);
  assert(nbldpc_decode_quantised(code, bytes, 0, 1, 1, work, size, &r) == NBLDPC_BAD_LENGTH);
  reals[bits - 1] = NAN;
  assert(nbldpc_decode(code, reals, bits, 1, 1, work, size, &r) == NBLDPC_NOT_A_NUMBER);
  assert(r.word == NULL && r.valid == 7);
  assert(nbldpc_encode(code, NULL, k, word, n) == NBLDPC_NULL_POINTER);
  assert(nbldpc_encode(code, word, k + 1, word, n) == NBLDPC_BAD_LENGTH);
  assert(nbldpc_encode(code, word, k, word, n - 1) == NBLDPC_BAD_LENGTH);
  assert(nbldpc_encode(code, word, k, word, n) == NBLDPC_OK);
  word[k - 1] = (uint8_t)(1 << code->m);
  assert(code->m == 8 || nbldpc_encode(code, word, k, word, n) == NBLDPC_BAD_SYMBOL);
  assert(strstr(nbldpc_status_text(NBLDPC_SMALL_WORKSPACE), "workspace"));
}

int main(void) {
  refusals(nbldpc_codes);
  for (int chosen; scanf("%d", &chosen) == 1;) {
    const nbldpc_code *code = &nbldpc_codes[chosen];
    const size_t bits = code->n * code->m;
    const int limit = number(), early_stop = number();
    double *reals = malloc(bits * sizeof *reals);
    int8_t *bytes = malloc(bits);
    uint8_t *message = malloc(code->k), *word = malloc(code->n);
    for (size_t i = 0; i < bits; i++) assert(scanf("%lf", reals + i) == 1);
    for (size_t i = 0; i < bits; i++) bytes[i] = (int8_t)number();
    for (size_t i = 0; i < code->k; i++) message[i] = (uint8_t)number();

    job jobs[2] = {{code, reals, NULL, limit, early_stop, NULL, {NULL, NULL, 0, 0}},
                   {code, NULL, bytes, limit, early_stop, NULL, {NULL, NULL, 0, 0}}};
    pthread_t threads[2];
    for (int i = 0; i < 2; i++) assert(pthread_create(threads + i, NULL, decode, jobs + i) == 0);
    for (int i = 0; i < 2; i++) {
      pthread_join(threads[i], NULL);
      print(jobs[i].result.word, code->n);
      print(jobs[i].result.message, code->k);
      printf("%d %d\n", jobs[i].result.valid, jobs[i].result.iterations);
      free(jobs[i].memory);
    }
    assert(nbldpc_encode(code, message, code->k, word, code->n) == NBLDPC_OK);
    print(word, code->n);
    printf("\n");
    free(reals), free(bytes), free(message), free(word);
  }
  return 0;
}
