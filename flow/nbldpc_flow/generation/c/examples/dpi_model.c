/* The model's functions in the types of the SystemVerilog DPI. Each returns an nbldpc_status. */
#include <string.h>

#include "nbldpc_codes.h"

#ifdef __cplusplus
extern "C" {
#endif

static const nbldpc_code *numbered(int number) {
  return number >= 0 && number < NBLDPC_CODES_COUNT ? &nbldpc_codes[number] : NULL;
}

int model_sizes(int number, int *n, int *k) {
  const nbldpc_code *code = numbered(number);
  if (!code) return NBLDPC_NULL_POINTER;
  *n = (int)code->n;
  *k = (int)code->k;
  return NBLDPC_OK;
}

int model_encode(int number, const unsigned char *message, unsigned char *word) {
  const nbldpc_code *code = numbered(number);
  return code ? nbldpc_encode(code, message, code->k, word, code->n) : NBLDPC_NULL_POINTER;
}

int model_decode(int number, const char *llrs, int limit, int early_stop, unsigned char *word,
                 unsigned char *message, int *valid, int *iterations) {
  static uint8_t workspace[NBLDPC_CODES_WORKSPACE_BYTES];
  const nbldpc_code *code = numbered(number);
  if (!code) return NBLDPC_NULL_POINTER;
  nbldpc_result result;
  const nbldpc_status status =
      nbldpc_decode_quantised(code, (const int8_t *)llrs, (size_t)code->n * code->m, limit,
                              early_stop, workspace, sizeof workspace, &result);
  if (status != NBLDPC_OK) return status;
  memcpy(word, result.word, code->n);
  memcpy(message, result.message, code->k);
  *valid = result.valid;
  *iterations = result.iterations;
  return NBLDPC_OK;
}

#ifdef __cplusplus
}
#endif
