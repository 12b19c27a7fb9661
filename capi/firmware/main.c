// Runs the paper's algorithm on two codes of its Table 1, with no heap, and prints what it took.

#include <mindist.h>

#include "board.h"

// `run` writes these from the matrices in examples/codes/table1/, a digit for each entry.
extern const char qr_223_112[], gf8_30_14[];

static uint64_t memory[32 * 1024 / 8];
static size_t used;
static uint16_t word[223];

#define TRY(call)                                    \
    do {                                             \
        mindist_status status = (call);              \
        if (status != MINDIST_OK) return status;     \
    } while (0)

// A null buffer is refused by the library, which ends the run.
static void *lend(size_t bytes) {
    size_t words = (bytes + 7) / 8;
    if (words > sizeof memory / 8 - used) return NULL;
    used += words;
    return memory + used - words;
}

static void print_number(const char *name, const char *label, uint32_t number) {
    char digits[12] = {[10] = '\n'}, *first = digits + 10;
    do *--first = (char)('0' + number % 10);
    while (number /= 10);
    board_print(name);
    board_print(label);
    board_print(first);
}

static mindist_status build(const char *digits, uint32_t q, size_t n, size_t k, mindist_code **code) {
    mindist_field *field;
    mindist_matrix *matrix;
    size_t bytes;
    TRY(mindist_field_size(&bytes));
    TRY(mindist_field_init(lend(bytes), bytes, q, 0, &field));
    TRY(mindist_matrix_size(field, k, n, &bytes));
    TRY(mindist_matrix_init(lend(bytes), bytes, field, k, n, &matrix));
    for (size_t row = 0; row < k; row++) {
        for (size_t i = 0; i < n; i++) word[i] = (uint16_t)(*digits++ - '0');
        TRY(mindist_matrix_set_row(matrix, row, word, n));
    }
    TRY(mindist_code_size(matrix, MINDIST_GENERATOR, NULL, &bytes));
    return mindist_code_init(lend(bytes), bytes, matrix, MINDIST_GENERATOR, NULL, code);
}

static mindist_status solve(const char *name, const char *digits, uint32_t q, size_t n, size_t k, uint32_t distance) {
    mindist_code *code;
    mindist_search *search;
    mindist_options options;
    mindist_result result;
    size_t bytes;
    uint32_t instructions = 0;

    used = 0;
    board_mark_stack();
    TRY(build(digits, q, n, k, &code));
    TRY(mindist_options_init(&options, sizeof options));
    options.population = 5;
    // A few seeds in a hundred need more than the default of 1,000.
    options.generations = 5000;
    options.target = distance;
    TRY(mindist_search_size(code, &options, &bytes));
    TRY(mindist_search_init(lend(bytes), bytes, code, &options, &search));
    for (bool running = true; running;) {
        uint32_t before = board_instructions();
        TRY(mindist_search_step(search, 50, &running));
        instructions += board_instructions() - before;
    }
    TRY(mindist_search_result(search, &result, sizeof result));
    TRY(mindist_search_codeword(search, word, n));

    print_number(name, " stack ", (uint32_t)board_stack_used());
    print_number(name, " buffers ", (uint32_t)(8 * used));
    print_number(name, " instructions ", instructions / (uint32_t)result.evaluations);
    print_number(name, " weight ", result.upper_bound);
    board_print(name);
    board_print(" word ");
    for (size_t i = 0; i < n; i++) board_print((char[]){(char)('0' + word[i]), 0});
    board_print("\n");
    return result.upper_bound == distance ? MINDIST_OK : MINDIST_NO_WORD;
}

int main(void) {
    mindist_status status = solve("qr_223_112", qr_223_112, 2, 223, 112, 31);
    if (status == MINDIST_OK) status = solve("gf8_30_14", gf8_30_14, 8, 30, 14, 12);
    board_print(mindist_status_text(status));
    board_print("\n");
    return status;
}
