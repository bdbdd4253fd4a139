#pragma once

#include <evolute/core/error.hpp>

#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

// Several objectives in place of the one of a continuous_problem or a discrete_problem.
namespace evolute {

/// Marks one of several objectives as one to maximise: `objectives(mass, maximized(range))`.
template <class Function>
struct maximized {
  explicit maximized(Function given) : function(std::move(given)) {}
  auto fields() { return std::tie(); }

  Function function;
};

namespace detail {

template <class Function>
inline constexpr bool is_maximized = false;
template <class Function>
inline constexpr bool is_maximized<maximized<Function>> = true;

/// The problems pass `call(function, use)`, which calls a function on the solution, and gives its
/// result to `use` while the argument lives.
template <class Objective>
concept objective_set = requires { typename Objective::is_objective_set; };

/// Copies a range of objective values, which must be as long as `values`.
template <class Range>
void copy_objectives(const Range& given, std::span<double> values) {
  const auto size = static_cast<std::size_t>(std::size(given));
  if (size != values.size()) {
    throw setting_error("the number of objective values", "be " + to_text(values.size()), size);
  }
  auto next = values.begin();
  for (const auto& value : given) *next++ = static_cast<double>(value);
}

}  // namespace detail

/// Holds one function for each objective. Make it with `objectives`.
template <class... Functions>
class objective_list {
 public:
  using is_objective_set = void;

  explicit objective_list(Functions... functions) : functions_(std::move(functions)...) {}

  static constexpr std::size_t size() { return sizeof...(Functions); }
  static bool maximizes(std::size_t k) {
    constexpr bool flags[]{detail::is_maximized<Functions>...};
    return flags[k];
  }

  template <class Call>
  void evaluate(const Call& call, std::span<double> values) const {
    const auto number = [](const auto& value) { return static_cast<double>(value); };
    const auto one = [&]<class Function>(const Function& function) {
      if constexpr (detail::is_maximized<Function>) {
        return call(function.function, number);
      } else {
        return call(function, number);
      }
    };
    auto next = values.begin();
    std::apply([&](const auto&... function) { ((*next++ = one(function)), ...); }, functions_);
  }

  auto fields() { return std::tie(functions_); }

 private:
  std::tuple<Functions...> functions_;
};

/// Holds one function that returns all objectives as a range. Make it with `objectives`.
template <class Function>
class objective_vector {
 public:
  using is_objective_set = void;

  objective_vector(std::size_t count, Function function)
      : maximized_(count), function_(std::move(function)) {}

  /// Returns a copy with those at the given positions, from 0, maximised.
  [[nodiscard]] objective_vector maximizing(const std::vector<std::size_t>& positions) && {
    for (const std::size_t k : positions) {
      require(k < size(), "an objective's position", "be below " + detail::to_text(size()), k);
      maximized_[k] = 1;
    }
    return std::move(*this);
  }

  [[nodiscard]] std::size_t size() const { return maximized_.size(); }
  [[nodiscard]] bool maximizes(std::size_t k) const { return maximized_[k] != 0; }

  template <class Call>
  void evaluate(const Call& call, std::span<double> values) const {
    call(function_, [&](const auto& given) {
      detail::copy_objectives(given, values);
      return 0.0;
    });
  }

  auto fields() { return std::tie(maximized_); }

 private:
  std::vector<char> maximized_;
  Function function_;
};

/// States two or more objectives, each a function of the solution. They are minimised unless
/// `maximized`.
template <class First, class Second, class... Others>
  requires(!std::integral<First>)
objective_list<First, Second, Others...> objectives(First first, Second second, Others... others) {
  return objective_list<First, Second, Others...>(std::move(first), std::move(second),
                                                  std::move(others)...);
}

/// States `count` objectives from one call of `function`, which returns a range of that many
/// numbers.
template <std::integral Count, class Function>
objective_vector<Function> objectives(Count count, Function function) {
  require(count >= 2 && count <= 100, "the number of objectives", "lie in [2, 100]", count);
  return {static_cast<std::size_t>(count), std::move(function)};
}

}  // namespace evolute
