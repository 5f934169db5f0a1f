#include <array>
#include <bit>
#include <cmath>
#include <numbers>

#include "random/philox.hpp"

namespace sl::SL_ISA {

void fill_uniform(sl_random random, int64_t count, double* out) {
    for (int64_t i = 0; i < count; ++i) {
        out[i] = to_uniform(philox(random, i).low);
    }
}

void fill_lines(sl_random random, int64_t count, float* out) {
    for (int64_t i = 0; i < count; ++i) {
        const auto bytes = std::bit_cast<std::array<uint8_t, kLineLanes>>(philox(random, i));
        for (int lane = 0; lane < kLineLanes; ++lane) {
            out[i * kLineLanes + lane] = (static_cast<float>(bytes[lane]) - 127.5F) / 256;
        }
    }
}

// Box-Muller. Using only one of its two numbers keeps each output a function of its own position.
void fill_normal(sl_random random, int64_t count, double* out) {
    for (int64_t i = 0; i < count; ++i) {
        const RandomBits bits = philox(random, i);
        const double radius = std::sqrt(-2 * std::log(1 - to_uniform(bits.low)));
        out[i] = radius * std::cos(2 * std::numbers::pi * to_uniform(bits.high));
    }
}

}  // namespace sl::SL_ISA
