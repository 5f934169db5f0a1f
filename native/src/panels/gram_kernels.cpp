#include "panels/panels.hpp"
#include "simd/line.hpp"
#include "sparse/row_view.hpp"

namespace sl::SL_ISA {
namespace {

/// How many entries ahead a panel's rows are fetched.
constexpr int64_t kAhead = 48;

/// Calls visit(offset, value) on each entry of a row, having asked for the line of `panel` that a
/// later entry needs. The value is scaled in double precision, since it may not fit a float before.
template <bool ScalesColumns, class Visit>
SL_INLINE void walk(const SparseRow& row, double scale, const double* columns, const float* panel,
                    const Visit& visit) {
    const auto at = [&](int64_t p) {
        const int64_t column = row.column(p);
        const double value = scale * row.values[p];
        visit(column * kLineLanes,
              splat(static_cast<float>(ScalesColumns ? value * columns[column] : value)));
    };
    const int64_t fetching = std::min(row.size, row.readable - kAhead);
    int64_t p = 0;
    for (; p < fetching; ++p) {
        prefetch_row(panel, row.indices[p + kAhead], kLineLanes);
        at(p);
    }
    for (; p < row.size; ++p) {
        at(p);
    }
}

template <bool ScalesColumns>
void gram(const sl_rows a, sl_scaling scaling, int32_t begin, int32_t end, const float* x,
          float* z) {
    for (int32_t i = begin; i < end; ++i) {
        const SparseRow row = sparse_row(a, i);
        const double scale = scaling.factor * (scaling.rows == nullptr ? 1 : scaling.rows[i]);

        // Two sums take turns, so that an entry does not wait for the one before.
        Line sum = splat(0);
        Line other = splat(0);
        walk<ScalesColumns>(row, scale, scaling.columns, x, [&](int64_t offset, Line value) {
            const Line next = fma(value, load(x + offset), sum);
            sum = other;
            other = next;
        });
        const Line y = sum + other;
        walk<ScalesColumns>(row, scale, scaling.columns, z, [&](int64_t offset, Line value) {
            store(z + offset, fma(value, y, load(z + offset)));
        });
    }
}

}  // namespace

void panel_gram(const sl_rows& a, sl_scaling scaling, int32_t begin, int32_t end, const float* x,
                float* z) {
    (scaling.columns == nullptr ? gram<false> : gram<true>)(a, scaling, begin, end, x, z);
}

}  // namespace sl::SL_ISA
