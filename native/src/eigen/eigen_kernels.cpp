#include "dense/products.hpp"
#include "eigen/symmetric_eigen.hpp"
#include "simd/panel.hpp"

namespace sl::SL_ISA {
namespace {

constexpr int kUndoneWidth = std::clamp(kAccumulators / 3, 1, kUndoneColumns / kLanes);

template <int Width>
void undo_rotations(const Steps& steps, Panel<Width>* z) {
    auto rotation = steps.rotations.rbegin();
    for (std::size_t left = steps.sweeps.size(); left > 0; --left) {
        const auto [first, last] = steps.sweeps[left - 1];
        Panel<Width> upper = z[first];
        for (int32_t i = first; i < last; ++i, ++rotation) {
            const auto [cosine, sine] = *rotation;
            Panel<Width> done = z[i + 1].times(sine);
            Panel<Width> lower = z[i + 1].times(cosine);
            done.add(cosine, upper);
            lower.add(-sine, upper);
            z[i] = done;
            upper = lower;
        }
        z[last] = upper;
    }
}

template <int Width>
void undo_reflections(sl_block reflections, Panel<Width>* z) {
    for (int32_t count = 2; count < reflections.rows; ++count) {
        const double* v = row_of(reflections, count);
        auto along = Panel<Width>::zero();
        for (int32_t i = 0; i < count; ++i) {
            along.add(v[i], z[i]);
        }
        along = along.times(-1);
        for (int32_t i = 0; i < count; ++i) {
            z[i].add(v[i], along);
        }
    }
}

}  // namespace

void update_and_multiply(sl_block a, int32_t rows, const double* u, const double* w,
                         const double* v, double* p) {
    for (int32_t i = 0; i < rows; ++i) {
        double* row = row_of(a, i);
        const Vec minus_u = broadcast(-u[i]);
        const Vec minus_w = broadcast(-w[i]);
        const Vec factor = broadcast(v[i]);
        Vec along = broadcast(0);
        const auto update = [&](int32_t j) {
            const Vec entries = fma(minus_u, load(w + j), fma(minus_w, load(u + j), load(row + j)));
            store(row + j, entries);
            along = fma(entries, load(v + j), along);
            return entries;
        };
        // The square on the diagonal is stored whole, so it stands for no mirror image.
        int32_t j = 0;
        for (; j + kLanes <= i; j += kLanes) {
            store(p + j, fma(update(j), factor, load(p + j)));
        }
        update(j);
        p[i] += sum(along);
    }
}

void undo_steps(const Steps& steps, const int32_t* positions, sl_block vectors, double* scratch) {
    for_each_panel<kUndoneWidth>(vectors.columns, [&]<int Width>(int32_t first, int tail) {
        auto* z = reinterpret_cast<Panel<Width>*>(scratch);
        std::fill_n(z, vectors.rows, Panel<Width>::zero());
        for (int j = 0; j < (Width - 1) * kLanes + tail; ++j) {
            std::array<double, std::size_t{Width} * kLanes> unit{};
            unit[j] = 1;
            z[positions[first + j]].add(1, Panel<Width>::read(unit.data(), tail));
        }
        undo_rotations(steps, z);
        undo_reflections(steps.reflections, z);
        for (int32_t i = 0; i < vectors.rows; ++i) {
            z[i].write(row_of(vectors, i) + first, tail);
        }
    });
}

}  // namespace sl::SL_ISA
