// A program written for the released header. It must keep working unchanged.

#include <mindist.h>
#include <stdio.h>
#include <stdlib.h>

static void expect(int line, bool holds) {
    if (!holds) {
        fprintf(stderr, "program.c: line %d does not hold\n", line);
        exit(1);
    }
}
#define EXPECT(condition) expect(__LINE__, condition)
#define OK(call) EXPECT((call) == MINDIST_OK)

// Each struct is followed by a word that the library must leave alone, even once it knows more fields.
static void solve(const mindist_code *code, uint32_t method) {
    struct { mindist_options known; uint64_t guard; } options = {.guard = 77};
    struct { mindist_result known; uint64_t guard; } result = {.guard = 77};
    mindist_search *search;
    size_t bytes;
    bool running = true;
    uint16_t word[7], scratch[7];
    uint32_t weight;

    OK(mindist_options_init(&options.known, sizeof options.known));
    EXPECT(options.known.seed == 1 && options.known.population == 20 && options.guard == 77);
    options.known.method = method;
    options.known.evaluations = 100;
    OK(mindist_search_size(code, &options.known, &bytes));
    OK(mindist_search_init(malloc(bytes), bytes, code, &options.known, &search));
    while (running) OK(mindist_search_step(search, 10, &running));
    OK(mindist_search_result(search, &result.known, sizeof result.known));
    EXPECT(result.known.upper_bound == 3 && result.guard == 77);
    EXPECT(method != MINDIST_METHOD_PROVE || result.known.lower_bound == 3);
    OK(mindist_search_codeword(search, word, 7));
    OK(mindist_code_check(code, word, scratch, 7, &weight));
    EXPECT(weight == 3);
}

int main(void) {
    static const uint16_t hamming[3][7] = {{1, 0, 1, 0, 1, 0, 1}, {0, 1, 1, 0, 0, 1, 1}, {0, 0, 0, 1, 1, 1, 1}};
    mindist_field *field;
    mindist_matrix *checks;
    mindist_code *code;
    size_t bytes;

    OK(mindist_field_size(&bytes));
    EXPECT(mindist_field_init(malloc(bytes), bytes, 6, 0, &field) == MINDIST_BAD_FIELD);
    OK(mindist_field_init(malloc(bytes), bytes, 2, 0, &field));
    OK(mindist_matrix_size(field, 3, 7, &bytes));
    OK(mindist_matrix_init(malloc(bytes), bytes, field, 3, 7, &checks));
    for (size_t row = 0; row < 3; row++) OK(mindist_matrix_set_row(checks, row, hamming[row], 7));
    OK(mindist_code_size(checks, MINDIST_PARITY_CHECK, NULL, &bytes));
    OK(mindist_code_init(malloc(bytes), bytes, checks, MINDIST_PARITY_CHECK, NULL, &code));
    for (uint32_t method = MINDIST_METHOD_GA; method <= MINDIST_METHOD_PROVE; method++) solve(code, method);
    return 0;
}
