#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/problem.hpp>
#include <evolute/core/random.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace evolute {

/// Bounds on each variable, both included. Equal bounds fix a variable.
///
///     box(30, -5.0, 5.0)            box({0, 10}, {1, 200}).with_integers({1})
///     box(30, -5.0F, 5.0F)          box(Eigen::Vector3d::Zero(), Eigen::Vector3d::Ones())
///
/// The constructors throw setting_error unless the bounds are finite and in order.
template <std::floating_point Scalar = double, int Dimension = Eigen::Dynamic>
class box {
 public:
  using scalar_type = Scalar;
  using vector_type = Eigen::Matrix<Scalar, Dimension, 1>;
  /// A point that lies in a population. Algorithms pass these to the problem.
  using view_type = Eigen::Map<const vector_type>;
  /// Points side by side, one a column.
  using batch_type = Eigen::Map<const Eigen::Matrix<Scalar, Eigen::Dynamic, Eigen::Dynamic>, 0,
                                Eigen::OuterStride<>>;

  template <std::integral Count>
  box(Count dimension, Scalar lower, Scalar upper) {
    resize(static_cast<Eigen::Index>(dimension), static_cast<Eigen::Index>(dimension));
    std::fill_n(lower_.data(), size(), lower);
    std::fill_n(upper_.data(), size(), upper);
    validate();
  }
  box(std::initializer_list<Scalar> lower, std::initializer_list<Scalar> upper) {
    assign(lower, upper);
  }
  box(const std::vector<Scalar>& lower, const std::vector<Scalar>& upper) { assign(lower, upper); }
  template <class Lower, class Upper>
  box(const Eigen::DenseBase<Lower>& lower, const Eigen::DenseBase<Upper>& upper) {
    assign(lower.derived().eval(), upper.derived().eval());
  }

  /// This box with the variables at these positions, from 0, limited to whole numbers.
  [[nodiscard]] box with_integers(const std::vector<Eigen::Index>& positions) const {
    box result = *this;
    for (const Eigen::Index i : positions) {
      require(i >= 0 && i < size(), "an integer variable's position",
              "lie in [0, " + detail::to_text(size() - 1) + "]", i);
      result.lower_[i] = std::ceil(lower_[i]);
      result.upper_[i] = std::floor(upper_[i]);
      require(result.lower_[i] <= upper_[i], indexed("box.upper", i),
              "be at least " + detail::to_text(result.lower_[i]) + " for an integer", upper_[i]);
      const auto place = std::lower_bound(result.integers_.begin(), result.integers_.end(), i);
      if (place == result.integers_.end() || *place != i) result.integers_.insert(place, i);
    }
    return result;
  }

  [[nodiscard]] Eigen::Index size() const { return lower_.size(); }
  [[nodiscard]] const vector_type& lower() const { return lower_; }
  [[nodiscard]] const vector_type& upper() const { return upper_; }
  [[nodiscard]] Scalar width(Eigen::Index i) const { return upper_[i] - lower_[i]; }
  /// The positions of the integer variables, ascending.
  [[nodiscard]] const std::vector<Eigen::Index>& integers() const { return integers_; }
  [[nodiscard]] bool is_integer(Eigen::Index i) const {
    return std::binary_search(integers_.begin(), integers_.end(), i);
  }

  /// The nearest value within the bounds of variable `i`; its lower bound for NaN.
  [[nodiscard]] Scalar clamp(Eigen::Index i, Scalar value) const {
    return value >= lower_[i] ? (std::min)(value, upper_[i]) : lower_[i];
  }

  /// The value at `share`, in [0, 1), of the range of variable `i`. Integers get equal shares.
  [[nodiscard]] Scalar value_at(Eigen::Index i, double share) const {
    const double offset = is_integer(i) ? std::floor(share * (width(i) + 1.0)) : share * width(i);
    return clamp(i, static_cast<Scalar>(lower_[i] + offset));
  }

  /// A uniformly random point.
  [[nodiscard]] vector_type sample(rng& random) const {
    vector_type point = lower_;
    for (Eigen::Index i = 0; i < size(); ++i) point[i] = value_at(i, random.uniform());
    return point;
  }

