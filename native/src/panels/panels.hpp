#pragma once

#include "simd/dispatch.hpp"
#include "sublinear/internal/panels.h"
#include "support/memory.hpp"

// The products of sublinear/internal/panels.h.
namespace sl {

SL_INLINE float* line_of(const sl_panels& panels, int64_t panel, int64_t row) {
    return panels.values + (panel * panels.rows + row) * kLineLanes;
}

SL_KERNEL(panel_gram, void(const sl_rows& a, sl_scaling scaling, int32_t begin, int32_t end,
                           const float* x, float* z));
SL_KERNEL(panels_inner,
          void(sl_panels left, sl_panels right, int32_t begin, int32_t end, sl_block sum));

/// How many rows are combined at a time. The scratch holds that many of each target panel.
inline constexpr int32_t kCombinedRows = 96;

SL_KERNEL(panels_combine, void(sl_panels source, sl_panels coefficients, int32_t begin, int32_t end,
                               sl_panels target, sl_panels scratch));

}  // namespace sl
