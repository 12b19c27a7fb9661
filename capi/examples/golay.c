// Finds a light word of the binary Golay code with the genetic algorithm, then proves its distance.

#include <mindist.h>
#include <stdio.h>
#include <stdlib.h>

enum { N = 23, K = 12, GENERATOR_POLYNOMIAL = 0xae3 };

static void check(mindist_status status) {
    if (status != MINDIST_OK) {
        fprintf(stderr, "mindist: %s\n", mindist_status_text(status));
        exit(EXIT_FAILURE);
    }
}

// Hands out aligned pieces of one static array.
static void *lend(size_t bytes) {
    static uint64_t memory[8192];
    static size_t used;
    size_t words = (bytes + 7) / 8;
    if (words > sizeof memory / 8 - used) check(MINDIST_SHORT_BUFFER);
    used += words;
    return memory + used - words;
}

static mindist_search *start(const mindist_code *code, uint32_t method, size_t tables) {
    mindist_options options;
    mindist_search *search;
    size_t bytes;
    check(mindist_options_init(&options, sizeof options));
    options.method = method;
    options.generations = 10;
    check(mindist_search_size(code, &options, &bytes));
    check(mindist_search_init(lend(bytes + tables), bytes + tables, code, &options, &search));
    return search;
}

static void finish(mindist_search *search) {
    bool running = true;
    while (running) check(mindist_search_step(search, 100, &running));
}

int main(void) {
    mindist_field *field;
    mindist_matrix *matrix;
    mindist_code *code;
    mindist_result result;
    uint16_t word[N];
    size_t bytes;

    check(mindist_field_size(&bytes));
    check(mindist_field_init(lend(bytes), bytes, 2, 0, &field));
    check(mindist_matrix_size(field, K, N, &bytes));
    check(mindist_matrix_init(lend(bytes), bytes, field, K, N, &matrix));
    for (size_t row = 0; row < K; row++) {
        for (size_t i = 0; i < N; i++) word[i] = (uint32_t)GENERATOR_POLYNOMIAL << row >> i & 1;
        check(mindist_matrix_set_row(matrix, row, word, N));
    }
    check(mindist_code_size(matrix, MINDIST_GENERATOR, NULL, &bytes));
    check(mindist_code_init(lend(bytes), bytes, matrix, MINDIST_GENERATOR, NULL, &code));

    mindist_search *search = start(code, MINDIST_METHOD_GA, 0);
    finish(search);
    check(mindist_search_codeword(search, word, N));

    mindist_search *proof = start(code, MINDIST_METHOD_PROVE, 16384);
    check(mindist_search_offer(proof, word, N));
    finish(proof);
    check(mindist_search_result(proof, &result, sizeof result));
    check(mindist_search_codeword(proof, word, N));

    printf("%u <= d <= %u: ", (unsigned)result.lower_bound, (unsigned)result.upper_bound);
    for (size_t i = 0; i < N; i++) printf("%u", (unsigned)word[i]);
    printf("\n");
    return result.lower_bound == 7 ? EXIT_SUCCESS : EXIT_FAILURE;
}
