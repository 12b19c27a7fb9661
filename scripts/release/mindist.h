// The declarations of mindist.h as released in commit 5fd6ca7. Never edit or regenerate this file.
#ifndef MINDIST_H
#define MINDIST_H
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
typedef struct mindist_field mindist_field;
typedef struct mindist_matrix mindist_matrix;
typedef struct mindist_code mindist_code;
typedef struct mindist_search mindist_search;
#define MINDIST_GENERATOR 0
#define MINDIST_PARITY_CHECK 1
#define MINDIST_ALIGNMENT 8
#define MINDIST_METHOD_GA 0
#define MINDIST_METHOD_RANDOM 1
#define MINDIST_METHOD_AUTO 2
#define MINDIST_METHOD_WALK 3
#define MINDIST_METHOD_COLLISION 4
#define MINDIST_METHOD_PROVE 5
typedef int32_t mindist_status;
typedef struct {
  uint32_t size;
  uint32_t method;
  uint64_t seed;
  uint64_t evaluations;
  uint64_t generations;
  double crossover;
  double mutation;
  uint32_t population;
  uint32_t parents;
  uint32_t target;
  uint32_t reserved;
} mindist_options;
typedef struct {
  uint32_t lower_bound;
  uint32_t upper_bound;
  uint64_t evaluations;
  uint64_t best_evaluation;
  uint64_t generation;
  uint64_t best_generation;
  double miss_chance_estimate;
} mindist_result;
#define MINDIST_OK 0
#define MINDIST_NULL_POINTER 1
#define MINDIST_SHORT_BUFFER 2
#define MINDIST_MISALIGNED 3
#define MINDIST_BAD_HANDLE 4
#define MINDIST_OVERLAP 5
#define MINDIST_BAD_FIELD 6
#define MINDIST_BAD_MODULUS 7
#define MINDIST_BAD_ELEMENT 8
#define MINDIST_TOO_LARGE 9
#define MINDIST_BAD_SHAPE 10
#define MINDIST_UNKNOWN_VALUE 11
#define MINDIST_BAD_OPTION 12
#define MINDIST_UNSUPPORTED 13
#define MINDIST_MATRIX_IN_USE 14
#define MINDIST_NOT_SUBCODE 15
#define MINDIST_NOT_CODEWORD 16
#define MINDIST_NO_WORD 17
#define MINDIST_UNVERIFIED 18
#ifdef __cplusplus
extern "C" {
#endif // __cplusplus
mindist_status mindist_code_size(const mindist_matrix *matrix,
                                 uint32_t role,
                                 const mindist_matrix *subcode,
                                 size_t *bytes);
mindist_status mindist_code_init(void *buffer,
                                 size_t bytes,
                                 mindist_matrix *matrix,
                                 uint32_t role,
                                 mindist_matrix *subcode,
                                 mindist_code **code);
mindist_status mindist_code_parameters(const mindist_code *code, size_t *length, size_t *dimension);
mindist_status mindist_code_check(const mindist_code *code,
                                  const uint16_t *word,
                                  uint16_t *scratch,
                                  size_t count,
                                  uint32_t *weight);
mindist_status mindist_field_size(size_t *bytes);
mindist_status mindist_field_init(void *buffer,
                                  size_t bytes,
                                  uint32_t order,
                                  uint32_t modulus,
                                  mindist_field **field);
mindist_status mindist_field_modulus(const mindist_field *field, uint32_t *modulus);
mindist_status mindist_field_add(const mindist_field *field, uint16_t a, uint16_t b, uint16_t *sum);
mindist_status mindist_field_sub(const mindist_field *field,
                                 uint16_t a,
                                 uint16_t b,
                                 uint16_t *difference);
mindist_status mindist_field_mul(const mindist_field *field,
                                 uint16_t a,
                                 uint16_t b,
                                 uint16_t *product);
mindist_status mindist_field_div(const mindist_field *field,
                                 uint16_t a,
                                 uint16_t b,
                                 uint16_t *quotient);
mindist_status mindist_matrix_size(const mindist_field *field,
                                   size_t rows,
                                   size_t columns,
                                   size_t *bytes);
mindist_status mindist_matrix_init(void *buffer,
                                   size_t bytes,
                                   const mindist_field *field,
                                   size_t rows,
                                   size_t columns,
                                   mindist_matrix **matrix);
mindist_status mindist_matrix_set_row(mindist_matrix *matrix,
                                      size_t row,
                                      const uint16_t *entries,
                                      size_t count);
mindist_status mindist_matrix_get_row(const mindist_matrix *matrix,
                                      size_t row,
                                      uint16_t *entries,
                                      size_t count);
mindist_status mindist_matrix_rref_size(const mindist_matrix *matrix, size_t *bytes);
mindist_status mindist_matrix_rref(mindist_matrix *matrix,
                                   void *scratch,
                                   size_t bytes,
                                   uint32_t *pivots,
                                   size_t count,
                                   size_t *rank);
size_t mindist_alignment(void);
mindist_status mindist_options_init(mindist_options *options, size_t size);
mindist_status mindist_search_size(const mindist_code *code,
                                   const mindist_options *options,
                                   size_t *bytes);
mindist_status mindist_search_init(void *buffer,
                                   size_t bytes,
                                   const mindist_code *code,
                                   const mindist_options *options,
                                   mindist_search **search);
mindist_status mindist_search_step(mindist_search *search, uint32_t steps, bool *running);
mindist_status mindist_search_result(const mindist_search *search,
                                     mindist_result *result,
                                     size_t size);
mindist_status mindist_search_codeword(mindist_search *search, uint16_t *word, size_t count);
mindist_status mindist_search_permutation(const mindist_search *search,
                                          uint32_t *columns,
                                          size_t count);
mindist_status mindist_search_offer(mindist_search *search, const uint16_t *word, size_t count);
const char *mindist_status_text(mindist_status status);
#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus
#endif  /* MINDIST_H */
