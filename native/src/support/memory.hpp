#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <vector>

#if defined(_MSC_VER) && !defined(__clang__)
#include <intrin.h>
#define SL_INLINE __forceinline
#else
#define SL_INLINE [[gnu::always_inline]] inline
#endif

namespace sl {

inline constexpr std::size_t kCacheLine = 64;

/// The floats in a cache line.
inline constexpr int kLineLanes = kCacheLine / sizeof(float);

SL_INLINE void prefetch(const void* address) {
#if defined(__GNUC__) || defined(__clang__)
    __builtin_prefetch(address);
    // GCC deletes a call to any function, a lambda too, that does nothing but prefetch.
    asm volatile("");
#elif defined(_M_X64)
    _mm_prefetch(static_cast<const char*>(address), _MM_HINT_T0);
#else
    __prefetch(address);
#endif
}

/// Fetches the start of a row whose index is not checked: a wild address is harmless to a prefetch.
template <class T>
SL_INLINE void prefetch_row(const T* rows, int32_t index, int64_t stride) {
    const uintptr_t offset = uintptr_t{static_cast<uint32_t>(index)} * stride * sizeof(T);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): pointer arithmetic may not leave its array.
    prefetch(reinterpret_cast<const void*>(reinterpret_cast<uintptr_t>(rows) + offset));
}

/// For data that is read once, and should not push other data out of the outer caches.
SL_INLINE void prefetch_once(const void* address) {
#if defined(__GNUC__) || defined(__clang__)
    __builtin_prefetch(address, 0, 0);
#else
    prefetch(address);
#endif
}

/// Random access to a large array is bound by TLB misses unless its pages are huge.
void advise_huge_pages(void* start, std::size_t bytes);

template <class T>
struct LineAllocator {
    using value_type = T;

    LineAllocator() = default;
    template <class U>
    explicit LineAllocator(const LineAllocator<U>& /*other*/) {}

    T* allocate(std::size_t count) {
        void* memory = ::operator new (count * sizeof(T), std::align_val_t{kCacheLine});
        advise_huge_pages(memory, count * sizeof(T));
        return static_cast<T*>(memory);
    }

    void deallocate(T* memory, std::size_t /*count*/) {
        ::operator delete (memory, std::align_val_t{kCacheLine});
    }

    bool operator==(const LineAllocator&) const = default;
};

/// A vector that starts on a cache line.
template <class T>
using Buffer = std::vector<T, LineAllocator<T>>;

}  // namespace sl
