// The C interface. Every buffer is exactly as long as was asked for, and uninitialised, so that
// valgrind sees any access outside it.

#include <mindist.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int passed, failed;

#define EXPECT(condition) \
    ((condition) ? passed++ : (failed++, fprintf(stderr, "line %d: %s\n", __LINE__, #condition)))
#define OK(call) EXPECT((call) == MINDIST_OK)
#define FAILS(status, call) EXPECT((call) == MINDIST_##status)

static void *lent[512];
static size_t loans;

static void *lend(size_t bytes) { return lent[loans++] = malloc(bytes); }

static mindist_field *new_field(uint32_t order, uint32_t modulus) {
    mindist_field *field = NULL;
    size_t bytes = 0;
    OK(mindist_field_size(&bytes));
    OK(mindist_field_init(lend(bytes), bytes, order, modulus, &field));
    return field;
}

static mindist_matrix *new_matrix(uint32_t order, size_t rows, size_t columns, const uint16_t *entries) {
    mindist_field *field = new_field(order, 0);
    mindist_matrix *matrix = NULL;
    size_t bytes = 0;
    OK(mindist_matrix_size(field, rows, columns, &bytes));
    OK(mindist_matrix_init(lend(bytes), bytes, field, rows, columns, &matrix));
    for (size_t row = 0; row < rows; row++) OK(mindist_matrix_set_row(matrix, row, entries + row * columns, columns));
    return matrix;
}

static mindist_code *new_code(mindist_matrix *matrix, uint32_t role, mindist_matrix *subcode) {
    mindist_code *code = NULL;
    size_t bytes = 0;
    OK(mindist_code_size(matrix, role, subcode, &bytes));
    OK(mindist_code_init(lend(bytes), bytes, matrix, role, subcode, &code));
    return code;
}

static mindist_options options_for(uint32_t method) {
    mindist_options options;
    OK(mindist_options_init(&options, sizeof options));
    options.method = method;
    options.evaluations = 200;
    return options;
}

static mindist_search *new_search(const mindist_code *code, uint32_t method, size_t tables) {
    mindist_options options = options_for(method);
    mindist_search *search = NULL;
    size_t bytes = 0;
    OK(mindist_search_size(code, &options, &bytes));
    OK(mindist_search_init(lend(bytes + tables), bytes + tables, code, &options, &search));
    return search;
}

static const uint16_t HAMMING[] = {1, 0, 1, 0, 1, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 0, 0, 1, 1, 1, 1};
static const uint16_t PAPER[] = {7, 0, 7, 5, 2, 0, 6, 2, 1, 0, 2, 4, 7, 6, 5, 6, 4, 1};
static const uint16_t TETRACODE[] = {1, 0, 1, 1, 0, 1, 1, 2};
static const uint16_t LINE[] = {1, 1, 1, 1, 1, 0, 1, 2, 300, 4};

static void expect_method(const mindist_code *code, uint32_t method, size_t dimension, uint32_t distance) {
    mindist_search *search = new_search(code, method, method % 2 * 40000);
    size_t n = 0, k = 0;
    uint16_t word[8], scratch[8];
    mindist_result result;
    uint32_t weight = 0;
    bool running = true;
    OK(mindist_code_parameters(code, &n, &k));
    EXPECT(k == dimension);
    while (running && mindist_search_step(search, 10, &running) == MINDIST_OK) continue;
    EXPECT(mindist_search_step(search, 0, &running) == MINDIST_OK && !running);
    OK(mindist_search_result(search, &result, sizeof result));
    EXPECT(result.upper_bound == distance && result.lower_bound <= distance && result.evaluations <= 200);
    EXPECT(method != MINDIST_METHOD_PROVE || result.lower_bound == distance);
    EXPECT(mindist_search_codeword(search, word, n) == (distance ? MINDIST_OK : MINDIST_NO_WORD));
    if (distance) OK(mindist_code_check(code, word, scratch, n, &weight));
    EXPECT(weight == distance);
}

static void expect_distance(const mindist_code *code, size_t dimension, uint32_t distance) {
    for (uint32_t method = MINDIST_METHOD_GA; method <= MINDIST_METHOD_PROVE; method++) {
        expect_method(code, method, dimension, distance);
    }
}

static void every_method_finds_the_distance(void) {
    static const uint16_t zero[] = {0, 0, 0};
    mindist_matrix *hamming = new_matrix(2, 3, 7, HAMMING);
    expect_distance(new_code(hamming, MINDIST_PARITY_CHECK, NULL), 4, 3);
    expect_distance(new_code(hamming, MINDIST_GENERATOR, NULL), 3, 4);
    expect_distance(new_code(hamming, MINDIST_PARITY_CHECK, hamming), 1, 3);
    expect_distance(new_code(new_matrix(8, 3, 6, PAPER), MINDIST_GENERATOR, NULL), 3, 3);
    expect_distance(new_code(new_matrix(3, 2, 4, TETRACODE), MINDIST_GENERATOR, NULL), 2, 3);
    expect_distance(new_code(new_matrix(512, 2, 5, LINE), MINDIST_GENERATOR, NULL), 2, 4);
    expect_distance(new_code(new_matrix(307, 2, 5, LINE), MINDIST_GENERATOR, NULL), 2, 4);
    expect_distance(new_code(new_matrix(2, 1, 3, zero), MINDIST_GENERATOR, NULL), 0, 0);
}

static void fields_compute_and_refuse(void) {
    mindist_field *aes = new_field(256, 0x11b), *field = NULL;
    uint64_t buffer[64];
    uint32_t modulus = 0;
    size_t bytes = 0;
    uint16_t x = 0;
    EXPECT(mindist_field_mul(aes, 0x57, 0x83, &x) == MINDIST_OK && x == 0xc1);
    EXPECT(mindist_field_div(aes, 1, 0x53, &x) == MINDIST_OK && x == 0xca);
    EXPECT(mindist_field_add(new_field(9, 0), 5, 4, &x) == MINDIST_OK && x == 6);
    EXPECT(mindist_field_sub(new_field(7, 0), 2, 5, &x) == MINDIST_OK && x == 4);
    EXPECT(mindist_field_modulus(new_field(8, 0), &modulus) == MINDIST_OK && modulus == 11);
    FAILS(BAD_ELEMENT, mindist_field_div(aes, 1, 0, &x));
    FAILS(BAD_ELEMENT, mindist_field_add(aes, 256, 0, &x));
    FAILS(BAD_FIELD, mindist_field_init(buffer, sizeof buffer, 10, 0, &field));
    FAILS(BAD_FIELD, mindist_field_init(buffer, sizeof buffer, 65537, 0, &field));
    FAILS(BAD_MODULUS, mindist_field_init(buffer, sizeof buffer, 8, 9, &field));
    FAILS(NULL_POINTER, mindist_field_init(NULL, sizeof buffer, 8, 0, &field));
    FAILS(NULL_POINTER, mindist_field_init(buffer, sizeof buffer, 8, 0, NULL));
    FAILS(SHORT_BUFFER, mindist_field_init(buffer, 8, 8, 0, &field));
    FAILS(MISALIGNED, mindist_field_init((char *)buffer + 4, sizeof buffer - 4, 8, 0, &field));
    FAILS(TOO_LARGE, mindist_field_init(buffer, SIZE_MAX, 8, 0, &field));
    OK(mindist_field_size(&bytes));
    FAILS(BAD_HANDLE, mindist_field_add(memcpy(buffer, aes, bytes), 1, 1, &x));
    FAILS(OVERLAP, mindist_matrix_size(aes, 1, 1, (size_t *)aes));
    EXPECT(field == NULL && x == 4 && mindist_alignment() == MINDIST_ALIGNMENT);
}

static void matrices_reduce_and_refuse(void) {
    static const uint16_t dependent[] = {0, 2, 1, 0, 1, 2, 1, 1, 1}, second[] = {0, 1, 2}, outside[] = {1, 3, 0};
    mindist_matrix *matrix = new_matrix(3, 3, 3, dependent);
    size_t bytes = 0, rank = 0;
    uint32_t pivots[3];
    uint16_t row[3];
    OK(mindist_matrix_rref_size(matrix, &bytes));
    void *scratch = lend(bytes);
    FAILS(SHORT_BUFFER, mindist_matrix_rref(matrix, scratch, bytes - 1, pivots, 3, &rank));
    FAILS(BAD_SHAPE, mindist_matrix_rref(matrix, scratch, bytes, pivots, 2, &rank));
    OK(mindist_matrix_rref(matrix, scratch, bytes, pivots, 3, &rank));
    FAILS(BAD_ELEMENT, mindist_matrix_set_row(matrix, 1, outside, 3));
    OK(mindist_matrix_get_row(matrix, 1, row, 3));
    EXPECT(rank == 2 && pivots[0] == 0 && pivots[1] == 1 && memcmp(row, second, sizeof row) == 0);
    FAILS(BAD_SHAPE, mindist_matrix_set_row(matrix, 3, second, 3));
    FAILS(BAD_SHAPE, mindist_matrix_get_row(matrix, 0, row, 2));
    FAILS(NULL_POINTER, mindist_matrix_set_row(matrix, 0, NULL, 3));
    FAILS(TOO_LARGE, mindist_matrix_size(new_field(2, 0), SIZE_MAX, SIZE_MAX, &bytes));
    FAILS(BAD_HANDLE, mindist_matrix_size((mindist_field *)matrix, 1, 1, &bytes));
    new_code(matrix, MINDIST_GENERATOR, NULL);
    FAILS(MATRIX_IN_USE, mindist_matrix_set_row(matrix, 0, second, 3));
}

static void codes_and_searches_refuse(void) {
    static const uint16_t single[] = {1, 0, 0, 0, 0, 0, 0};
    static uint64_t buffer[4096];
    mindist_matrix *hamming = new_matrix(2, 3, 7, HAMMING);
    mindist_code *code = new_code(hamming, MINDIST_PARITY_CHECK, NULL), *other = NULL;
    mindist_options options = options_for(99);
    mindist_search *search = NULL;
    uint32_t weight = 0, columns[7];
    uint16_t scratch[7];
    size_t bytes = 0;
    bool running;
    FAILS(UNKNOWN_VALUE, mindist_code_size(hamming, 2, NULL, &bytes));
    FAILS(NOT_SUBCODE, mindist_code_init(buffer, sizeof buffer, hamming, MINDIST_PARITY_CHECK, new_matrix(2, 1, 7, single), &other));
    FAILS(OVERLAP, mindist_code_init(hamming, 4096, hamming, MINDIST_GENERATOR, NULL, &other));
    FAILS(NOT_CODEWORD, mindist_code_check(code, single, scratch, 7, &weight));
    FAILS(OVERLAP, mindist_code_check(code, scratch, scratch, 7, &weight));
    FAILS(UNKNOWN_VALUE, mindist_search_size(code, &options, &bytes));
    options = options_for(MINDIST_METHOD_GA);
    FAILS(SHORT_BUFFER, mindist_search_init(buffer, 100, code, &options, &search));
    options.crossover = 1.5;
    FAILS(BAD_OPTION, mindist_search_init(buffer, sizeof buffer, code, &options, &search));
    options.size = 8;
    FAILS(BAD_OPTION, mindist_search_size(code, &options, &bytes));
    FAILS(NULL_POINTER, mindist_search_step(NULL, 1, &running));
    EXPECT(search == NULL && other == NULL && weight == 0);

    search = new_search(code, MINDIST_METHOD_GA, 0);
    FAILS(NO_WORD, mindist_search_permutation(search, columns, 7));
    FAILS(UNSUPPORTED, mindist_search_offer(search, single, 7));
    OK(mindist_search_step(search, 1, &running));
    OK(mindist_search_permutation(search, columns, 7));
    for (int i = 0; i < 7; i++) weight |= 1u << columns[i];
    EXPECT(running && weight == 127);
    FAILS(NOT_CODEWORD, mindist_search_offer(new_search(code, MINDIST_METHOD_PROVE, 0), single, 7));
}

// The cyclic Hamming code: the shifts of 1011100, and the shift as a permutation.
static const uint32_t STARTS[] = {0, 4, 8, 12, 16, 20, 24, 28};
static const uint32_t SHIFTS[] = {0, 2, 3, 4, 1, 3, 4, 5, 2, 4, 5, 6, 0, 3, 5, 6, 0, 1, 4, 6, 0, 1, 2, 5, 1, 2, 3, 6};
static const uint32_t ROTATION[] = {1, 2, 3, 4, 5, 6, 0};
static const mindist_rows CYCLIC = {7, STARTS, SHIFTS, NULL};

static mindist_sparse sparse_for(size_t length, const mindist_rows *checks) {
    mindist_sparse sparse = {sizeof sparse, length, checks, NULL, NULL, NULL, 0};
    return sparse;
}

static int retries;

// Starts from the least size, and lends exactly what each try asks for.
static mindist_status try_sparse(uint32_t order, const mindist_sparse *sparse, mindist_code **code) {
    mindist_field *field = new_field(order, 0);
    size_t bytes = 0, needed = 0;
    mindist_status status = mindist_sparse_code_size(field, sparse, &bytes);
    if (status != MINDIST_OK) return status;
    for (retries = 0; retries < 20; retries++, bytes = needed) {
        status = mindist_sparse_code_init(lend(bytes), bytes, field, sparse, &needed, code);
        if (status != MINDIST_SHORT_BUFFER) break;
        EXPECT(needed > bytes);
    }
    return status;
}

static void expect_sparse_distance(uint32_t order, const mindist_sparse *sparse, size_t dimension, uint32_t distance) {
    mindist_code *code = NULL;
    size_t bytes = 0;
    OK(try_sparse(order, sparse, &code));
    for (uint32_t method = MINDIST_METHOD_GA; method <= MINDIST_METHOD_IMPULSE; method++) {
        mindist_options options = options_for(method);
        bool is_dense_only = method <= MINDIST_METHOD_RANDOM || method == MINDIST_METHOD_COLLISION;
        if (is_dense_only || (order != 2 && method >= MINDIST_METHOD_BEAM)) {
            FAILS(UNSUPPORTED, mindist_search_size(code, &options, &bytes));
        } else {
            expect_method(code, method, dimension, distance);
        }
    }
}

static void sparse_codes_have_their_distance(void) {
    static const uint32_t starts[] = {0, 3, 6}, indices[] = {0, 2, 3, 1, 2, 3}, values[] = {1, 1, 1, 1, 1, 2};
    static const uint32_t one_row[] = {0, 7};
    static const uint32_t all[] = {0, 1, 2, 3, 4, 5, 6};
    const mindist_rows tetracode = {2, starts, indices, values}, parity = {1, one_row, all, NULL};
    mindist_sparse sparse = sparse_for(4, &tetracode);
    expect_sparse_distance(3, &sparse, 2, 3);
    sparse = sparse_for(7, &CYCLIC);
    expect_sparse_distance(2, &sparse, 4, 3);
    sparse.symmetries = ROTATION;
    sparse.symmetry_count = 1;
    expect_sparse_distance(2, &sparse, 4, 3);
    sparse.subcode = &CYCLIC;
    expect_sparse_distance(2, &sparse, 1, 3);
    sparse.subcode = NULL;
    sparse.observables = &parity;
    expect_sparse_distance(2, &sparse, 1, 3);
    sparse.observables = &CYCLIC;
    expect_sparse_distance(2, &sparse, 0, 0);
}

// Rows that are half full have no triangular form, which only set-up can tell.
static void a_sparse_code_states_a_greater_need_and_keeps_its_own_rows(void) {
    enum { ROWS = 150, LENGTH = 300 };
    uint32_t starts[ROWS + 1] = {0}, *indices = malloc(ROWS * LENGTH * sizeof *indices), entries = 0;
    const mindist_rows checks = {ROWS, starts, indices, NULL};
    const mindist_sparse sparse = sparse_for(LENGTH, &checks);
    mindist_code *code = NULL;
    uint16_t word[LENGTH];
    uint64_t random = 1;
    for (size_t row = 0; row < ROWS; starts[++row] = entries) {
        for (uint32_t column = 0; column < LENGTH; column++) {
            random = random * 6364136223846793005u + 1;
            if (random >> 63) indices[entries++] = column;
        }
    }
    OK(try_sparse(2, &sparse, &code));
    EXPECT(retries > 0);
    memset(indices, 0xff, entries * sizeof *indices);
    free(indices);
    OK(mindist_search_codeword(new_search(code, MINDIST_METHOD_WALK, 0), word, LENGTH));
}

static void sparse_codes_refuse(void) {
    static const uint32_t pair[] = {0, 2}, falling[] = {2, 1}, swap[] = {1, 0, 2, 3, 4, 5, 6};
    static uint64_t buffer[512];
    mindist_rows rows = {1, pair, falling, NULL};
    mindist_sparse sparse = sparse_for(7, &rows);
    mindist_options options = options_for(MINDIST_METHOD_BEAM);
    mindist_field *field = new_field(2, 0);
    mindist_code *code = NULL;
    size_t least = 0, needed = 0;
    FAILS(UNORDERED, try_sparse(2, &sparse, &code));
    rows.indices = NULL;
    FAILS(NULL_POINTER, try_sparse(2, &sparse, &code));
    rows.indices = rows.values = pair;
    FAILS(BAD_ELEMENT, try_sparse(3, &sparse, &code));
    rows.values = falling;
    FAILS(BAD_ELEMENT, try_sparse(2, &sparse, &code));
    rows.values = NULL;
    sparse.length = 2;
    FAILS(BAD_SHAPE, try_sparse(2, &sparse, &code));
    sparse.length = SIZE_MAX;
    FAILS(TOO_LARGE, try_sparse(2, &sparse, &code));

    sparse = sparse_for(7, &CYCLIC);
    sparse.subcode = &rows;
    FAILS(NOT_SUBCODE, try_sparse(2, &sparse, &code));
    sparse.observables = &rows;
    FAILS(BAD_OPTION, try_sparse(2, &sparse, &code));
    sparse = sparse_for(7, &CYCLIC);
    OK(mindist_sparse_code_size(field, &sparse, &least));
    FAILS(SHORT_BUFFER, mindist_sparse_code_init(buffer, 8, field, &sparse, &needed, &code));
    EXPECT(needed == least);
    sparse.symmetries = swap;
    sparse.symmetry_count = 1;
    FAILS(NOT_SYMMETRY, try_sparse(2, &sparse, &code));
    sparse.symmetries = (const uint32_t *)buffer;
    FAILS(OVERLAP, mindist_sparse_code_init(buffer, sizeof buffer, field, &sparse, &needed, &code));
    sparse.size = 8;
    FAILS(BAD_OPTION, try_sparse(2, &sparse, &code));
    EXPECT(code == NULL);

    code = new_code(new_matrix(2, 3, 7, HAMMING), MINDIST_PARITY_CHECK, NULL);
    FAILS(UNSUPPORTED, mindist_search_size(code, &options, &least));
}

int main(void) {
    every_method_finds_the_distance();
    fields_compute_and_refuse();
    matrices_reduce_and_refuse();
    codes_and_searches_refuse();
    sparse_codes_have_their_distance();
    a_sparse_code_states_a_greater_need_and_keeps_its_own_rows();
    sparse_codes_refuse();
    for (mindist_status status = MINDIST_OK; status <= MINDIST_NOT_SYMMETRY; status++) {
        EXPECT(strcmp(mindist_status_text(status), mindist_status_text(-1)) != 0);
    }
    while (loans) free(lent[--loans]);
    printf("%d passed, %d failed\n", passed, failed);
    return failed != 0;
}
