#include <numeric>

#include "sublinear_internal.h"
#include "support/harness.hpp"
#include "support/matrices.hpp"

using namespace test;

namespace {

constexpr int32_t kWidth = 16;

/// A matrix of whole panels, in single precision.
struct Panels {
    explicit Panels(const Dense& dense)
        : rows(dense.rows), columns(dense.columns), values(dense.values.size()) {
        for (int32_t i = 0; i < rows; ++i) {
            for (int32_t j = 0; j < columns; ++j) {
                values[(j / kWidth * rows + i) * kWidth + j % kWidth] =
                    static_cast<float>(dense.at(i, j));
            }
        }
    }

    sl_panels view() { return {values.data(), rows, columns / kWidth}; }

    int32_t rows;
    int32_t columns;
    std::vector<float> values;
};

Dense rows_of(const Dense& a, int32_t begin, int32_t end) {
    return without_rows(without_rows(a, 0, begin), end, a.rows);
}

}  // namespace

TEST(inner_products_of_panels_are_exact) {
    Generator random(1);
    const Dense left = Dense(401, 3 * kWidth).randomize(random);
    const Dense right = Dense(401, 2 * kWidth).randomize(random);
    Dense sum = Dense(left.columns, right.columns, 3).randomize(random);
    const Dense expected = plus_product(sum, rows_of(left, 2, 401).transposed(), right);
    OK(sl_panels_inner(Panels(left).view(), Panels(right).view(), 2, 401, sum.block()));
    CHECK(sum == expected);
    FAILS(INVALID_ARGUMENT, "range",
          sl_panels_inner(Panels(left).view(), Panels(right).view(), 2, 402, sum.block()));
}

TEST(panels_combine_in_place) {
    Generator random(2);
    const Dense source = Dense(203, 3 * kWidth).randomize(random);
    const Dense coefficients = Dense(source.columns, 2 * kWidth).randomize(random);
    const Dense product = plus_product(Dense(203, coefficients.columns), source, coefficients);
    Dense expected = source;
    for (int32_t i = 3; i < source.rows; ++i) {
        for (int32_t j = 0; j < product.columns; ++j) {
            expected.at(i, j) = product.at(i, j);
        }
    }
    Panels actual(source);
    OK(sl_panels_combine(actual.view(), Panels(coefficients).view(), 3, 203,
                         {actual.values.data(), 203, 2}));
    CHECK(actual.values == Panels(expected).values);
}

TEST(the_gram_product_of_panels_scales_rows_and_columns) {
    Generator random(3);
    const Dense a = Dense(60, 37).randomize(random, 4);
    const Dense x = Dense(a.columns, 2 * kWidth).randomize(random);
    const Dense z = Dense(a.columns, 2 * kWidth).randomize(random);
    const Values rows = Dense(1, a.rows).randomize(random).values;
    const Values columns = Dense(1, a.columns).randomize(random).values;
    const Csr csr = Csr::from(a);
    const sl_rows view = csr.view();
    for (const bool scaled : {false, true}) {
        Dense b = rows_of(a, 1, a.rows);
        for (int32_t i = 0; i < a.rows; ++i) {
            for (int32_t j = 0; j < a.columns; ++j) {
                b.at(i, j) *= scaled ? 0.5 * rows[i] * columns[j] : 0.5;
            }
        }
        const Dense image = plus_product(Dense(a.rows, x.columns), b, x);
        Panels actual(z);
        OK(sl_panels_gram(&view,
                          {0.5, scaled ? rows.data() : nullptr, scaled ? columns.data() : nullptr},
                          1, a.rows, Panels(x).view(), actual.view()));
        CHECK(actual.values == Panels(plus_product(z, b.transposed(), image)).values);
    }
}

TEST(panel_noise_has_the_moments_of_a_uniform_number) {
    Panels noise(Dense(2000, 2 * kWidth));
    OK(sl_panels_noise({1, 0, 0}, noise.view()));
    const std::vector<float>& x = noise.values;
    const auto count = static_cast<double>(x.size());

    // Both bounds are five standard errors.
    CHECK_NEAR(std::accumulate(x.begin(), x.end(), 0.0) / count, 0, 0.0057);
    CHECK_NEAR(std::inner_product(x.begin(), x.end(), x.begin(), 0.0) / count, 1.0 / 12, 0.0015);
}
