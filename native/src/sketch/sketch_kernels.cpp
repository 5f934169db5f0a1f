#include <array>
#include <cmath>

#include "dense/products.hpp"
#include "random/philox.hpp"
#include "simd/vec.hpp"
#include "sketch/sketch.hpp"
#include "sparse/row_view.hpp"

namespace sl::SL_ISA {
namespace {

/// How many numbers ahead a dense input is fetched. The hardware's own fetching stops at each page.
constexpr int64_t kNumbersAhead = 640;
constexpr int64_t kBatch = 64;

/// y += scale * x, while fetching as much of `later`.
SL_INLINE void add_row(double scale, const double* x, double* y, int32_t count,
                       const double* later) {
    const Vec factor = broadcast(scale);
    int64_t j = 0;
    for (; j + kLanes <= count; j += kLanes) {
        prefetch_once(later + j);
        store(y + j, fma(factor, load(x + j), load(y + j)));
    }
    if (const auto lanes = static_cast<int>(count - j); lanes > 0) {
        prefetch_once(later + j);
        store_first(y + j, fma(factor, load_first(x + j, lanes), load_first(y + j, lanes)), lanes);
    }
}

void scatter_dense(const sl_rows& left, int32_t left_begin, sl_block right, sl_block z) {
    const int64_t rows_ahead = 1 + kNumbersAhead / right.columns;
    for (int32_t t = 0; t < right.rows; ++t) {
        const SparseRow weights = sparse_row(left, left_begin + t);
        const double* later = row_of(right, std::min<int64_t>(t + rows_ahead, right.rows - 1));
        for (int64_t p = 0; p < weights.size; ++p) {
            add_row(weights.values[p], row_of(right, t), row_of(z, weights.column(p)), z.columns,
                    later);
        }
    }
}

}  // namespace

void fill_signs(sl_random random, int32_t rows, int32_t nonzeros, const int32_t* chosen,
                int32_t count, int32_t* positions, double* values) {
    const double size = 1 / std::sqrt(nonzeros);
    std::array<uint64_t, kBatch> bits{};
    for (int64_t band = 0; band < nonzeros; ++band) {
        const auto top = static_cast<uint64_t>(band * rows / nonzeros);
        const auto height = static_cast<uint64_t>((band + 1) * rows / nonzeros) - top;
        for (int64_t first = 0; first < count; first += kBatch) {
            // The generator has a loop to itself, which the compiler can vectorize.
            const int64_t length = std::min(kBatch, count - first);
            for (int64_t t = 0; t < length; ++t) {
                bits[t] = philox(random, int64_t{chosen[first + t]} * nonzeros + band).low;
            }
            for (int64_t t = 0; t < length; ++t) {
                const int64_t place = (first + t) * nonzeros + band;
                positions[place] = static_cast<int32_t>(top + (((bits[t] >> 32U) * height) >> 32U));
                values[place] = size * (1 - 2 * static_cast<int32_t>(bits[t] & 1U));
            }
        }
    }
}

void scatter_rows(const sl_rows& left, int32_t left_begin, const sl_rows& right,
                  int32_t right_begin, int32_t count, sl_block z) {
    if (right.layout != SL_LAYOUT_DENSE) {
        for (int32_t t = 0; t < count; ++t) {
            const SparseRow row = sparse_row(right, right_begin + t);
            for_each_entry(left, left_begin + t,
                           [&](int32_t i, double weight) { row.add_to(row_of(z, i), weight); });
        }
        return;
    }
    const sl_block rows = dense_rows(right, right_begin, right_begin + count);
    if (left.layout == SL_LAYOUT_DENSE) {
        dense_multiply_transposed(dense_rows(left, left_begin, left_begin + count), rows, z);
    } else {
        scatter_dense(left, left_begin, rows, z);
    }
}

}  // namespace sl::SL_ISA
