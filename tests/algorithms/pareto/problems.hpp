#pragma once

#include <evolute/core/any_algorithm.hpp>
#include <evolute/pareto.hpp>

#include <algorithm>
#include <functional>
#include <utility>
#include <vector>

// Problems with several objectives, of few types so that the tests compile quickly.
namespace front_problems {

namespace ev = evolute;

using point = std::vector<double>;
using point_function = std::function<point(const Eigen::VectorXd&)>;

/// Any objectives over a box, under any constraints with common limits.
inline auto box_problem(const ev::box<>& bounds, std::size_t count, point_function objectives,
                        ev::constraint<point_function> rule) {
  return ev::continuous_problem(bounds, ev::objectives(count, std::move(objectives)),
                                std::move(rule));
}

/// The same with the first variable at most `limit`.
inline auto box_problem(const ev::box<>& bounds, std::size_t count, point_function objectives,
                        double limit = ev::infinity) {
  return box_problem(bounds, count, std::move(objectives),
                     ev::at_most(point_function([](const auto& x) { return point{x[0]}; }), limit));
}
using box_problem_type = decltype(box_problem({1, 0, 0}, 2, {}));
using box_algorithm = ev::any_algorithm<box_problem_type>;

inline std::vector<box_algorithm> each_algorithm(std::size_t population) {
  return {ev::pareto_search(), ev::nsga2({.population = population}),
          ev::nsga3({.population = population}),
          ev::moead({.population = population, .decomposition = {.neighbors = 6}})};
}

/// A type with a space and no `check`, whose functions are set by each test.
template <class Space>
struct space_problem {
  using solution_type = typename Space::solution_type;

  Space domain;
  std::function<point(const solution_type&)> values;
  std::function<double(const solution_type&)> excess = [](const solution_type&) { return 0.0; };
  std::function<void(solution_type&)> mend = [](solution_type&) {};

  [[nodiscard]] const Space& space() const { return domain; }
  [[nodiscard]] static std::size_t objective_count() { return 2; }
  [[nodiscard]] point objectives(const solution_type& x) const { return values(x); }
  [[nodiscard]] double violation(const solution_type& x) const { return excess(x); }
  void repair(solution_type& x, ev::rng& /*random*/) const { mend(x); }
  auto fields() { return std::tie(domain); }
};
using subset_problem = space_problem<ev::subset_space<false>>;

/// The points of two objectives that no other dominates, by the first.
inline std::vector<point> exact_front(std::vector<point> all) {
  std::ranges::sort(all);
  std::vector<point> front;
  for (const point& each : all) {
    if (front.empty() || each[1] < front.back()[1]) front.push_back(each);
  }
  return front;
}

template <class Solution>
std::vector<point> objectives_of(const ev::pareto_front<Solution>& front) {
  std::vector<point> points;
  for (const auto& each : front) points.push_back(each.objectives);
  return points;
}

}  // namespace front_problems
