// Spectra's implicitly restarted Lanczos on the Gram matrix of the shorter side, for real_svd.py.
// It keeps the matrix and its transpose by rows, so that Eigen runs both products on all cores.

#include <Spectra/SymEigsSolver.h>

#include <Eigen/Sparse>

namespace {

using Sparse = Eigen::SparseMatrix<double, Eigen::RowMajor>;
using View = Eigen::Map<const Sparse>;

struct Gram {
    using Scalar = double;

    View tall;
    View wide;
    mutable Eigen::VectorXd middle;

    [[nodiscard]] Eigen::Index rows() const { return tall.cols(); }
    [[nodiscard]] Eigen::Index cols() const { return tall.cols(); }

    void perform_op(const double* x, double* y) const {
        middle.noalias() = tall * Eigen::Map<const Eigen::VectorXd>(x, cols());
        Eigen::Map<Eigen::VectorXd>(y, rows()).noalias() = wide * middle;
    }
};

View view_of(const Sparse& a) {
    return {a.rows(), a.cols(), a.nonZeros(), a.outerIndexPtr(), a.innerIndexPtr(), a.valuePtr()};
}

}  // namespace

/// Writes the singular values, and the right vectors one after another. Returns how many converged.
extern "C" int truncated_svd(int rows, int columns, const int* offsets, const int* indices,
                             const double* entries, int rank, double tolerance, double* values,
                             double* vectors) {
    const View a(rows, columns, offsets[rows], offsets, indices, entries);
    const Sparse transposed = a.transpose();
    const bool wide = rows < columns;
    Gram gram{wide ? view_of(transposed) : a, wide ? a : view_of(transposed), {}};
    Spectra::SymEigsSolver<Gram> solver(gram, rank, std::min<int>(2 * rank + 10, gram.rows()));
    solver.init();
    if (solver.compute(Spectra::SortRule::LargestAlge, 1000, tolerance) < rank) {
        return 0;
    }
    Eigen::Map<Eigen::VectorXd> singular(values, rank);
    Eigen::Map<Eigen::MatrixXd> v(vectors, columns, rank);
    singular = solver.eigenvalues().cwiseSqrt();
    if (wide) {
        v = transposed * (solver.eigenvectors() * singular.cwiseInverse().asDiagonal());
    } else {
        v = solver.eigenvectors();
    }
    return rank;
}
