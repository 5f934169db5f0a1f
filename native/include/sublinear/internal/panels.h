/* Single-precision products for iterative solvers, on rows [begin, end). A panel is a row-major
 * matrix of 16 columns, so that each of its rows is one cache line. */
#ifndef SUBLINEAR_INTERNAL_PANELS_H
#define SUBLINEAR_INTERNAL_PANELS_H

#include "../core.h"
#include "../random.h"
#include "../rows.h"

/* Panels that follow each other in memory, and stand side by side as a matrix. */
typedef struct sl_panels {
    float* values;
    int32_t rows;
    int32_t count;
} sl_panels;

/* Stands for factor diag(rows) a diag(columns). A null array is all ones. */
typedef struct sl_scaling {
    double factor;
    const double* rows;
    const double* columns;
} sl_scaling;

/* Fills all rows with independent entries in (-1/2, 1/2). A row takes one position. */
SL_API sl_status sl_panels_noise(sl_random random, sl_panels panels);

/* z += b[begin:end]' (b[begin:end] x), where b is the sparse matrix `a`, scaled. */
SL_API sl_status sl_panels_gram(const sl_rows* a, sl_scaling scaling, int32_t begin, int32_t end,
                                sl_panels x, sl_panels z);

/* sum += left[begin:end]' right[begin:end]. Long sums are kept in double precision. */
SL_API sl_status sl_panels_inner(sl_panels left, sl_panels right, int32_t begin, int32_t end,
                                 sl_block sum);

/* target[begin:end] = source[begin:end] coefficients. The target may be part of the source. */
SL_API sl_status sl_panels_combine(sl_panels source, sl_panels coefficients, int32_t begin,
                                   int32_t end, sl_panels target);

#endif
