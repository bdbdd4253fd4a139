#pragma once

#include <evolute/core/error.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace evolute::fitting {

/// Networks work on a block of samples at once, so that their formulas fill vector registers.
inline constexpr Eigen::Index block_size = 32;
/// A block holds one quantity, such as an input, for `block_size` samples.
using block = Eigen::Array<double, block_size, 1>;

/// An interval holds the values from `low` to `high`.
struct interval {
  double low = 0;
  double high = 0;

  /// The width is 1 where the ends meet, so that it can serve as a unit.
  [[nodiscard]] double width() const { return high > low ? high - low : 1; }
  /// Returns the interval extended at each end by a share of its width.
  [[nodiscard]] interval widened(double share) const {
    return {low - share * width(), high + share * width()};
  }
};

/// Holds the data of a regression in blocks. The last block is filled up with samples of no weight.
class samples {
 public:
  /// Each row of `inputs` is a sample. Without `weights`, all count alike. Throws setting_error
  /// unless the sizes agree and all is finite.
  samples(const Eigen::MatrixXd& inputs, const Eigen::VectorXd& targets,
          const Eigen::VectorXd& weights = {})
      : size_(inputs.rows()) {
    require(inputs.size() > 0, "the number of samples and of inputs", "be at least 1", 0);
    require(targets.size() == size_, "the number of targets", "equal that of the rows",
            targets.size());
    require(weights.size() == 0 || weights.size() == size_, "the number of weights",
            "equal that of the rows", weights.size());
    for (Eigen::Index i = 0; i < inputs.cols(); ++i)
      input_ranges_.push_back(range_of("an input", inputs.col(i).data()));
    target_range_ = range_of("a target", targets.data());
    const Eigen::VectorXd given =
        weights.size() > 0 ? weights : Eigen::VectorXd(Eigen::VectorXd::Ones(size_));
    evolute::detail::require_non_negative("a weight", range_of("a weight", given.data()).low);
    evolute::detail::require_positive("the sum of the weights", given.sum());
    const double scale = static_cast<double>(size_) / given.sum();
    for (Eigen::Index first = 0; first < size_; first += block_size) {
      for (Eigen::Index i = 0; i < inputs.cols(); ++i)
        inputs_.push_back(cut(inputs.col(i).data(), first));
      targets_.push_back(cut(targets.data(), first));
      weights_.emplace_back(scale * cut(given.data(), first));
    }
  }

  [[nodiscard]] Eigen::Index size() const { return size_; }
  [[nodiscard]] std::size_t input_count() const { return input_ranges_.size(); }
  [[nodiscard]] interval input_range(std::size_t i) const { return input_ranges_[i]; }
  [[nodiscard]] interval target_range() const { return target_range_; }

  [[nodiscard]] std::size_t blocks() const { return targets_.size(); }
  [[nodiscard]] std::span<const block> inputs(std::size_t b) const {
    return std::span(inputs_).subspan(b * input_count(), input_count());
  }
  [[nodiscard]] const block& targets(std::size_t b) const { return targets_[b]; }
  /// The weights are scaled to a mean of 1.
  [[nodiscard]] const block& weights(std::size_t b) const { return weights_[b]; }

  auto fields() { return std::tie(inputs_, targets_, weights_); }

 private:
  [[nodiscard]] interval range_of(const char* name, const double* values) const {
    std::for_each_n(values, size_,
                    [&](double value) { require(std::isfinite(value), name, "be finite", value); });
    const auto [low, high] = std::minmax_element(values, values + size_);
    return {*low, *high};
  }

  [[nodiscard]] block cut(const double* values, Eigen::Index first) const {
    block part = block::Zero();
    std::copy_n(values + first, (std::min)(block_size, size_ - first), part.data());
    return part;
  }

  Eigen::Index size_;
  std::vector<block> inputs_;
  std::vector<block> targets_;
  std::vector<block> weights_;
  std::vector<interval> input_ranges_;
  interval target_range_;
};

}  // namespace evolute::fitting
