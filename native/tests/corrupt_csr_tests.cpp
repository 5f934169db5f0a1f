// Corrupt CSR arrays may give wrong results, but no access outside the arrays. Most of these values
// are wild enough to crash an ordinary build; the sanitizers catch the near misses.
#include "sublinear_internal.h"
#include "support/harness.hpp"
#include "support/matrices.hpp"

using namespace test;

namespace {

constexpr int32_t kRows = 6;
constexpr int32_t kColumns = 30;

Csr intact() {
    Generator random(1);
    return Csr::from(Dense(kRows, kColumns).randomize(random));
}

/// The damage is in the last two rows, so the others must still come out right.
void check_products(const sl_rows& view, int32_t width) {
    Generator random(2);
    const Csr good = intact();
    const sl_rows good_view = good.view();
    Dense x = Dense(kColumns, width).randomize(random);
    Dense y(kRows, width);
    Dense z(kColumns, width);
    Dense expected = y;
    OK(sl_multiply(&good_view, 0, kRows, x.block(), expected.block(), 0));
    OK(sl_multiply(&view, 0, kRows, x.block(), y.block(), 0));
    for (int32_t i = 0; i < kRows - 2; ++i) {
        CHECK(y.row(i) == expected.row(i));
    }
    OK(sl_multiply_transposed(&view, 0, kRows, y.block(), z.block()));
    OK(sl_multiply_gram(&view, 0, kRows, x.block(), z.block()));

    std::vector<float> panel(std::size_t{16} * kColumns);
    std::vector<float> sum = panel;
    const Values scales(kColumns);
    OK(sl_panels_gram(&view, {1, nullptr, scales.data()}, 0, kRows, {panel.data(), kColumns, 1},
                      {sum.data(), kColumns, 1}));
}

void check_extraction(const sl_rows& view) {
    Values norms(kRows);
    OK(sl_rows_squared_norms(&view, 0, kRows, norms.data()));

    Indices counts(kColumns);
    OK(sl_rows_count_columns(&view, counts.data()));
    Indices slots;
    std::vector<int64_t> offsets{0};
    for (const int32_t count : counts) {
        slots.push_back(length(slots));
        offsets.push_back(offsets.back() + count);
    }
    Csr transpose = Csr::with_offsets(offsets, kRows);
    OK(sl_rows_take_columns(&view, slots.data(), 0, kColumns, transpose.target()));
    CHECK(transpose.values.size() == copy_of(view).values.size());
}

void check_every_reader(const Csr& corrupt) {
    check_products(corrupt.view(), 1);
    check_products(corrupt.view(), 13);
    check_extraction(corrupt.view());
}

}  // namespace

TEST(corrupt_indices_stay_inside_the_arrays) {
    for (const int32_t index : {-1, kColumns, INT32_MIN, INT32_MAX}) {
        Csr corrupt = intact();
        corrupt.indices.back() = index;
        check_every_reader(corrupt);
    }
}

TEST(corrupt_offsets_stay_inside_the_arrays) {
    const int64_t just_past = length(intact().values) + 1;
    for (const int64_t offset : std::vector<int64_t>{-1, 0, just_past, INT64_MIN, INT64_MAX}) {
        for (const int32_t at : {kRows - 1, kRows}) {
            Csr corrupt = intact();
            corrupt.offsets[at] = offset;
            check_every_reader(corrupt);
        }
    }
}
