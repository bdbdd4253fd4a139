#pragma once

#include <evolute/numerics/detail/dense.hpp>

#include <cmath>
#include <cstddef>
#include <tuple>
#include <vector>

// This is the linear algebra of the model-based searches. Its kernels are kept out of line, since
// every program that runs the default algorithm compiles them.
namespace evolute::detail {

/// This is a matrix of doubles whose columns are padded with zeros to whole packs. A single column
/// serves as a vector.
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
  [[gnu::noinline]] void set_columns(std::size_t columns) {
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
  /// Sets this matrix to `own` times itself plus `factor * other`.
  [[gnu::noinline]] void blend(double own, double factor, const small_matrix& other) {
    for (std::size_t k = 0; k < values_.size(); ++k) {
      values_[k] = own * values_[k] + factor * other.values_[k];
    }
  }

  /// Sets `product` to the transpose of this matrix times `vector`.
  [[gnu::noinline]] void project(const double* vector, double* product) const {
    for (std::size_t k = 0; k < columns_; ++k) product[k] = dot((*this)[k], vector);
  }
  /// Returns the quadratic form v'Av, where A is this matrix.
  [[nodiscard, gnu::noinline]] double form(const double* vector) const {
    double total = 0;
    for (std::size_t k = 0; k < columns_; ++k) total += vector[k] * dot((*this)[k], vector);
    return total;
  }
  /// Adds `factor` times the outer product vv' to this matrix.
  [[gnu::noinline]] void add_outer(double factor, const double* vector) {
    for (std::size_t k = 0; k < columns_; ++k) add((*this)[k], factor * vector[k], vector);
  }

  /// Replaces a symmetric matrix by its Cholesky factor L. False if it is not positive definite, or
  /// if halted.
  bool factor(const halt& halted = {}) {
    return cholesky(values_.data(), values_.data(), columns_, stride(), halted);
  }
  /// Replaces v with L^-1 v, where this matrix is a Cholesky factor L.
  [[gnu::noinline]] void solve_lower(double* vector) const {
    for (std::size_t k = 0; k < columns_; ++k) {
      const double solved = vector[k] / (*this)[k][k];
      add_scaled(vector, -solved, (*this)[k], k, stride());
      vector[k] = solved;
    }
  }
  /// Replaces v with L'^-1 v.
  [[gnu::noinline]] void solve_upper(double* vector) const {
    for (std::size_t k = columns_; k-- > 0;) {
      const double given = vector[k];
      vector[k] = 0;
      vector[k] = (given - dot((*this)[k], vector)) / (*this)[k][k];
    }
  }

  auto fields(auto&... none) { return std::tie(rows_, columns_, values_, none...); }

 private:
  std::size_t rows_ = 0;
  std::size_t columns_ = 0;
  std::vector<double> values_;
};

}  // namespace evolute::detail
