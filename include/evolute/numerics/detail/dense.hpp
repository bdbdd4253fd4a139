#pragma once

#include <evolute/core/detail/halt.hpp>
#include <evolute/numerics/detail/pack.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <tuple>
#include <vector>

// Dense linear algebra on padded arrays. Eigen's Cholesky decomposition is no faster up to the 200
// rows that the default algorithm uses, and would add three seconds to the build of every program.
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
inline bool cholesky(const double* matrix, double* factor, std::size_t size, std::size_t stride,
                     const halt& halted = {}) {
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

/// Sets `product` to L v, for such a factor L. Two packs of rows share each pass over v.
inline void multiply_lower(const double* factor, std::size_t size, std::size_t stride,
                           const double* vector, double* product) {
  for (std::size_t first = 0; first < size; first += 2 * lanes<double>) {
    const std::size_t second = (std::min)(first + lanes<double>, stride - lanes<double>);
    real_pack upper{};
    real_pack lower{};
    for (std::size_t j = 0, end = (std::min)(size, second + lanes<double>); j < end; ++j) {
      upper += vector[j] * load(factor + j * stride + first);
      lower += vector[j] * load(factor + j * stride + second);
    }
    store(product + first, upper);
    store(product + second, lower);
  }
}

/// Replaces a padded vector v with L^-1 v, for such a factor L.
inline void substitute_forward(const double* factor, std::size_t size, std::size_t stride,
                               double* vector) {
  for (std::size_t k = 0; k < size; ++k) {
    const double solved = vector[k] / factor[k * stride + k];
    add_scaled(vector, -solved, factor + k * stride, k, stride);
    vector[k] = solved;
  }
}

/// A matrix of doubles whose columns are padded with zeros to whole packs. A single column
/// serves as a vector. What is called from many places is kept out of line, which shortens builds.
class small_matrix {
 public:
  small_matrix() = default;
  [[gnu::noinline]] small_matrix(const small_matrix&) = default;
  [[gnu::noinline]] small_matrix(small_matrix&&) noexcept = default;
  [[gnu::noinline]] small_matrix& operator=(const small_matrix&) = default;
  [[gnu::noinline]] small_matrix& operator=(small_matrix&&) noexcept = default;
  [[gnu::noinline]] ~small_matrix() = default;
  [[gnu::noinline]] explicit small_matrix(std::size_t rows, std::size_t columns = 1)
      : rows_(rows), columns_(columns), values_(padded<double>(rows) * columns) {}

  [[nodiscard]] std::size_t rows() const { return rows_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t stride() const { return padded<double>(rows_); }
  double* operator[](std::size_t column) { return values_.data() + column * stride(); }
  const double* operator[](std::size_t column) const { return values_.data() + column * stride(); }

  /// Keeps the first columns, and adds columns of zeros.
  void set_columns(std::size_t columns) {
    columns_ = columns;
    values_.resize(stride() * columns);
  }
  void set_diagonal(double value) {
    for (std::size_t k = 0; k < columns_; ++k) (*this)[k][k] = value;
  }

  /// Returns the product of two padded vectors that are as long as a column.
  [[nodiscard, gnu::noinline]] double dot(const double* a, const double* b) const {
    real_pack even{};
    real_pack odd{};
    const std::size_t end = stride();
    std::size_t k = 0;
    for (; k + 2 * lanes<double> <= end; k += 2 * lanes<double>) {
      even += load(a + k) * load(b + k);
      odd += load(a + k + lanes<double>) * load(b + k + lanes<double>);
    }
    if (k < end) even += load(a + k) * load(b + k);
    return sum(even + odd);
  }
  [[nodiscard]] double norm(const double* vector) const { return std::sqrt(dot(vector, vector)); }
  /// Adds `factor * source` to `target`, for such vectors.
  [[gnu::noinline]] void add(double* target, double factor, const double* source) const {
    add_scaled(target, factor, source, 0, stride());
  }
  /// Sets `target` to `factor * source`.
  [[gnu::noinline]] void set(double* target, double factor, const double* source) const {
    for (std::size_t k = 0, end = stride(); k < end; k += lanes<double>) {
      store(target + k, factor * load(source + k));
    }
  }
  void copy(double* target, const double* source) const { set(target, 1, source); }
  /// Sets this matrix to `own` times itself plus `factor * other`.
  void blend(double own, double factor, const small_matrix& other) {
    for (std::size_t k = 0; k < values_.size(); ++k) {
      values_[k] = own * values_[k] + factor * other.values_[k];
    }
  }

  /// Sets `product` to the transpose of this matrix times `vector`.
  void project(const double* vector, double* product) const {
    for (std::size_t k = 0; k < columns_; ++k) product[k] = dot((*this)[k], vector);
  }
  /// Returns the quadratic form v'Av, where A is this matrix.
  [[nodiscard, gnu::noinline]] double form(const double* vector) const {
    double total = 0;
    for (std::size_t k = 0; k < columns_; ++k) total += vector[k] * dot((*this)[k], vector);
    return total;
  }
  /// Adds `factor` times the outer product vv' to this matrix.
  void add_outer(double factor, const double* vector) {
    for (std::size_t k = 0; k < columns_; ++k) add((*this)[k], factor * vector[k], vector);
  }

  /// Replaces a symmetric matrix by its Cholesky factor L. False if it is not positive definite, or
  /// if halted.
  bool factor(const halt& halted = {}) {
    return cholesky(values_.data(), values_.data(), columns_, stride(), halted);
  }
  /// Replaces v with L^-1 v, where this matrix is a Cholesky factor L.
  [[gnu::noinline]] void solve_lower(double* vector) const {
    substitute_forward(values_.data(), columns_, stride(), vector);
  }
  /// Replaces v with L'^-1 v. With a `size` it takes only as many rows and columns of L, and the
  /// rest of v must be 0.
  [[gnu::noinline]] void solve_upper(double* vector, std::size_t size) const {
    for (std::size_t k = size; k-- > 0;) {
      const double given = vector[k];
      vector[k] = 0;
      vector[k] = (given - dot((*this)[k], vector)) / (*this)[k][k];
    }
  }
  void solve_upper(double* vector) const { solve_upper(vector, columns_); }
  /// Replaces v with (L L')^-1 v.
  void solve(double* vector) const {
    solve_lower(vector);
    solve_upper(vector);
  }

  auto fields(auto&... none) { return std::tie(rows_, columns_, values_, none...); }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> values_;
};

}  // namespace evolute::detail
