#include "dense/products.hpp"
#include "simd/panel.hpp"
#include "sparse/products.hpp"
#include "sparse/row_view.hpp"

namespace sl::SL_ISA {
namespace {

constexpr int kMaxWidth = std::min(6, kAccumulators);

/// How many entries ahead a block's rows are fetched: far enough to hide a miss in the last cache,
/// or less in a short row that is not followed by the next.
constexpr int64_t kFar = 48;
constexpr int64_t kNear = 12;

/// Stands in for a Panel when the block is a single column.
struct Single {
    double value;

    static Single zero() { return {0}; }
    static Single read(const double* p, int /*tail*/) { return {*p}; }
    static void fetch(const double* /*rows*/, int32_t /*index*/, int64_t /*stride*/) {}
    void write(double* p, int /*tail*/) const { *p = value; }
    void add(double scale, const Single& other) { value += scale * other.value; }
};

/// Calls body<Part>(first, tail) on each panel of a block's columns.
template <class Body>
void for_each_part(const sl_block& block, const Body& body) {
    if (block.columns == 1 && block.stride == 1) {
        body.template operator()<Single>(0, 1);
        return;
    }
    for_each_panel<kMaxWidth>(block.columns, [&]<int Width>(int32_t first, int tail) {
        body.template operator()<Panel<Width>>(first, tail);
    });
}

/// Calls visit(p) on each entry of the row, having asked for the row of `block` that a later entry
/// needs.
template <class Part, class Visit>
SL_INLINE void walk(const SparseRow& row, const double* block, int64_t stride, const Visit& visit) {
    const int64_t ahead = row.readable > 4 * kFar ? kFar : kNear;
    const int64_t fetching = std::min(row.size, row.readable - ahead);
    int64_t p = 0;
    for (; p < fetching; ++p) {
        Part::fetch(block, row.indices[p + ahead], stride);
        visit(p);
    }
    for (; p < row.size; ++p) {
        visit(p);
    }
}

/// sum + row x.
template <class Part>
SL_INLINE Part gather(const SparseRow& row, const double* x, int64_t stride, int tail, Part sum) {
    walk<Part>(row, x, stride, [&](int64_t p) {
        sum.add(row.values[p], Part::read(x + row.column(p) * stride, tail));
    });
    return sum;
}

/// z += row' y.
template <class Part>
SL_INLINE void scatter(const SparseRow& row, const Part& y, double* z, int64_t stride, int tail) {
    walk<Part>(row, z, stride, [&](int64_t p) {
        double* target = z + row.column(p) * stride;
        Part sum = Part::read(target, tail);
        sum.add(row.values[p], y);
        sum.write(target, tail);
    });
}

}  // namespace

void sparse_multiply(const sl_rows& a, int32_t begin, int32_t end, sl_block x, sl_block y,
                     bool accumulate) {
    for_each_part(x, [=]<class Part>(int32_t first, int tail) {
        for (int32_t i = begin; i < end; ++i) {
            double* target = row_of(y, i) + first;
            const Part start = accumulate ? Part::read(target, tail) : Part::zero();
            gather(sparse_row(a, i), x.values + first, x.stride, tail, start).write(target, tail);
        }
    });
}

void sparse_multiply_transposed(const sl_rows& a, int32_t begin, int32_t end, sl_block y,
                                sl_block z) {
    for_each_part(z, [=]<class Part>(int32_t first, int tail) {
        for (int32_t i = begin; i < end; ++i) {
            scatter(sparse_row(a, i), Part::read(row_of(y, i) + first, tail), z.values + first,
                    z.stride, tail);
        }
    });
}

void sparse_multiply_gram(const sl_rows& a, int32_t begin, int32_t end, sl_block x, sl_block z) {
    for_each_part(x, [=]<class Part>(int32_t first, int tail) {
        for (int32_t i = begin; i < end; ++i) {
            const SparseRow row = sparse_row(a, i);
            const Part y = gather(row, x.values + first, x.stride, tail, Part::zero());
            scatter(row, y, z.values + first, z.stride, tail);
        }
    });
}

void sparse_gram_upper(const sl_rows& a, int32_t begin, int32_t end, sl_block z) {
    for (int32_t i = begin; i < end; ++i) {
        const SparseRow row = sparse_row(a, i);
        for (int64_t p = 0; p < row.size; ++p) {
            const int64_t first = row.column(p);
            const double value = row.values[p];
            for (int64_t q = p; q < row.size; ++q) {
                const int64_t second = row.column(q);
                row_of(z, std::min(first, second))[std::max(first, second)] +=
                    value * row.values[q];
            }
        }
    }
}

}  // namespace sl::SL_ISA
