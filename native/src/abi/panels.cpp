#include "panels/panels.hpp"

#include "abi/guard.hpp"
#include "random/philox.hpp"
#include "simd/subnormals.hpp"

using namespace sl;

namespace {

void require_panels(const sl_panels& panels, int64_t rows) {
    require(panels.values != nullptr && panels.count > 0 && panels.count <= INT32_MAX / kLineLanes,
            "There are no panels.");
    require(panels.rows > 0 && panels.rows == rows, "The panels have the wrong number of rows.");
}

void require_range(const sl_panels& panels, int32_t begin, int32_t end) {
    require(0 <= begin && begin <= end && end <= panels.rows, "The range is outside the panels.");
}

}  // namespace

sl_status sl_panels_noise(sl_random random, sl_panels panels) {
    return guard([&] {
        require_panels(panels, panels.rows);
        fill_lines(random, int64_t{panels.rows} * panels.count, panels.values);
    });
}

sl_status sl_panels_gram(const sl_rows* a, sl_scaling scaling, int32_t begin, int32_t end,
                         sl_panels x, sl_panels z) {
    return guard([&] {
        require(checked(a, begin, end).layout != SL_LAYOUT_DENSE, "The matrix must be sparse.");
        require_panels(x, a->columns);
        require_panels(z, a->columns);
        require(x.count == z.count, "The panels differ in number.");
        [[maybe_unused]] const FlushSubnormals flush;
        for (int32_t panel = 0; panel < x.count; ++panel) {
            panel_gram(*a, scaling, begin, end, line_of(x, panel, 0), line_of(z, panel, 0));
        }
    });
}

sl_status sl_panels_inner(sl_panels left, sl_panels right, int32_t begin, int32_t end,
                          sl_block sum) {
    return guard([&] {
        require_panels(left, right.rows);
        require_panels(right, left.rows);
        require_range(left, begin, end);
        require_block(sum, left.count * kLineLanes, right.count * kLineLanes);
        [[maybe_unused]] const FlushSubnormals flush;
        panels_inner(left, right, begin, end, sum);
    });
}

sl_status sl_panels_combine(sl_panels source, sl_panels coefficients, int32_t begin, int32_t end,
                            sl_panels target) {
    return guard([&] {
        require_panels(source, target.rows);
        require_panels(target, source.rows);
        require_panels(coefficients, int64_t{source.count} * kLineLanes);
        require(coefficients.count == target.count, "The panels differ in number.");
        require_range(source, begin, end);
        Buffer<float> scratch(std::size_t{kCombinedRows} * kLineLanes * target.count);
        [[maybe_unused]] const FlushSubnormals flush;
        panels_combine(source, coefficients, begin, end, target,
                       {scratch.data(), kCombinedRows, target.count});
    });
}
