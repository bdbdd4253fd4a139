#pragma once

#include <evolute/numerics/detail/pack.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>

namespace evolute {

/// A point as policies see it: an Eigen array that runs on past the last variable to the end of a
/// vector register, so that loops need no remainder. What is written there is ignored.
template <std::floating_point Scalar>
using column = Eigen::Map<Eigen::Array<Scalar, Eigen::Dynamic, 1>, Eigen::AlignedMax>;
template <std::floating_point Scalar>
using const_column = Eigen::Map<const Eigen::Array<Scalar, Eigen::Dynamic, 1>, Eigen::AlignedMax>;

/// Points of one dimension, padded and side by side in one block of memory.
template <std::floating_point Scalar>
class columns {
 public:
  columns() = default;
  /// `count` points of zeros.
  columns(Eigen::Index dimension, std::size_t count)
      : values_(
            static_cast<Eigen::Index>(detail::padded<Scalar>(static_cast<std::size_t>(dimension))),
            static_cast<Eigen::Index>(count)) {
    std::fill_n(values_.data(), values_.size(), Scalar{0});
  }

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(values_.cols()); }
  /// The padded length of a point.
  [[nodiscard]] std::size_t stride() const { return static_cast<std::size_t>(values_.rows()); }

  Scalar* data(std::size_t i) { return values_.data() + i * stride(); }
  [[nodiscard]] const Scalar* data(std::size_t i) const { return values_.data() + i * stride(); }
  std::span<Scalar> span(std::size_t i) { return {data(i), stride()}; }
  column<Scalar> operator[](std::size_t i) { return {data(i), values_.rows()}; }
  const_column<Scalar> operator[](std::size_t i) const { return {data(i), values_.rows()}; }

  /// Copies a padded point to place `i`.
  void assign(std::size_t i, const Scalar* point) {
    Scalar* target = data(i);
    for (std::size_t k = 0, end = stride(); k < end; k += detail::lanes<Scalar>) {
      detail::store(target + k, detail::load(point + k));
    }
  }

  auto fields() { return std::tie(values_); }

 private:
  Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic> values_;
};

}  // namespace evolute
