#pragma once

#include <evolute/core/detail/fields.hpp>
#include <evolute/core/detail/variable_style.hpp>
#include <evolute/core/error.hpp>
#include <evolute/core/problem.hpp>
#include <evolute/core/random.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <initializer_list>
#include <limits>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace evolute {

/// A box has a lower and an upper bound for each variable, and includes both. Equal bounds fix a
/// variable.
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
  /// A batch holds points side by side, one in each column.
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

  // Kept out of line, which shortens the build of every program.
  [[gnu::noinline]] box(const box&) = default;
  box(box&&) noexcept = default;
  box& operator=(const box&) = default;
  box& operator=(box&&) noexcept = default;
  [[gnu::noinline]] ~box() = default;

  /// Returns this box with the variables at these positions, from 0, limited to whole numbers.
  [[nodiscard]] box with_integers(const std::vector<Eigen::Index>& positions) const {
    box result = *this;
    for (const Eigen::Index i : positions) {
      require(i >= 0 && i < size(), "an integer variable's position",
              "lie in [0, " + detail::to_text(size() - 1) + "]", i);
      result.lower_[i] = std::ceil(lower_[i]);
      result.upper_[i] = std::floor(upper_[i]);
      require(result.lower_[i] <= upper_[i], indexed("box.upper", i),
              "be at least " + detail::to_text(result.lower_[i]) + " for an integer", upper_[i]);
      require(style(i).step <= 0 && style(i).categories.empty(), indexed("variable", i),
              "have no steps or categories to be an integer", "such a one");
      const auto place = std::lower_bound(result.integers_.begin(), result.integers_.end(), i);
      if (place == result.integers_.end() || *place != i) result.integers_.insert(place, i);
    }
    return result;
  }

  /// Returns this box with the variables at these positions searched by their logarithms, so that
  /// each power of ten gets the same attention. Their bounds must be positive.
  [[nodiscard]] box with_log_scale(const std::vector<Eigen::Index>& positions) const {
    box result = *this;
    for (const Eigen::Index i : positions) {
      result.restyle(i).logarithmic = true;
      require(lower_[i] > 0, indexed("box.lower", i), "be positive for a log scale", lower_[i]);
      require(style(i).categories.empty(), indexed("variable", i),
              "have no categories for a log scale", "such a one");
    }
    return result;
  }

  /// Returns this box with variable `i` limited to its lower bound plus whole multiples of `step`.
  [[nodiscard]] box with_step(Eigen::Index i, double step) const {
    box result = *this;
    detail::variable_style& own = result.restyle(i);
    require(step > 0 && detail::is_finite(step) && width(i) / step < most_steps,
            indexed("box.step", i), "be positive, finite and not too fine for the bounds", step);
    require(!is_integer(i) && own.categories.empty(), indexed("variable", i),
            "be no integer or category to have steps", "such a one");
    own.step = step;
    own.first = lower_[i];
    result.upper_[i] = static_cast<Scalar>(own.after_steps(std::floor(width(i) / step + slack)));
    return result;
  }

  /// Returns this box with variable `i` limited to these values, in place of its bounds. They stand
  /// for choices that need have no order.
  [[nodiscard]] box with_categories(Eigen::Index i, const std::vector<double>& values) const {
    box result = *this;
    detail::variable_style& own = result.restyle(i);
    require(!values.empty(), indexed("box.categories", i), "have a value", "empty");
    require(!is_integer(i) && !own.logarithmic && own.step <= 0, indexed("variable", i),
            "be a plain one to have categories", "not");
    own.categories.clear();
    for (const double given : values) {
      const auto value = static_cast<Scalar>(given);
      require(detail::is_finite(value) && std::ranges::count(own.categories, value) == 0,
              indexed("box.categories", i), "be finite and differ", value);
      result.lower_[i] = own.categories.empty() ? value : (std::min)(result.lower_[i], value);
      result.upper_[i] = own.categories.empty() ? value : (std::max)(result.upper_[i], value);
      own.categories.push_back(value);
    }
    return result;
  }

  /// Returns this box with a first value for variable `i`. With a positive `scale` the search
  /// begins within about twice that of it, and goes further where that pays.
  [[nodiscard]] box with_start(Eigen::Index i, double start, double scale = 0) const {
    box result = *this;
    result.start_at(i, start, scale);
    return result;
  }

  /// Does the same for all variables, with one scale for each or one for all.
  [[nodiscard]] box with_start(const std::vector<double>& start,
                               const std::vector<double>& scales = {0}) const {
    require(std::cmp_equal(start.size(), size()), "the size of the start", "equal that of the box",
            start.size());
    require(scales.size() == 1 || scales.size() == start.size(), "the number of scales",
            "be 1 or the size of the box", scales.size());
    box result = *this;
    for (std::size_t i = 0; i < start.size(); ++i) {
      result.start_at(static_cast<Eigen::Index>(i), start[i], scales[i % scales.size()]);
    }
    return result;
  }

  [[nodiscard]] Eigen::Index size() const { return lower_.size(); }
  [[nodiscard]] const vector_type& lower() const { return lower_; }
  [[nodiscard]] const vector_type& upper() const { return upper_; }
  [[nodiscard]] Scalar width(Eigen::Index i) const { return upper_[i] - lower_[i]; }
  /// Returns the positions of the integer variables, ascending.
  [[nodiscard]] const std::vector<Eigen::Index>& integers() const { return integers_; }
  [[nodiscard]] bool is_integer(Eigen::Index i) const {
    return std::binary_search(integers_.begin(), integers_.end(), i);
  }

  /// Returns what variable `i` has beyond its bounds. It is meant for the library's algorithms.
  [[nodiscard, gnu::noinline]] const detail::variable_style& style(Eigen::Index i) const {
    static const detail::variable_style plain;
    return styles_.empty() ? plain : styles_[static_cast<std::size_t>(i)];
  }

  /// Returns the nearest value within the bounds of variable `i`; its lower bound for NaN.
  [[nodiscard]] Scalar clamp(Eigen::Index i, Scalar value) const {
    const Scalar low = lower_[i];
    const Scalar below_upper = (std::min)(Scalar(upper_[i]), value);
    return !detail::is_nan(value) && value >= low ? below_upper : low;
  }

  /// Returns the value of variable `i` at a coordinate; see variable_style.
  [[nodiscard, gnu::cold, gnu::noinline]] Scalar decode(Eigen::Index i, double position) const {
    const detail::variable_style& own = style(i);
    const auto [first, last] = coordinates(i);
    if (own.logarithmic && (position <= first || position >= last)) {
      return position <= first ? lower_[i] : upper_[i];
    }
    const double value = own.value(position);
    return clamp(i, static_cast<Scalar>(is_integer(i) ? std::round(value) : value));
  }

  /// Returns the least and the greatest coordinate of variable `i`.
  [[nodiscard, gnu::cold, gnu::noinline]] std::array<double, 2> coordinates(Eigen::Index i) const {
    const detail::variable_style& own = style(i);
    if (!own.categories.empty()) return {0, static_cast<double>(own.categories.size() - 1)};
    return {static_cast<Scalar>(own.coordinate(lower_[i])),
            static_cast<Scalar>(own.coordinate(upper_[i]))};
  }

  /// Returns whether the coordinate of variable `i` is a whole number.
  [[nodiscard]] bool is_counted(Eigen::Index i) const {
    return style(i).is_counted() || (is_integer(i) && !style(i).logarithmic);
  }

  /// Returns the coordinates where a search begins: all of them, or those within twice the scale.
  [[nodiscard, gnu::cold, gnu::noinline]] std::array<double, 2> first_coordinates(
      Eigen::Index i) const {
    const detail::variable_style& own = style(i);
    const auto [first, last] = coordinates(i);
    if (own.scale <= 0 || !own.categories.empty()) return {first, last};
    const double centre = own.coordinate(own.start);
    const double reach = is_counted(i) ? std::ceil(own.reach()) : own.reach();
    return {(std::max)(first, centre - reach), (std::min)(last, centre + reach)};
  }

  /// Returns the box of the coordinates, with the starts and scales.
  [[nodiscard, gnu::cold]] box in_coordinates() const {
    box result = *this;
    if (!styles_.empty()) result.integers_.clear();
    for (Eigen::Index i = 0; !styles_.empty() && i < size(); ++i) {
      const auto [first, last] = coordinates(i);
      const auto [from, to] = first_coordinates(i);
      result.lower_[i] = static_cast<Scalar>(first);
      result.upper_[i] = static_cast<Scalar>(last);
      if (is_counted(i)) result.integers_.push_back(i);
      const bool started = style(i).started;
      const double start = started ? static_cast<Scalar>(style(i).coordinate(style(i).start)) : 0;
      const double reach = style(i).scale > 0 ? (std::max)(start - from, to - start) : 0;
      result.styles_[static_cast<std::size_t>(i)] = {
          .started = started, .start = start, .scale = reach / 2};
    }
    return result;
  }

  /// Returns the value at `share`, in [0, 1), of the range of variable `i`, or of the part of it
  /// around its start. Integers, steps and categories get equal shares, and so do a log scale's
  /// decades.
  [[nodiscard, gnu::noinline]] Scalar value_at(Eigen::Index i, double share) const {
    if (!styles_.empty()) [[unlikely]] {
      const auto [first, last] = first_coordinates(i);
      const double offset =
          is_counted(i) ? std::floor(share * (last - first + 1)) : share * (last - first);
      return decode(i, std::clamp(first + offset, first, last));
    }
    const double offset = is_integer(i) ? std::floor(share * (width(i) + 1.0)) : share * width(i);
    return clamp(i, static_cast<Scalar>(lower_[i] + offset));
  }

  /// Returns a uniformly random point.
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
    for (Eigen::Index i = 0, count = size(); i < count; ++i) point[i] = clamp(i, point[i]);
    round_integers(point, random);
    for (Eigen::Index i = 0; !styles_.empty() && i < size(); ++i) {
      if (is_allowed(i, point[i])) continue;
      const detail::variable_style& own = style(i);
      const double value =
          own.step > 0 ? own.after_steps(std::floor(own.steps_to(point[i]) + random.uniform()))
                       : own.value(own.coordinate(point[i]));
      point[i] = clamp(i, static_cast<Scalar>(value));
    }
  }

  /// Throws setting_error, naming the variable, unless `point` lies in the box.
  [[gnu::cold]] void check(const vector_type& point) const {
    if (point.size() != size()) {
      throw setting_error("the size of x", detail::to_text(size()).insert(0, "be "), point.size());
    }
    for (Eigen::Index i = 0; i < size(); ++i) check_value("x", i, point[i]);
  }

  auto fields() {
    return std::tuple_cat(std::tie(lower_, upper_, integers_),
                          std::tuple(detail::field_if<styles_type>{!styles_.empty(), &styles_}));
  }

 private:
  using styles_type = std::vector<detail::variable_style>;
  /// Counts of steps stay exact in a Scalar, and a value may miss its step by this share of one.
  static constexpr double most_steps = 1 / std::numeric_limits<Scalar>::epsilon();
  static constexpr double slack = sizeof(Scalar) < sizeof(double) ? 1e-3 : 1e-9;

  [[nodiscard, gnu::cold, gnu::noinline]] bool is_allowed(Eigen::Index i, Scalar value) const {
    const detail::variable_style& own = style(i);
    if (own.step <= 0) return own.categories.empty() || own.value(own.coordinate(value)) == value;
    const auto nearest = static_cast<Scalar>(own.after_steps(std::round(own.steps_to(value))));
    return std::abs(nearest - value) <= slack * own.step;
  }

  [[gnu::cold]] void check_value(const char* name, Eigen::Index i, Scalar value) const {
    if (detail::is_nan(value) || clamp(i, value) != value) {
      std::string rule = "lie in [";
      rule.append(detail::to_text(lower_[i])).append(", ").append(detail::to_text(upper_[i]));
      throw setting_error(indexed(name, i), rule.append("]"), value);
    }
    if (is_integer(i) && value != std::floor(value)) {
      throw setting_error(indexed(name, i), "be a whole number", value);
    }
    if (!is_allowed(i, value)) {
      throw setting_error(indexed(name, i), "be one of its steps or categories", value);
    }
  }

  detail::variable_style& restyle(Eigen::Index i) {
    require(i >= 0 && i < size(), "a variable's position",
            "lie in [0, " + detail::to_text(size() - 1) + "]", i);
    styles_.resize(static_cast<std::size_t>(size()));
    return styles_[static_cast<std::size_t>(i)];
  }

  void start_at(Eigen::Index i, double start, double scale) {
    detail::variable_style& own = restyle(i);
    check_value("start", i, static_cast<Scalar>(start));
    detail::require_non_negative(indexed("scale", i), scale);
    own.started = true;
    own.start = static_cast<Scalar>(start);
    own.scale = scale;
  }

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
      if (width(i) >= 0 && detail::is_finite(width(i))) continue;
      require(detail::is_finite(lower_[i]), indexed("box.lower", i), "be finite", lower_[i]);
      throw setting_error(
          indexed("box.upper", i),
          detail::to_text(lower_[i]).insert(0, "be at least ").append(" and give a finite width"),
          upper_[i]);
    }
  }

  vector_type lower_;
  vector_type upper_;
  std::vector<Eigen::Index> integers_;
  /// Empty while every variable is plain.
  styles_type styles_;
};

