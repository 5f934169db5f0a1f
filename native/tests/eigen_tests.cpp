#include <algorithm>

#include "sublinear_internal.h"
#include "support/harness.hpp"
#include "support/matrices.hpp"

using namespace test;

namespace {

/// Checks that a v = v diag(values) for orthonormal v, which is asked for in two parts.
void check_eigen(Dense a) {
    const int32_t n = a.rows;
    Values values(n);
    Dense v(n, n);
    sl_eigen* eigen = nullptr;
    OK(sl_eigen_create(a.block(), values.data(), &eigen));
    const sl_status first = sl_eigen_vectors(eigen, 0, n / 3, v.block());
    const sl_status second = sl_eigen_vectors(eigen, n / 3, n, v.block());
    sl_eigen_destroy(eigen);
    OK(first);
    OK(second);

    CHECK(std::is_sorted(values.rbegin(), values.rend()));
    const Dense image = plus_product(Dense(n, n), a, v);
    const Dense gram = plus_product(Dense(n, n), v.transposed(), v);
    for (int32_t i = 0; i < n; ++i) {
        for (int32_t j = 0; j < n; ++j) {
            CHECK_NEAR(image.at(i, j), v.at(i, j) * values[j], 1e-13 * (1 + values[0]));
            CHECK_NEAR(gram.at(i, j), i == j ? 1 : 0, 1e-13);
        }
    }
}

}  // namespace

TEST(eigenvectors_of_any_size_and_rank_are_orthonormal) {
    Generator random(1);
    for (const int32_t n : {1, 2, 7, 8, 9, 17, 50}) {
        for (const int32_t rank : {0, 2, n}) {
            const Dense factor = Dense(n, rank).randomize(random, 2);
            check_eigen(plus_product(Dense(n, n, 1), factor, factor.transposed()));
        }
    }
}

TEST(the_eigenproblem_refuses_nan) {
    Dense a(3, 3);
    a.at(2, 1) = kNaN;
    Values values(3);
    sl_eigen* eigen = nullptr;
    FAILS(INVALID_ARGUMENT, "not finite", sl_eigen_create(a.block(), values.data(), &eigen));
}
