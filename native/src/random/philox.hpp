#pragma once

#include <cstdint>

#include "simd/dispatch.hpp"
#include "sublinear/random.h"
#include "support/memory.hpp"

namespace sl {

struct RandomBits {
    uint64_t low;
    uint64_t high;
};

/// Philox4x32-10 (Salmon and others, 2011): the 128 bits at random.position + offset.
SL_INLINE RandomBits philox(const sl_random& random, uint64_t offset) {
    const uint64_t position = random.position + offset;
    auto c0 = static_cast<uint32_t>(position);
    auto c1 = static_cast<uint32_t>(position >> 32U);
    auto c2 = static_cast<uint32_t>(random.stream);
    auto c3 = static_cast<uint32_t>(random.stream >> 32U);
    auto k0 = static_cast<uint32_t>(random.seed);
    auto k1 = static_cast<uint32_t>(random.seed >> 32U);
    for (int round = 0; round < 10; ++round) {
        const uint64_t p0 = uint64_t{0xD2511F53} * c0;
        const uint64_t p1 = uint64_t{0xCD9E8D57} * c2;
        c0 = static_cast<uint32_t>(p1 >> 32U) ^ c1 ^ k0;
        c1 = static_cast<uint32_t>(p1);
        c2 = static_cast<uint32_t>(p0 >> 32U) ^ c3 ^ k1;
        c3 = static_cast<uint32_t>(p0);
        k0 += 0x9E3779B9;
        k1 += 0xBB67AE85;
    }
    return {c0 | (uint64_t{c1} << 32U), c2 | (uint64_t{c3} << 32U)};
}

/// A uniform number in [0, 1) from the top 53 bits.
SL_INLINE double to_uniform(uint64_t bits) {
    return static_cast<double>(static_cast<int64_t>(bits >> 11U)) * 0x1p-53;
}

SL_INLINE sl_random advanced(sl_random random, int64_t positions) {
    random.position += static_cast<uint64_t>(positions);
    return random;
}

SL_KERNEL(fill_uniform, void(sl_random random, int64_t count, double* out));
SL_KERNEL(fill_normal, void(sl_random random, int64_t count, double* out));

/// Sixteen floats in (-1/2, 1/2) for each position: one for each of its bytes.
SL_KERNEL(fill_lines, void(sl_random random, int64_t count, float* out));

}  // namespace sl
