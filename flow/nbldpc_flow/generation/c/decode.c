/* Decodes frames of LLRs from standard input, one a line, and prints one word a line. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "nbldpc_codes.h"

enum { BAD_INPUT = 2, TOKEN_BYTES = 400 };

static const char usage[] =
    "usage: decode [--iterations N] [--no-early-stop] [--code N] [--message | --json] < FRAMES\n"
    "A frame is a line of n * m LLRs, each ln(P(0) / P(1)). The default is 10 iterations.\n";

static int whole_number(const char *option, const char *text, long most) {
  char *end = NULL;
  const long value = text ? strtol(text, &end, 10) : -1;
  if (value < 0 || value > most || end == text || *end) {
    fprintf(stderr, "decode: %s needs a number from 0 to %ld\n", option, most);
    exit(BAD_INPUT);
  }
  return (int)value;
}

/* Keeps the first `room` numbers of a line, and returns how many it has. */
static size_t read_line(unsigned long line, double *values, size_t room) {
  char token[TOKEN_BYTES];
  size_t count = 0, length = 0;
  int character, comment = 0;
  do {
    character = getchar();
    comment |= character == '#';
    if (character != EOF && !comment && !isspace(character) && character != ',') {
      if (length < sizeof token) token[length++] = (char)character;
    } else if (length) {
      char *end;
      token[length < sizeof token ? length : length - 1] = '\0';
      const double value = strtod(token, &end);
      if (end != token + length) {
        fprintf(stderr, "decode: line %lu, value %zu: not a number\n", line, count + 1);
        exit(BAD_INPUT);
      }
      if (count < room) values[count] = value;
      count++;
      length = 0;
    }
  } while (character != '\n' && character != EOF);
  return count;
}

static void print_symbols(const uint8_t *symbols, size_t count, const char *between) {
  for (size_t i = 0; i < count; i++) printf("%s%d", i ? between : "", symbols[i]);
}

static void print_json(const nbldpc_code *code, const nbldpc_result *result) {
  printf("{\"symbols\": [");
  print_symbols(result->word, code->n, ", ");
  printf("], \"message\": [");
  print_symbols(result->message, code->k, ", ");
  printf("], \"valid\": %s, \"iterations\": %d}", result->valid ? "true" : "false",
         result->iterations);
}

int main(int argc, char **argv) {
  static uint8_t workspace[NBLDPC_CODES_WORKSPACE_BYTES];
  static double llrs[NBLDPC_CODES_MAX_BITS];
  const nbldpc_code *code = nbldpc_codes;
  int iterations = 10, early_stop = 1, message = 0, json = 0;

  for (int i = 1; i < argc; i++) {
    const char *option = argv[i];
    if (!strcmp(option, "--iterations")) {
      iterations = whole_number(option, argv[++i], NBLDPC_MAX_ITERATIONS);
    } else if (!strcmp(option, "--code")) {
      code = nbldpc_codes + whole_number(option, argv[++i], NBLDPC_CODES_COUNT - 1);
    } else if (!strcmp(option, "--no-early-stop")) {
      early_stop = 0;
    } else if (!strcmp(option, "--message")) {
      message = 1;
    } else if (!strcmp(option, "--json")) {
      json = 1;
    } else {
      const int asked = !strcmp(option, "--help");
      fputs(usage, asked ? stdout : stderr);
      return asked ? EXIT_SUCCESS : BAD_INPUT;
    }
  }

  const size_t bits = (size_t)code->n * code->m;
  for (unsigned long line = 1; !feof(stdin) && !ferror(stdin); line++) {
    const size_t count = read_line(line, llrs, bits);
    if (count == 0) continue;
    if (count != bits) {
      fprintf(stderr, "decode: line %lu has %zu LLRs, and a frame has %zu\n", line, count, bits);
      return BAD_INPUT;
    }
    nbldpc_result result;
    const nbldpc_status status = nbldpc_decode(code, llrs, count, iterations, early_stop, workspace,
                                               sizeof workspace, &result);
    if (status != NBLDPC_OK) {
      fprintf(stderr, "decode: line %lu: %s\n", line, nbldpc_status_text(status));
      return BAD_INPUT;
    }
    if (json) print_json(code, &result);
    else print_symbols(message ? result.message : result.word, message ? code->k : code->n, " ");
    /* At once, for a receiver at the other end of a pipe. */
    if (putchar('\n') == EOF || fflush(stdout) == EOF) break;
  }
  if (ferror(stdin) || ferror(stdout)) {
    perror("decode");
    return BAD_INPUT;
  }
  return EXIT_SUCCESS;
}
