#pragma once

#include <evolute/numerics/detail/pack.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>

namespace evolute {

/// Policies see a point as an Eigen array that runs on past the last variable to the end of a
/// vector register, so that loops need no remainder. What is written there is ignored.
template <std::floating_point Scalar>
using column = Eigen::Map<Eigen::Array<Scalar, Eigen::Dynamic, 1>, Eigen::AlignedMax>;
/// A `column` that can only be read.
template <std::floating_point Scalar>
using const_column = Eigen::Map<const Eigen::Array<Scalar, Eigen::Dynamic, 1>, Eigen::AlignedMax>;

/// Holds points of one dimension, padded and side by side in one block of memory.
template <std::floating_point Scalar>
class columns {
 public:
  // Kept out of line, which shortens the build of every program.
  columns() = default;
  [[gnu::noinline]] columns(const columns&) = default;
  [[gnu::noinline]] columns(columns&&) noexcept = default;
  [[gnu::noinline]] columns& operator=(const columns&) = default;
  [[gnu::noinline]] columns& operator=(columns&&) noexcept = default;
  [[gnu::noinline]] ~columns() = default;
  /// Makes `count` points of zeros.
  columns(Eigen::Index dimension, std::size_t count) { grow(dimension, count); }

  /// Appends points of zeros to reach `count`, which is at least `size()`. The dimension stays.
  [[gnu::noinline]] void grow(Eigen::Index dimension, std::size_t count) {
    stride_ = detail::padded<Scalar>(static_cast<std::size_t>(dimension));
    values_.conservativeResize(static_cast<Eigen::Index>(stride_ * count));
    std::fill(data(size_), data(count), Scalar{0});
    size_ = count;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Returns the padded length of a point.
  [[nodiscard]] std::size_t stride() const { return stride_; }

  Scalar* data(std::size_t i) { return values_.data() + i * stride(); }
  [[nodiscard]] const Scalar* data(std::size_t i) const { return values_.data() + i * stride(); }
  std::span<Scalar> span(std::size_t i) { return {data(i), stride()}; }
  column<Scalar> operator[](std::size_t i) { return {data(i), static_cast<Eigen::Index>(stride_)}; }
  const_column<Scalar> operator[](std::size_t i) const {
    return {data(i), static_cast<Eigen::Index>(stride_)};
  }

  /// Copies a padded point to place `i`.
  void assign(std::size_t i, const Scalar* point) {
    Scalar* target = data(i);
    for (std::size_t k = 0, end = stride(); k < end; k += detail::lanes<Scalar>) {
      detail::store(target + k, detail::load(point + k));
    }
  }

  auto fields() { return std::tie(stride_, size_, values_); }

 private:
  std::size_t stride_ = 0;
  std::size_t size_ = 0;
  Eigen::Matrix<Scalar, Eigen::Dynamic, 1> values_;
};

}  // namespace evolute
