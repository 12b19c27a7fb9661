// m4ri DEGREE ROWS COLUMNS: prints the microseconds and the name of the fastest RREF routine of
// M4RI (degree 1) or M4RIE on random matrices. Each time includes copying the matrix, as ours does.
//
// It is a program of its own, so that those libraries are never linked into mindist.

#include <m4ri/m4ri.h>
#include <m4rie/m4rie.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MATRICES = 16, BINARY_ROUTINES = 11, EXTENSION_ROUTINES = 4 };

static const char *const BINARY_NAMES[] = {"pluq", "hybrid", "m4ri", "m4ri-1", "m4ri-2", "m4ri-3", "m4ri-4", "m4ri-5", "m4ri-6", "m4ri-7", "m4ri-8"};
static const char *const EXTENSION_NAMES[] = {"newton-john", "ple", "hybrid", "naive"};

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e6 + time.tv_nsec / 1e3;
}

static rci_t reduce_binary(mzd_t *copy, const mzd_t *source, int routine) {
    mzd_copy(copy, source);
    if (routine == 0) return mzd_echelonize_pluq(copy, 1);
    return routine == 1 ? mzd_echelonize(copy, 1) : mzd_echelonize_m4ri(copy, 1, routine - 2);
}

static rci_t reduce_extension(mzed_t *copy, const mzed_t *source, int routine) {
    mzed_copy(copy, source);
    if (routine == 0) return mzed_echelonize_newton_john(copy, 1);
    if (routine == 1) return mzed_echelonize_ple(copy, 1);
    return routine == 2 ? mzed_echelonize(copy, 1) : mzed_echelonize_naive(copy, 1);
}

int main(int argc, char **argv) {
    if (argc != 4) return 2;
    int degree = atoi(argv[1]), rows = atoi(argv[2]), columns = atoi(argv[3]), fastest = 0;
    gf2e *field = degree > 1 ? gf2e_init(irreducible_polynomials[degree][1]) : NULL;
    mzd_t *binary[MATRICES + 1];
    mzed_t *extension[MATRICES + 1];
    for (int i = 0; i <= MATRICES; i++) {
        if (field) mzed_randomize(extension[i] = mzed_init(field, rows, columns));
        else mzd_randomize(binary[i] = mzd_init(rows, columns));
    }
    double least = 1e300;
    for (int routine = 0; routine < (field ? EXTENSION_ROUTINES : BINARY_ROUTINES); routine++) {
        double start = now();
        int count = 0;
        do {
            int i = count++ % MATRICES;
            rci_t rank = field ? reduce_extension(extension[MATRICES], extension[i], routine)
                               : reduce_binary(binary[MATRICES], binary[i], routine);
            if (rank != rows) return 1;
        } while (now() - start < 30000);
        double each = (now() - start) / count;
        if (each < least) least = each, fastest = routine;
    }
    printf("%f %s\n", least, (field ? EXTENSION_NAMES : BINARY_NAMES)[fastest]);
    return 0;
}