  /// Rounds the integer variables up or down with the odds that keep their means, so that steps
  /// smaller than a half still have an effect.
  template <class Point>
  void round_integers(Point& point, rng& random) const {
    for (const Eigen::Index i : integers_) {
      const Scalar below = std::floor(point[i]);
      point[i] = clamp(i, random.chance(point[i] - below) ? below + 1 : below);
    }
  }

  /// Moves `point` into the box.
  void repair(vector_type& point, rng& random) const {
    for (Eigen::Index i = 0; i < size(); ++i) point[i] = clamp(i, point[i]);
    round_integers(point, random);
  }

  /// Throws setting_error, naming the variable, unless `point` lies in the box.
  [[gnu::cold]] void check(const vector_type& point) const {
    if (point.size() != size()) {
      throw setting_error("the size of x", detail::to_text(size()).insert(0, "be "), point.size());
    }
    for (Eigen::Index i = 0; i < size(); ++i) {
      if (clamp(i, point[i]) != point[i]) {
        std::string rule = "lie in [";
        rule.append(detail::to_text(lower_[i]))
            .append(", ")
            .append(detail::to_text(upper_[i]))
            .append("]");
        throw setting_error(indexed("x", i), rule, point[i]);
      }
      if (is_integer(i) && point[i] != std::floor(point[i])) {
        throw setting_error(indexed("x", i), "be a whole number", point[i]);
      }
    }
  }

  auto fields() { return std::tie(lower_, upper_, integers_); }

 private:
  [[gnu::cold]] static std::string indexed(const char* name, Eigen::Index i) {
    return std::string(name).append("[").append(detail::to_text(i)).append("]");
  }

  [[gnu::cold]] void resize(Eigen::Index lower, Eigen::Index upper) {
    require(lower >= 1 && lower <= 100'000'000, "box.size", "lie in [1, 100000000]", lower);
    require(Dimension == Eigen::Dynamic || lower == Dimension, "box.size",
            "equal the fixed dimension", lower);
    require(upper == lower, "the size of box.upper", "equal that of box.lower", upper);
    lower_.resize(lower);
    upper_.resize(lower);
  }

  template <class Lower, class Upper>
  void assign(const Lower& lower, const Upper& upper) {
    resize(static_cast<Eigen::Index>(lower.size()), static_cast<Eigen::Index>(upper.size()));
    std::copy_n(std::data(lower), size(), lower_.data());
    std::copy_n(std::data(upper), size(), upper_.data());
    validate();
  }

  [[gnu::cold]] void validate() const {
    for (Eigen::Index i = 0; i < size(); ++i) {
      if (width(i) >= 0 && std::isfinite(width(i))) continue;
      require(std::isfinite(lower_[i]), indexed("box.lower", i), "be finite", lower_[i]);
      throw setting_error(
          indexed("box.upper", i),
          detail::to_text(lower_[i]).insert(0, "be at least ").append(" and give a finite width"),
          upper_[i]);
    }
  }

  vector_type lower_;
  vector_type upper_;
  std::vector<Eigen::Index> integers_;
};

template <std::integral Count, class Lower, class Upper>
box(Count, Lower, Upper) -> box<
    std::conditional_t<std::same_as<std::common_type_t<Lower, Upper>, float>, float, double>>;
box(std::initializer_list<double>, std::initializer_list<double>) -> box<double>;
template <class Lower, class Upper>
box(const Eigen::DenseBase<Lower>&, const Eigen::DenseBase<Upper>&)
    -> box<typename Lower::Scalar, Lower::SizeAtCompileTime>;

template <class Problem>
using box_t = std::remove_cvref_t<decltype(std::declval<const Problem&>().bounds())>;

template <class Problem>
using scalar_t = typename box_t<Problem>::scalar_type;

/// A problem over a box: `bounds()` returns a reference to one, and the solution type is its
/// `vector_type`. A `cost` that takes an `Eigen::Ref<const solution_type>` reads candidates in
/// place; one that takes `const solution_type&` gets a copy.
template <class Problem>
concept box_problem = problem<Problem> && requires(const Problem& instance) {
  { instance.bounds() } -> std::same_as<const box_t<Problem>&>;
  requires std::same_as<typename box_t<Problem>::vector_type, solution_t<Problem>>;
};

}  // namespace evolute
