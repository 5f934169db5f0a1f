#pragma once

// Line is sixteen floats: the cache line that a Vec is, in the same registers. Each set defines
// splat(x), load(p), store(p, v), a + b and fma(a, b, c) for it.

#include <array>

#include "simd/vec.hpp"

namespace sl::SL_ISA {

#if defined(SL_ISA_AVX512)

struct Line {
    __m512 all;
};

SL_INLINE Line splat(float x) { return {_mm512_set1_ps(x)}; }
SL_INLINE Line load(const float* p) { return {_mm512_loadu_ps(p)}; }
SL_INLINE void store(float* p, Line v) { _mm512_storeu_ps(p, v.all); }
SL_INLINE Line operator+(Line a, Line b) { return {_mm512_add_ps(a.all, b.all)}; }
SL_INLINE Line fma(Line a, Line b, Line c) { return {_mm512_fmadd_ps(a.all, b.all, c.all)}; }

#elif defined(SL_ISA_AVX2)

using Line = Halves<float>;

SL_INLINE Line splat(float x) { return {_mm256_set1_ps(x), _mm256_set1_ps(x)}; }
SL_INLINE Line load(const float* p) { return {_mm256_loadu_ps(p), _mm256_loadu_ps(p + 8)}; }

SL_INLINE void store(float* p, Line v) {
    _mm256_storeu_ps(p, v.low);
    _mm256_storeu_ps(p + 8, v.high);
}

SL_INLINE Line operator+(Line a, Line b) {
    return {_mm256_add_ps(a.low, b.low), _mm256_add_ps(a.high, b.high)};
}

SL_INLINE Line fma(Line a, Line b, Line c) {
    return {_mm256_fmadd_ps(a.low, b.low, c.low), _mm256_fmadd_ps(a.high, b.high, c.high)};
}

#elif defined(SL_ISA_NEON)

struct Line {
    float32x4_t a;
    float32x4_t b;
    float32x4_t c;
    float32x4_t d;
};

SL_INLINE Line splat(float x) {
    const float32x4_t four = vdupq_n_f32(x);
    return {four, four, four, four};
}

SL_INLINE Line load(const float* p) {
    return {vld1q_f32(p), vld1q_f32(p + 4), vld1q_f32(p + 8), vld1q_f32(p + 12)};
}

SL_INLINE void store(float* p, Line v) {
    vst1q_f32(p, v.a);
    vst1q_f32(p + 4, v.b);
    vst1q_f32(p + 8, v.c);
    vst1q_f32(p + 12, v.d);
}

SL_INLINE Line operator+(Line x, Line y) {
    return {vaddq_f32(x.a, y.a), vaddq_f32(x.b, y.b), vaddq_f32(x.c, y.c), vaddq_f32(x.d, y.d)};
}

SL_INLINE Line fma(Line x, Line y, Line z) {
    return {vfmaq_f32(z.a, x.a, y.a), vfmaq_f32(z.b, x.b, y.b), vfmaq_f32(z.c, x.c, y.c),
            vfmaq_f32(z.d, x.d, y.d)};
}

#else

struct Line {
    std::array<float, kLineLanes> lane;
};

SL_INLINE Line splat(float x) { return {{x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x}}; }

SL_INLINE Line load(const float* p) {
    Line v;
    for (int i = 0; i < kLineLanes; ++i) {
        v.lane[i] = p[i];
    }
    return v;
}

SL_INLINE void store(float* p, const Line& v) {
    for (int i = 0; i < kLineLanes; ++i) {
        p[i] = v.lane[i];
    }
}

SL_INLINE Line operator+(Line a, const Line& b) {
    for (int i = 0; i < kLineLanes; ++i) {
        a.lane[i] += b.lane[i];
    }
    return a;
}

SL_INLINE Line fma(const Line& a, const Line& b, Line c) {
    for (int i = 0; i < kLineLanes; ++i) {
        c.lane[i] += a.lane[i] * b.lane[i];
    }
    return c;
}

#endif

}  // namespace sl::SL_ISA
