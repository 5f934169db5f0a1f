#pragma once

#include "simd/dispatch.hpp"

#ifdef SL_X64
#include <xmmintrin.h>
#endif

namespace sl {

/// While it lives, this thread takes subnormal numbers as zero. Iteration drives many entries
/// towards zero, and x64 processors are a hundred times slower on the last stretch.
class FlushSubnormals {
public:
    FlushSubnormals(const FlushSubnormals&) = delete;
    FlushSubnormals& operator=(const FlushSubnormals&) = delete;

#ifdef SL_X64
    FlushSubnormals() { _mm_setcsr(saved_ | kInputsAndResults); }
    ~FlushSubnormals() { _mm_setcsr(saved_); }

private:
    static constexpr unsigned kInputsAndResults = 0x8040;
    unsigned saved_ = _mm_getcsr();
#else
    FlushSubnormals() = default;
#endif
};

}  // namespace sl
