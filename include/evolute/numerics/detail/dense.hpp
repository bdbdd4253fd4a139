#pragma once

#include <evolute/core/detail/halt.hpp>
#include <evolute/numerics/detail/pack.hpp>

#include <array>
#include <cmath>
#include <cstddef>

// These are small dense kernels on padded arrays. They stand in for Eigen's products and
// decompositions, which would add seconds to the build of every program that runs the default
// algorithm.
namespace evolute::detail {

/// Adds `factor * source` to `target`, from the pack that holds index `begin` up to the padded
/// length `end`.
inline void add_scaled(double* target, double factor, const double* source, std::size_t begin,
                       std::size_t end) {
  for (std::size_t k = begin - begin % lanes<double>; k < end; k += lanes<double>) {
    store(target + k, load(target + k) + factor * load(source + k));
  }
}

inline void scale(double* values, double factor, std::size_t end) {
  for (std::size_t k = 0; k < end; k += lanes<double>) store(values + k, factor * load(values + k));
}

inline double dot(const double* a, const double* b, std::size_t count) {
  return sum_terms(count, [](real_pack x, real_pack y) { return x * y; }, a, b);
}

/// Factors a symmetric matrix, of which the lower triangle is read, as L L'. Columns lie `stride`
/// apart, and those of L get zeros above the diagonal. False if it is not positive definite, or
/// if halted.
[[gnu::noinline]] inline bool cholesky(const double* matrix, double* factor, std::size_t size,
                                       std::size_t stride, const halt& halted = {}) {
  for (std::size_t j = 0; j < size; ++j) {
    if (halted.at(j)) return false;
    double* current = factor + j * stride;
    for (std::size_t i = 0; i < stride; ++i) current[i] = matrix[j * stride + i];
    std::size_t k = 0;
    for (; k + 4 <= j; k += 4) {  // Four columns at a time save three passes over this one.
      const double* a = factor + k * stride;
      const double* b = a + stride;
      const double* c = b + stride;
      const double* d = c + stride;
      const std::array<double, 4> weight{a[j], b[j], c[j], d[j]};
      for (std::size_t i = j - j % lanes<double>; i < stride; i += lanes<double>) {
        store(current + i,
              load(current + i) - ((weight[0] * load(a + i) + weight[1] * load(b + i)) +
                                   (weight[2] * load(c + i) + weight[3] * load(d + i))));
      }
    }
    for (; k < j; ++k) add_scaled(current, -factor[k * stride + j], factor + k * stride, j, stride);
    if (!(current[j] > 0)) return false;
    scale(current, 1 / std::sqrt(current[j]), stride);
    for (std::size_t i = 0; i < j; ++i) current[i] = 0;
  }
  return true;
}

}  // namespace evolute::detail
