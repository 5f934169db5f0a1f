#pragma once

#include <algorithm>
#include <array>
#include <utility>

#include "simd/vec.hpp"

namespace sl::SL_ISA {

/// Calls body(0), ..., body(Count - 1) with no loop, so that arrays they index stay in registers.
template <int Count, class Body>
SL_INLINE void unroll(const Body& body) {
    if constexpr (Count > 0) {
        unroll<Count - 1>(body);
        body(Count - 1);
    }
}

/// Part of one row of a block, held in registers: Width Vecs, of which the last adds `tail` lanes.
/// It overlaps the one before, if there is one, since a mask would slow down every load.
template <int Width>
struct Panel {
    std::array<Vec, Width> part;

    static constexpr int64_t last(int tail) { return int64_t{Width - 2} * kLanes + tail; }

    SL_INLINE static Panel zero() {
        Panel panel;
        unroll<Width>([&](int w) { panel.part[w] = broadcast(0); });
        return panel;
    }

    SL_INLINE static Panel read(const double* p, int tail) {
        Panel panel;
        unroll<Width - 1>([&](int w) { panel.part[w] = load(p + int64_t{w} * kLanes); });
        panel.part[Width - 1] = Width > 1 ? load(p + last(tail)) : load_first(p, tail);
        return panel;
    }

    SL_INLINE static void fetch(const double* rows, int32_t index, int64_t stride) {
        unroll<Width>([&](int w) { prefetch_row(rows + int64_t{w} * kLanes, index, stride); });
    }

    SL_INLINE void write(double* p, int tail) const {
        unroll<Width - 1>([&](int w) { store(p + int64_t{w} * kLanes, part[w]); });
        if constexpr (Width > 1) {
            store(p + last(tail), part[Width - 1]);
        } else {
            store_first(p, part[0], tail);
        }
    }

    [[nodiscard]] SL_INLINE Panel times(double scale) const {
        Panel product;
        unroll<Width>([&](int w) { product.part[w] = broadcast(scale) * part[w]; });
        return product;
    }

    /// this += scale * other.
    SL_INLINE void add(double scale, const Panel& other) {
        const Vec factor = broadcast(scale);
        unroll<Width>([&](int w) { part[w] = fma(factor, other.part[w], part[w]); });
    }
};

/// Cuts `columns` into panels of at most MaxWidth Vecs, and calls body<Width>(first, tail) on each.
template <int MaxWidth, class Body>
void for_each_panel(int32_t columns, const Body& body, int32_t first = 0) {
    constexpr int kFull = MaxWidth * kLanes;
    while (columns - first > kFull - kLanes) {
        const int width = std::min(kFull, columns - first);
        body.template operator()<MaxWidth>(first, width - (kFull - kLanes));
        first += width;
    }
    if constexpr (MaxWidth > 1) {
        for_each_panel<MaxWidth - 1>(columns, body, first);
    }
}

}  // namespace sl::SL_ISA
