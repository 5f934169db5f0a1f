#include <cstring>

#include "dense/products.hpp"
#include "panels/panels.hpp"
#include "simd/line.hpp"
#include "simd/panel.hpp"

namespace sl::SL_ISA {
namespace {

/// This many rows of two panels fit the first-level cache, and their sum loses little in a float.
constexpr int32_t kInnerRows = 192;

/// A tile of an inner product has a divisor of 16 rows, and one of a combination a divisor of 96.
constexpr int kInnerTile = kAccumulators >= 16 ? 16 : kAccumulators >= 4 ? 4 : 2;
constexpr int kCombinedTile = std::min(12, kAccumulators);

/// sum += left' right, for `rows` rows of two panels. Meanwhile it fetches as many from `next`.
void inner(const float* left, const float* right, int64_t rows, const float* next, double* sum,
           int64_t stride) {
    std::array<float, std::size_t{kLineLanes} * kLineLanes> product;
    for (int64_t first = 0; first < kLineLanes; first += kInnerTile) {
        std::array<Line, kInnerTile> tile;
        unroll<kInnerTile>([&](int i) { tile[i] = splat(0); });
        for (int64_t r = 0; r < rows; ++r) {
            prefetch(next + first * rows + r * kInnerTile);
            const Line line = load(right + r * kLineLanes);
            const float* factors = left + r * kLineLanes + first;
            unroll<kInnerTile>([&](int i) { tile[i] = fma(splat(factors[i]), line, tile[i]); });
        }
        unroll<kInnerTile>([&](int i) { store(&product[(first + i) * kLineLanes], tile[i]); });
    }
    for (int64_t i = 0; i < kLineLanes; ++i) {
        for (int64_t j = 0; j < kLineLanes; ++j) {
            sum[i * stride + j] += product[i * kLineLanes + j];
        }
    }
}

/// sum += source coefficients, for Rows rows of one panel and a square of coefficients.
template <int Rows>
SL_INLINE void combine_tile(const float* source, const float* coefficients, float* sum) {
    std::array<Line, Rows> tile;
    unroll<Rows>([&](int64_t i) { tile[i] = load(sum + i * kLineLanes); });
    for (int64_t p = 0; p < kLineLanes; ++p) {
        const Line line = load(coefficients + p * kLineLanes);
        unroll<Rows>(
            [&](int64_t i) { tile[i] = fma(splat(source[i * kLineLanes + p]), line, tile[i]); });
    }
    unroll<Rows>([&](int64_t i) { store(sum + i * kLineLanes, tile[i]); });
}

/// The same for any number of rows. Meanwhile it fetches as many from `next`.
void combine(const float* source, const float* coefficients, int64_t rows, const float* next,
             float* sum) {
    int64_t at = 0;
    const auto cover = [&]<int Rows>() {
        for (; at / kLineLanes + Rows <= rows; at += int64_t{Rows} * kLineLanes) {
            unroll<Rows>([&](int64_t i) { prefetch(next + at + i * kLineLanes); });
            combine_tile<Rows>(source + at, coefficients, sum + at);
        }
    };
    cover.template operator()<kCombinedTile>();
    cover.template operator()<1>();
}

/// Where a walk that takes `rows` rows of each panel in turn goes after this panel.
const float* after(const sl_panels& panels, int32_t panel, int32_t row, int32_t rows) {
    return panel + 1 < panels.count ? line_of(panels, panel + 1, row)
                                    : line_of(panels, 0, std::min(row + rows, panels.rows - rows));
}

}  // namespace

void panels_inner(sl_panels left, sl_panels right, int32_t begin, int32_t end, sl_block sum) {
    for (int32_t row = begin, rows = 0; row < end; row += rows) {
        rows = std::min(kInnerRows, end - row);
        for (int32_t i = 0; i < left.count; ++i) {
            for (int64_t j = 0; j < right.count; ++j) {
                inner(line_of(left, i, row), line_of(right, j, row), rows,
                      after(left, i, row, rows),
                      row_of(sum, int64_t{i} * kLineLanes) + j * kLineLanes, sum.stride);
            }
        }
    }
}

void panels_combine(sl_panels source, sl_panels coefficients, int32_t begin, int32_t end,
                    sl_panels target, sl_panels scratch) {
    for (int32_t row = begin, rows = 0; row < end; row += rows) {
        rows = std::min(kCombinedRows, end - row);
        std::memset(scratch.values, 0, kCacheLine * scratch.rows * scratch.count);
        for (int32_t i = 0; i < source.count; ++i) {
            for (int32_t j = 0; j < target.count; ++j) {
                combine(line_of(source, i, row), line_of(coefficients, j, int64_t{i} * kLineLanes),
                        rows, after(source, i, row, rows), line_of(scratch, j, 0));
            }
        }
        for (int32_t j = 0; j < target.count; ++j) {
            std::memcpy(line_of(target, j, row), line_of(scratch, j, 0), kCacheLine * rows);
        }
    }
}

}  // namespace sl::SL_ISA
