#include "sublinear/internal/eigen.h"

#include <memory>

#include "abi/guard.hpp"
#include "eigen/symmetric_eigen.hpp"
#include "simd/subnormals.hpp"

using namespace sl;

struct sl_eigen : SymmetricEigen {
    using SymmetricEigen::SymmetricEigen;
};

sl_status sl_eigen_create(sl_block a, double* values, sl_eigen** eigen) {
    return guard([&] {
        sl_eigen*& result = deref(eigen);
        require_block(a, a.rows, a.rows);
        [[maybe_unused]] const FlushSubnormals flush;
        result = std::make_unique<sl_eigen>(a, array(values, a.rows)).release();
    });
}

void sl_eigen_destroy(sl_eigen* eigen) { delete eigen; }

sl_status sl_eigen_vectors(const sl_eigen* eigen, int32_t begin, int32_t end, sl_block vectors) {
    return guard([&] {
        require_block(vectors, deref(eigen).size(), vectors.columns);
        require(0 <= begin && begin <= end && end <= std::min(vectors.rows, vectors.columns),
                "The range is outside the vectors.");
        [[maybe_unused]] const FlushSubnormals flush;
        eigen->vectors(begin, end, vectors);
    });
}
