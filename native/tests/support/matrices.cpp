#include "support/matrices.hpp"

#include "support/harness.hpp"
#include "support/statistics.hpp"

namespace test {

Dense::Dense(int32_t height, int32_t width, int32_t padding)
    : rows(height), columns(width), stride(width + padding) {
    constexpr double kPadding = 1e9 + 0.5;
    values.assign(rows == 0 ? 0 : rows * stride - padding, kPadding);
    for (int32_t i = 0; i < rows; ++i) {
        for (int32_t j = 0; j < columns; ++j) {
            at(i, j) = 0;
        }
    }
}

Dense& Dense::randomize(Generator& random, int32_t sparsity) {
    for (int32_t i = 0; i < rows; ++i) {
        for (int32_t j = 0; j < columns; ++j) {
            at(i, j) = random.below(sparsity) == 0 ? random.entry() : 0;
        }
    }
    return *this;
}

Values Dense::row(int32_t i) const {
    return {values.begin() + i * stride, values.begin() + i * stride + columns};
}

Values Dense::squared_row_norms() const {
    Values norms(rows);
    for (int32_t i = 0; i < rows; ++i) {
        for (const double square : squares(row(i))) {
            norms[i] += square;
        }
    }
    return norms;
}

Dense Dense::transposed() const {
    Dense result(columns, rows);
    for (int32_t i = 0; i < rows; ++i) {
        for (int32_t j = 0; j < columns; ++j) {
            result.at(j, i) = at(i, j);
        }
    }
    return result;
}

sl_rows Dense::view() const {
    return {SL_LAYOUT_DENSE, rows, columns, stride, values.data(), nullptr, nullptr, nullptr};
}

Dense plus_product(Dense c, const Dense& a, const Dense& b) {
    for (int32_t i = 0; i < a.rows; ++i) {
        for (int32_t p = 0; p < a.columns; ++p) {
            for (int32_t j = 0; j < b.columns; ++j) {
                c.at(i, j) += a.at(i, p) * b.at(p, j);
            }
        }
    }
    return c;
}

Dense without_rows(Dense a, int32_t begin, int32_t end) {
    for (int32_t i = begin; i < end; ++i) {
        for (int32_t j = 0; j < a.columns; ++j) {
            a.at(i, j) = 0;
        }
    }
    return a;
}

Csr Csr::from(const Dense& dense) {
    Csr csr{dense.columns, {0}, {}, {}};
    for (int32_t i = 0; i < dense.rows; ++i) {
        for (int32_t j = 0; j < dense.columns; ++j) {
            if (dense.at(i, j) != 0) {
                csr.indices.push_back(j);
                csr.values.push_back(dense.at(i, j));
            }
        }
        csr.offsets.push_back(length(csr.values));
    }
    csr.indices.shrink_to_fit();
    csr.values.shrink_to_fit();
    return csr;
}

Csr Csr::with_offsets(const std::vector<int64_t>& offsets, int32_t columns) {
    return {columns, offsets, Indices(offsets.back()), Values(offsets.back())};
}

Dense Csr::to_dense() const {
    Dense dense(length(offsets) - 1, columns);
    for (int32_t i = 0; i < dense.rows; ++i) {
        for (int64_t p = offsets[i]; p < offsets[i + 1]; ++p) {
            CHECK(indices[p] >= 0 && indices[p] < columns);
            dense.at(i, indices[p]) += values[p];
        }
    }
    return dense;
}

sl_rows Csr::view() const {
    const int32_t rows = length(offsets) - 1;
    return {SL_LAYOUT_CSR, rows,           columns,        length(values),
            values.data(), indices.data(), offsets.data(), nullptr};
}

Dynamic::Dynamic(bool column_access) {
    OK(sl_matrix_create(static_cast<int32_t>(column_access), &handle_));
}

Dynamic::Dynamic(const Dense& dense, bool column_access) : Dynamic(column_access) {
    const sl_rows source = dense.view();
    OK(sl_matrix_replace_rows(handle_, 0, &source, 0, dense.rows));
}

sl_rows Dynamic::view(sl_axis axis) const {
    sl_rows result{};
    OK(sl_matrix_view(handle_, axis, &result));
    return result;
}

sl_matrix_summary Dynamic::summary() const {
    sl_matrix_summary result{};
    OK(sl_matrix_measure(handle_, &result));
    return result;
}

sl_status Dynamic::update(sl_update kind, const Indices& rows, const Indices& columns,
                          const Values& values) {
    return sl_matrix_update(handle_, kind, rows.data(), columns.data(), values.data(),
                            length(rows));
}

Csr copy_of(const sl_rows& view) {
    std::vector<int64_t> offsets(view.rows + 1);
    OK(sl_rows_offsets(&view, nullptr, view.rows, offsets.data()));
    Csr copy = Csr::with_offsets(offsets, view.columns);
    OK(sl_rows_take(&view, nullptr, nullptr, 0, view.rows, copy.target()));
    return copy;
}

}  // namespace test
