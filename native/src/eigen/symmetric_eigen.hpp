#pragma once

#include <span>
#include <vector>

#include "simd/dispatch.hpp"
#include "sublinear/core.h"
#include "support/memory.hpp"

namespace sl {

struct Rotation {
    double cosine;
    double sine;
};

/// One QL step: a rotation of each two neighbouring rows, from `last` up to `first`.
struct Sweep {
    int32_t first;
    int32_t last;
};

/// The orthogonal steps that made a matrix diagonal, in the order in which they were taken.
struct Steps {
    /// Row i starts with the i entries of v in a reflection I - v v'. The last row's came first.
    sl_block reflections;
    std::span<const Sweep> sweeps;
    std::span<const Rotation> rotations;
};

/// Householder reduction and the implicit QL iteration. The steps are recorded and not accumulated,
/// so that each vector costs O(n^2), and those that nobody asks for cost nothing.
class SymmetricEigen {
public:
    SymmetricEigen(sl_block a, std::span<double> values);

    [[nodiscard]] int32_t size() const { return lower_.rows; }

    void vectors(int32_t begin, int32_t end, sl_block vectors) const;

private:
    double load(sl_block a);
    void tridiagonalize();
    void deflate(int32_t first);
    void sweep(int32_t first, int32_t last, double shift);

    Buffer<double> memory_;
    sl_block lower_;
    std::vector<double> diagonal_;
    std::vector<double> beside_;  // Entry i joins rows i and i + 1.
    std::vector<Sweep> sweeps_;
    std::vector<Rotation> rotations_;
    std::vector<int32_t> order_;
};

/// a -= u w' + w u' on the first `rows` rows of a symmetric matrix, and then p += a v. Each row is
/// stored up to the end of the Vec that holds its diagonal entry, and the vectors are as long.
SL_KERNEL(update_and_multiply, void(sl_block a, int32_t rows, const double* u, const double* w,
                                    const double* v, double* p));

/// The most columns that are taken back together. The scratch has that many for each row.
inline constexpr int kUndoneColumns = 32;

/// Sets column j of `vectors` to the unit vector positions[j], taken back through the steps.
SL_KERNEL(undo_steps,
          void(const Steps& steps, const int32_t* positions, sl_block vectors, double* scratch));

}  // namespace sl
