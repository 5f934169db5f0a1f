#include "dense/products.hpp"
#include "dense/vector.hpp"
#include "simd/panel.hpp"

namespace sl::SL_ISA {
namespace {

constexpr int kTileWidth = std::max(1, kAccumulators / 6);
constexpr int32_t kDepth = 128;  // A packed panel of this many rows fits the first-level cache.
constexpr int32_t kChunk = 192;  // This many rows of the left factor, kDepth long, fit the second.

/// The left factor, transposed or not: entry (i, p) is values[i * down + p * across].
struct Left {
    const double* values;
    int64_t down;
    int64_t across;
    /// How far ahead to fetch, if the hardware would not: it follows rows, but not columns.
    int64_t later;

    [[nodiscard]] Left from(int64_t i, int64_t p) const {
        return {values + i * down + p * across, down, across, later};
    }

    static Left of(sl_block a) { return {a.values, a.stride, 1, 0}; }
    static Left transposed(sl_block a) { return {a.values, 1, a.stride, kDepth * a.stride}; }
};

/// Computes Rows rows of one panel of the result, all in registers.
template <int Rows, int Width>
void tile(Left a, const Panel<Width>* packed, int32_t depth, double* c, int64_t stride, int tail,
          bool accumulate) {
    std::array<Panel<Width>, Rows> sums;
    unroll<Rows>([&](int i) {
        sums[i] = accumulate ? Panel<Width>::read(c + i * stride, tail) : Panel<Width>::zero();
    });
    for (int32_t p = 0; p < depth; ++p) {
        if (a.later != 0) {
            prefetch(a.from(0, p).values + a.later);
        }
        unroll<Rows>([&](int i) { sums[i].add(a.values[i * a.down + p * a.across], packed[p]); });
    }
    unroll<Rows>([&](int i) { sums[i].write(c + i * stride, tail); });
}

/// c = a b, or c += a b, where b has at most kDepth rows. If `upper` is set, each panel of c stops
/// once it has passed the diagonal.
void multiply_shallow(Left a, sl_block b, sl_block c, bool accumulate, bool upper = false) {
    for_each_panel<kTileWidth>(b.columns, [&]<int Width>(int32_t first, int tail) {
        constexpr int kRows = std::min(8, kAccumulators / Width);
        std::array<Panel<Width>, kDepth> packed;
        for (int32_t p = 0; p < b.rows; ++p) {
            packed[p] = Panel<Width>::read(row_of(b, p) + first, tail);
        }
        const int32_t rows = upper ? std::min(c.rows, first + Width * kLanes) : c.rows;
        int32_t i = 0;
        const auto cover = [&]<int Rows>() {
            for (; rows - i >= Rows; i += Rows) {
                tile<Rows>(a.from(i, 0), packed.data(), b.rows, row_of(c, i) + first, c.stride,
                           tail, accumulate);
            }
        };
        cover.template operator()<kRows>();
        cover.template operator()<2>();
        cover.template operator()<1>();
    });
}

bool is_vector(const sl_block& block) { return block.columns == 1 && block.stride == 1; }

}  // namespace

void dense_multiply(sl_block a, sl_block x, sl_block y, bool accumulate) {
    if (is_vector(x)) {
        for (int32_t i = 0; i < a.rows; ++i) {
            *row_of(y, i) =
                dot(row_of(a, i), x.values, a.columns) + (accumulate ? *row_of(y, i) : 0.0);
        }
        return;
    }
    const Left left = Left::of(a);
    for (int32_t i = 0, rows = 0; i < a.rows; i += rows) {
        rows = std::min(kChunk, a.rows - i);
        for (int32_t p = 0, depth = 0; p < a.columns; p += depth) {
            depth = std::min(kDepth, a.columns - p);
            multiply_shallow(left.from(i, p), slice_rows(x, p, p + depth),
                             slice_rows(y, i, i + rows), accumulate || p > 0);
        }
    }
}

void dense_multiply_transposed(sl_block a, sl_block y, sl_block z) {
    if (is_vector(z)) {
        for (int32_t p = 0; p < a.rows; ++p) {
            add_scaled(*row_of(y, p), row_of(a, p), z.values, a.columns);
        }
        return;
    }
    const Left left = Left::transposed(a);
    for (int32_t p = 0, depth = 0; p < a.rows; p += depth) {
        depth = std::min(kDepth, a.rows - p);
        for (int32_t i = 0, rows = 0; i < a.columns; i += rows) {
            rows = std::min(kChunk, a.columns - i);
            multiply_shallow(left.from(i, p), slice_rows(y, p, p + depth),
                             slice_rows(z, i, i + rows), true);
        }
    }
}

void dense_gram_upper(sl_block a, sl_block z) {
    const Left left = Left::transposed(a);
    for (int32_t p = 0, depth = 0; p < a.rows; p += depth) {
        depth = std::min(kDepth, a.rows - p);
        for (int32_t i = 0, rows = 0; i < a.columns; i += rows) {
            rows = std::min(kChunk, a.columns - i);
            const sl_block right{row_of(a, p) + i, a.stride, depth, a.columns - i};
            const sl_block band{row_of(z, i) + i, z.stride, rows, a.columns - i};
            multiply_shallow(left.from(i, p), right, band, true, true);
        }
    }
}

}  // namespace sl::SL_ISA
