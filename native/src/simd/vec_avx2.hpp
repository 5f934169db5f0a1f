#pragma once

#include <immintrin.h>

namespace sl::avx2 {

inline constexpr int kAccumulators = 6;

__m256d register_of(double);
__m256 register_of(float);

/// A cache line in two registers. It is copied a half at a time, since GCC would otherwise take it
/// for a block of memory, and move it through the stack and the integer registers.
template <class Number>
struct Halves {
    using Register = decltype(register_of(Number{}));

    Register low;
    Register high;

    Halves() = default;
    SL_INLINE Halves(Register first, Register second) : low(first), high(second) {}
    SL_INLINE Halves(const Halves& other) : low(other.low), high(other.high) {}

    // NOLINTNEXTLINE(cert-oop54-cpp, modernize-use-equals-default): see above.
    SL_INLINE Halves& operator=(const Halves& other) {
        low = other.low;
        high = other.high;
        return *this;
    }
};

using Vec = Halves<double>;

SL_INLINE __m256i first_lanes(int n) {
    return _mm256_cmpgt_epi64(_mm256_set1_epi64x(n), _mm256_setr_epi64x(0, 1, 2, 3));
}

SL_INLINE Vec broadcast(double x) { return {_mm256_set1_pd(x), _mm256_set1_pd(x)}; }
SL_INLINE Vec load(const double* p) { return {_mm256_loadu_pd(p), _mm256_loadu_pd(p + 4)}; }

SL_INLINE Vec load_first(const double* p, int n) {
    if (n <= 4) {
        return {_mm256_maskload_pd(p, first_lanes(n)), _mm256_setzero_pd()};
    }
    return {_mm256_loadu_pd(p), _mm256_maskload_pd(p + 4, first_lanes(n - 4))};
}

SL_INLINE void store(double* p, Vec v) {
    _mm256_storeu_pd(p, v.low);
    _mm256_storeu_pd(p + 4, v.high);
}

// Plain stores, because masked ones are microcoded on AMD.
SL_INLINE void store_first(double* p, Vec v, int n) {
    if (n == kLanes) {
        store(p, v);
        return;
    }
    __m256d four = v.low;
    if ((n & 4) != 0) {
        _mm256_storeu_pd(p, four);
        four = v.high;
        p += 4;
    }
    __m128d two = _mm256_castpd256_pd128(four);
    if ((n & 2) != 0) {
        _mm_storeu_pd(p, two);
        two = _mm256_extractf128_pd(four, 1);
        p += 2;
    }
    if ((n & 1) != 0) {
        _mm_store_sd(p, two);
    }
}

SL_INLINE Vec operator+(Vec a, Vec b) {
    return {_mm256_add_pd(a.low, b.low), _mm256_add_pd(a.high, b.high)};
}
SL_INLINE Vec operator*(Vec a, Vec b) {
    return {_mm256_mul_pd(a.low, b.low), _mm256_mul_pd(a.high, b.high)};
}

SL_INLINE Vec fma(Vec a, Vec b, Vec c) {
    return {_mm256_fmadd_pd(a.low, b.low, c.low), _mm256_fmadd_pd(a.high, b.high, c.high)};
}

SL_INLINE double sum(Vec v) {
    const __m256d four = _mm256_add_pd(v.low, v.high);
    const __m128d two = _mm_add_pd(_mm256_castpd256_pd128(four), _mm256_extractf128_pd(four, 1));
    return _mm_cvtsd_f64(_mm_add_sd(two, _mm_unpackhi_pd(two, two)));
}

SL_INLINE __m256d running_sum(__m256d v) {
    v = _mm256_add_pd(v, _mm256_unpacklo_pd(_mm256_setzero_pd(), v));
    return _mm256_add_pd(v,
                         _mm256_blend_pd(_mm256_setzero_pd(), _mm256_permute4x64_pd(v, 0x55), 0xC));
}

SL_INLINE Vec running_sum(Vec v) {
    const __m256d low = running_sum(v.low);
    return {low, _mm256_add_pd(running_sum(v.high), _mm256_permute4x64_pd(low, 0xFF))};
}

SL_INLINE unsigned greater(Vec a, Vec b) {
    const auto low =
        static_cast<unsigned>(_mm256_movemask_pd(_mm256_cmp_pd(a.low, b.low, _CMP_GT_OQ)));
    const auto high =
        static_cast<unsigned>(_mm256_movemask_pd(_mm256_cmp_pd(a.high, b.high, _CMP_GT_OQ)));
    return low | (high << 4U);
}

SL_INLINE unsigned equal(const int32_t* p, int32_t key) {
    const __m256i keys = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(p));
    return static_cast<unsigned>(
        _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(keys, _mm256_set1_epi32(key)))));
}

}  // namespace sl::avx2