template <std::integral Count, class Lower, class Upper>
box(Count, Lower, Upper) -> box<
    std::conditional_t<std::same_as<std::common_type_t<Lower, Upper>, float>, float, double>>;
box(std::initializer_list<double>, std::initializer_list<double>) -> box<double>;
template <class Lower, class Upper>
box(const Eigen::DenseBase<Lower>&, const Eigen::DenseBase<Upper>&)
    -> box<typename Lower::Scalar, Lower::SizeAtCompileTime>;

/// The type of the box that a problem's `bounds()` refers to.
template <class Problem>
using box_t = std::remove_cvref_t<decltype(std::declval<const Problem&>().bounds())>;

/// The floating-point type of the variables of a problem over a box.
template <class Problem>
using scalar_t = typename box_t<Problem>::scalar_type;

/// A problem over a box has `bounds()`, which returns a reference to one, and its solution type is
/// the box's `vector_type`. A `cost` that takes an `Eigen::Ref<const solution_type>` reads
/// candidates in place; one that takes `const solution_type&` gets a copy.
template <class Problem>
concept box_problem = problem<Problem> && requires(const Problem& instance) {
  { instance.bounds() } -> std::same_as<const box_t<Problem>&>;
  requires std::same_as<typename box_t<Problem>::vector_type, solution_t<Problem>>;
};

}  // namespace evolute
