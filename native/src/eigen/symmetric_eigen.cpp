#include "eigen/symmetric_eigen.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dense/products.hpp"
#include "dense/vector.hpp"
#include "support/error.hpp"

namespace sl {
namespace {

constexpr double kEpsilon = 1.2e-16;
constexpr double kNothing = 1e-140;
constexpr int kMostSweeps = 100;
constexpr int kPatientSweeps = 10;

int64_t whole_lines(int64_t count) {
    constexpr int64_t kDoubles = kCacheLine / sizeof(double);
    return (count + kDoubles - 1) / kDoubles * kDoubles;
}

/// Turns x into the v whose I - v v' leaves only the last entry of x, and returns that entry.
double make_reflection(double* x, int32_t count) {
    const double last = x[count - 1];
    const double rest = dot(x, x, count - 1);
    if (rest < kNothing * kNothing) {
        std::fill_n(x, count, 0.0);
        return last;
    }
    const double length = std::copysign(std::sqrt(rest + last * last), last);
    x[count - 1] += length;
    const double scale = 1 / std::sqrt(length * x[count - 1]);
    std::for_each(x, x + count, [=](double& entry) { entry *= scale; });
    return -length;
}

}  // namespace

SymmetricEigen::SymmetricEigen(sl_block a, std::span<double> values)
    : memory_(a.rows * whole_lines(a.rows)),
      lower_{memory_.data(), whole_lines(a.rows), a.rows, a.rows},
      diagonal_(a.rows),
      beside_(a.rows),
      order_(a.rows) {
    const double scale = load(a);
    tridiagonalize();
    rotations_.reserve(memory_.size() + memory_.size() / 4);
    for (int32_t first = 0; first < size(); ++first) {
        deflate(first);
    }
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(),
                     [&](int32_t i, int32_t j) { return diagonal_[i] > diagonal_[j]; });
    std::transform(order_.begin(), order_.end(), values.begin(),
                   [&](int32_t i) { return scale * diagonal_[i]; });
}

void SymmetricEigen::vectors(int32_t begin, int32_t end, sl_block vectors) const {
    Buffer<double> scratch(std::size_t{kUndoneColumns} * size());
    undo_steps({lower_, sweeps_, rotations_}, order_.data() + begin,
               {vectors.values + begin, vectors.stride, size(), end - begin}, scratch.data());
}

/// Copies the matrix, divided by a power of two near its largest entry, and returns that.
double SymmetricEigen::load(sl_block a) {
    double largest = 0;
    for (int32_t i = 0; i < size(); ++i) {
        for (const double entry : std::span(row_of(a, i), i + 1)) {
            require(std::isfinite(entry),
                    "An intermediate result is not finite; rescale the input.");
            largest = std::max(largest, std::abs(entry));
        }
    }
    const double scale = std::ldexp(1.0, std::clamp(std::ilogb(largest), -1000, 1000));
    for (int32_t i = 0; i < size(); ++i) {
        std::transform(row_of(a, i), row_of(a, i) + i + 1, row_of(lower_, i),
                       [factor = 1 / scale](double entry) { return factor * entry; });
        for (int32_t j = i + 1; j < std::min<int64_t>(whole_lines(i + 1), size()); ++j) {
            row_of(lower_, i)[j] = row_of(a, j)[i] / scale;
        }
    }
    return scale;
}

// A reflection I - v v' turns the rows before it into a - v w' - w v', where w = p - (v' p / 2) v
// and p = a v. That update waits for the pass that finds the next p, so each step reads a once.
void SymmetricEigen::tridiagonalize() {
    Buffer<double> u(lower_.stride);
    Buffer<double> w(lower_.stride);
    Buffer<double> v(lower_.stride);
    Buffer<double> p(lower_.stride);
    for (int32_t i = size() - 1; i >= 0; --i) {
        double* row = row_of(lower_, i);
        add_scaled(-u[i], w.data(), row, i + 1);
        add_scaled(-w[i], u.data(), row, i + 1);
        diagonal_[i] = row[i];
        if (i > 0) {
            beside_[i - 1] = make_reflection(row, i);
            std::fill(std::copy_n(row, i, v.begin()), v.end(), 0.0);
            std::fill(p.begin(), p.end(), 0.0);
            update_and_multiply(lower_, i, u.data(), w.data(), v.data(), p.data());
            add_scaled(-0.5 * dot(v.data(), p.data(), i), v.data(), p.data(), i);
            u.swap(v);
            w.swap(p);
        }
    }
}

/// Sweeps with Wilkinson's shift until the diagonal entry `first` is an eigenvalue.
void SymmetricEigen::deflate(int32_t first) {
    const std::vector<double>& d = diagonal_;
    const std::vector<double>& e = beside_;
    for (int round = 0; round < kMostSweeps; ++round) {
        // Between large entries, a cluster of tiny values may never pass a test relative to itself.
        const double floor = round < kPatientSweeps ? kEpsilon : 1;
        int32_t last = first;
        while (last < size() - 1 &&
               std::abs(e[last]) > kEpsilon * (std::abs(d[last]) + std::abs(d[last + 1]) + floor)) {
            ++last;
        }
        if (last == first) {
            return;
        }
        const double ratio = (d[first + 1] - d[first]) / (2 * e[first]);
        const double root = std::copysign(std::sqrt(ratio * ratio + 1), ratio);
        sweep(first, last, d[first] - e[first] / (ratio + root));
    }
    fail(SL_STATUS_INTERNAL, "Eigenvalue %d did not converge.", first);
}

/// Rotations chase a bulge from the last row of the block up to the first.
void SymmetricEigen::sweep(int32_t first, int32_t last, double shift) {
    double* d = diagonal_.data();
    double* e = beside_.data();
    sweeps_.push_back({first, last});
    double pivot = d[last] - shift;
    double bulge = e[last - 1];
    for (int32_t i = last - 1; i >= first; --i) {
        const double length = std::sqrt(pivot * pivot + bulge * bulge);
        const auto [c, s] =
            length < kNothing ? Rotation{1, 0} : Rotation{pivot / length, bulge / length};
        rotations_.push_back({c, s});
        e[i + 1] = i == last - 1 ? 0 : c * pivot + s * bulge;

        const double mixed = (d[i] - d[i + 1]) * s + 2 * c * e[i];
        d[i] -= s * mixed;
        d[i + 1] += s * mixed;
        pivot = e[i] = c * mixed - e[i];
        if (i > first) {
            bulge = s * e[i - 1];
            e[i - 1] *= c;
        }
    }
}

}  // namespace sl
