/* The symmetric eigenproblem: all the values, and then only the vectors that are wanted. */
#ifndef SUBLINEAR_INTERNAL_EIGEN_H
#define SUBLINEAR_INTERNAL_EIGEN_H

#include "../core.h"

typedef struct sl_eigen sl_eigen;

/* Reads the finite square matrix `a` on and below its diagonal, and writes its eigenvalues in
 * descending order. */
SL_API sl_status sl_eigen_create(sl_block a, double* values, sl_eigen** eigen);

SL_API void sl_eigen_destroy(sl_eigen* eigen);

/* Sets columns [begin, end) of `vectors` to the eigenvectors of those ranks. */
SL_API sl_status sl_eigen_vectors(const sl_eigen* eigen, int32_t begin, int32_t end,
                                  sl_block vectors);

#endif
