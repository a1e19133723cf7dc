/* A receiver's loop: take a frame's samples, scale them to LLRs, decode, and pass on the message
 * only if it is valid. A made-up transmitter stands in for the radio.
 *
 *     receiver [Eb/N0 in dB [frames]]
 *
 * It prints the counts and the decoder's processor time, and fails if most frames are lost. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "nbldpc_codes.h"

enum { ITERATIONS = 15 };

static double uniform(void) { return (rand() + 0.5) / (RAND_MAX + 1.0); }

/* Sends a random message as BPSK, +1 for a bit of 0, through Gaussian noise. */
static nbldpc_status transmit(const nbldpc_code *code, double sigma, uint8_t *message,
                              double *samples) {
  static uint8_t word[NBLDPC_CODES_MAX_N];
  for (uint32_t i = 0; i < code->k; i++) message[i] = (uint8_t)(uniform() * (1 << code->m));
  const nbldpc_status status = nbldpc_encode(code, message, code->k, word, code->n);
  for (uint32_t i = 0; i < code->n * code->m; i++) {
    const int bit = word[i / code->m] >> (code->m - 1 - i % code->m) & 1;
    const double radius = sqrt(-2 * log(uniform()));
    samples[i] = 1 - 2 * bit + sigma * radius * cos(2 * acos(-1.0) * uniform());
  }
  return status;
}

int main(int argc, char **argv) {
  static uint8_t workspace[NBLDPC_CODES_WORKSPACE_BYTES], sent[NBLDPC_CODES_MAX_N];
  static double llrs[NBLDPC_CODES_MAX_BITS];
  const double ebn0 = argc > 1 ? atof(argv[1]) : 5.0;
  const int frames = argc > 2 ? atoi(argv[2]) : 100;
  int right = 0, wrong = 0;
  clock_t spent = 0;

  for (int frame = 0; frame < frames; frame++) {
    const nbldpc_code *code = &nbldpc_codes[frame % NBLDPC_CODES_COUNT];
    const size_t bits = (size_t)code->n * code->m;
    const double sigma = sqrt(code->n / (2.0 * code->k * pow(10, ebn0 / 10)));
    nbldpc_status status = transmit(code, sigma, sent, llrs);

    /* The decoder wants true LLRs, so a real receiver estimates sigma here. */
    for (size_t i = 0; i < bits; i++) llrs[i] *= 2 / (sigma * sigma);
    nbldpc_result result;
    const clock_t began = clock();
    if (status == NBLDPC_OK) {
      status = nbldpc_decode(code, llrs, bits, ITERATIONS, 1, workspace, sizeof workspace, &result);
    }
    spent += clock() - began;
    if (status != NBLDPC_OK) {
      fprintf(stderr, "receiver: %s\n", nbldpc_status_text(status));
      return EXIT_FAILURE;
    }
    if (!result.valid) continue;

    /* A real receiver checks the message's CRC here, and then parses it. */
    if (memcmp(result.message, sent, code->k) == 0) right++;
    else wrong++;
  }

  printf("%d frames at %.1f dB: %d right, %d lost, %d valid but wrong; %.3f s of decoding\n", frames,
         ebn0, right, frames - right - wrong, wrong, (double)spent / CLOCKS_PER_SEC);
  return 2 * right > frames ? EXIT_SUCCESS : EXIT_FAILURE;
}
