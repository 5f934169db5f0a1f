#pragma once

#include "sublinear.h"
#include "support/data.hpp"

// Matrices in each layout. No array is longer than it has to be, so that AddressSanitizer sees the
// first access past its end.
namespace test {

/// A matrix of zeros, whose rows are `padding` apart. The padding holds a value that spoils any sum
/// that reads it, and comparison includes it, so stray reads and writes both show.
struct Dense {
    Dense(int32_t height, int32_t width, int32_t padding = 0);

    /// Fills with small integers, of which about one in `sparsity` is kept.
    Dense& randomize(Generator& random, int32_t sparsity = 1);

    double& at(int32_t i, int32_t j) { return values[i * stride + j]; }
    [[nodiscard]] double at(int32_t i, int32_t j) const { return values[i * stride + j]; }
    [[nodiscard]] Values row(int32_t i) const;
    [[nodiscard]] Values squared_row_norms() const;
    [[nodiscard]] Dense transposed() const;

    sl_block block() { return {values.data(), stride, rows, columns}; }
    [[nodiscard]] sl_rows view() const;

    bool operator==(const Dense&) const = default;

    int32_t rows;
    int32_t columns;
    int64_t stride;
    Values values;
};

/// c + a b, by the definition.
Dense plus_product(Dense c, const Dense& a, const Dense& b);

/// The matrix with rows [begin, end) set to zero.
Dense without_rows(Dense a, int32_t begin, int32_t end);

struct Csr {
    static Csr from(const Dense& dense);

    /// Arrays for a call to fill.
    static Csr with_offsets(const std::vector<int64_t>& offsets, int32_t columns);

    [[nodiscard]] Dense to_dense() const;
    [[nodiscard]] sl_rows view() const;
    sl_csr_target target() { return {offsets.data(), indices.data(), values.data()}; }

    bool operator==(const Csr&) const = default;

    int32_t columns;
    std::vector<int64_t> offsets;
    Indices indices;
    Values values;
};

/// Owns an sl_matrix.
class Dynamic {
public:
    explicit Dynamic(bool column_access);
    Dynamic(const Dense& dense, bool column_access);
    Dynamic(const Dynamic&) = delete;
    Dynamic& operator=(const Dynamic&) = delete;
    ~Dynamic() { sl_matrix_destroy(handle_); }

    [[nodiscard]] sl_matrix* get() const { return handle_; }
    [[nodiscard]] sl_rows view(sl_axis axis = SL_AXIS_ROWS) const;
    [[nodiscard]] sl_matrix_summary summary() const;

    sl_status update(sl_update kind, const Indices& rows, const Indices& columns,
                     const Values& values = {});

private:
    sl_matrix* handle_ = nullptr;
};

/// The entries of a CSR or dynamic view, in the order in which they are stored.
Csr copy_of(const sl_rows& view);

}  // namespace test
