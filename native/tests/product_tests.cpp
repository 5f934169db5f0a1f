#include "support/harness.hpp"
#include "support/matrices.hpp"

using namespace test;

namespace {

struct Blocks {
    int32_t width;
    int32_t input_padding;
    int32_t output_padding;
};

/// Checks every product of rows [begin, end) of `a`, in every layout.
void check_products(const Dense& a, int32_t begin, int32_t end, Blocks blocks) {
    Generator random(blocks.width);
    Dense x = Dense(a.columns, blocks.width, blocks.input_padding).randomize(random);
    Dense u = Dense(a.rows, blocks.width, blocks.input_padding).randomize(random);
    const Dense y = Dense(a.rows, blocks.width, blocks.output_padding).randomize(random);
    const Dense z = Dense(a.columns, blocks.width, blocks.output_padding).randomize(random);

    const Dense part = without_rows(without_rows(a, 0, begin), end, a.rows);
    const Dense overwritten = plus_product(without_rows(y, begin, end), part, x);
    const Dense accumulated = plus_product(y, part, x);
    const Dense transposed = plus_product(z, part.transposed(), u);
    const Dense gram =
        plus_product(z, part.transposed(), plus_product(Dense(a.rows, blocks.width), part, x));

    const Csr csr = Csr::from(a);
    const Dynamic dynamic(a, false);
    for (const sl_rows& view : {a.view(), csr.view(), dynamic.view()}) {
        Dense out = y;
        OK(sl_multiply(&view, begin, end, x.block(), out.block(), 0));
        CHECK(out == overwritten);
        out = y;
        OK(sl_multiply(&view, begin, end, x.block(), out.block(), 1));
        CHECK(out == accumulated);
        out = z;
        OK(sl_multiply_transposed(&view, begin, end, u.block(), out.block()));
        CHECK(out == transposed);
        out = z;
        OK(sl_multiply_gram(&view, begin, end, x.block(), out.block()));
        CHECK(out == gram);
    }
}

/// Checks the upper triangle of the Gram matrix of all rows but the first, in every layout.
void check_gram(const Dense& a) {
    Generator random(a.columns);
    const Dense z = Dense(a.columns, a.columns, a.columns % 3).randomize(random);
    const Dense part = without_rows(a, 0, 1);
    const Dense expected = plus_product(z, part.transposed(), part);

    const Csr csr = Csr::from(a);
    const Dynamic dynamic(a, false);
    for (const sl_rows& view : {a.view(), csr.view(), dynamic.view()}) {
        Dense out = z;
        OK(sl_gram_upper(&view, 1, a.rows, out.block()));
        for (int32_t i = 0; i < a.columns; ++i) {
            for (int32_t j = 0; j < i; ++j) {
                out.at(i, j) = expected.at(i, j);
            }
        }
        CHECK(out == expected);
    }
}

}  // namespace

// The widest panel has 48 columns, so this meets every panel with every tail, and then a second
// one.
TEST(products_are_exact_at_every_width) {
    Generator random(1);
    const Dense a = Dense(13, 11, 1).randomize(random, 2);
    for (int32_t width = 0; width <= 100; ++width) {
        check_products(a, 0, a.rows, {width, width % 3, width % 2});
    }
}

TEST(products_with_one_column_are_exact_at_any_stride) {
    Generator random(2);
    for (int32_t columns = 1; columns <= 34; ++columns) {
        const Dense a = Dense(5, columns, columns % 2).randomize(random);
        for (const Blocks blocks : {Blocks{1, 0, 0}, {1, 0, 2}, {1, 2, 0}, {1, 3, 1}}) {
            check_products(a, 1, 4, blocks);
        }
    }
}

// Dense products work on tiles of up to 192 rows and 128 columns.
TEST(products_are_exact_across_tiles) {
    Generator random(3);
    const Dense a = Dense(203, 261, 5).randomize(random);
    check_products(a, 0, a.rows, {1, 0, 0});
    check_products(a, 3, a.rows - 1, {9, 1, 2});
}

TEST(products_touch_only_their_range) {
    Generator random(4);
    const Dense a = Dense(20, 9).randomize(random, 5);
    for (int32_t end = 2; end <= a.rows; ++end) {
        check_products(a, 2, end, {10, 0, 1});
    }
}

TEST(products_take_matrices_with_no_rows_or_no_columns) {
    for (const Dense& a : {Dense(0, 0), Dense(0, 4), Dense(4, 0)}) {
        for (const int32_t width : {0, 1, 60}) {
            check_products(a, 0, a.rows, {width, 0, 0});
        }
    }
}

TEST(a_product_overwrites_nan_in_its_output) {
    Generator random(5);
    const Dense a = Dense(3, 3).randomize(random);
    const Csr csr = Csr::from(a);
    for (const sl_rows& view : {a.view(), csr.view()}) {
        for (const int32_t width : {1, 11}) {
            Dense x = Dense(3, width).randomize(random);
            Dense y(3, width);
            y.values.assign(y.values.size(), kNaN);
            OK(sl_multiply(&view, 0, 3, x.block(), y.block(), 0));
            CHECK(y == plus_product(Dense(3, width), a, x));
        }
    }
}

TEST(the_upper_gram_matrix_is_exact_at_every_width_and_across_tiles) {
    Generator random(6);
    for (int32_t columns = 0; columns <= 70; ++columns) {
        check_gram(Dense(7, columns, columns % 2).randomize(random, 2));
    }
    check_gram(Dense(133, 203, 5).randomize(random));
}
