// textbook_quality [SEEDS] [DATA]: the discrete default beside a hill climber, at equal numbers of
// evaluations, on small problems of many kinds. DATA seeds their numbers.

#include <evolute/discrete.hpp>
#include <evolute/numerics/statistics.hpp>

#include "algorithms/discrete/plain_annealer.hpp"
#include "algorithms/discrete/textbook_problems.hpp"

#include <fmt/format.h>

#include <string>
#include <vector>

namespace {

namespace ev = evolute;
using textbook::integers;

ev::score score_of(const textbook::problem& given, const integers& x) {
  return {given.cost(x), given.excess ? std::max(0.0, given.excess(x)) : 0};
}

/// Makes a random move of any kind that suits the problem.
void disturb(const textbook::problem& given, integers& x, ev::rng& random) {
  if (given.labels > 0) {
    families::disturb(ev::labelings(1, given.labels), x, random.chance(0.5), random);
  } else if (random.below(3) > 0) {
    families::disturb(ev::permutations(1), x, random.chance(0.5), random);
  } else {
    const auto [begin, end] = ev::detail::random_stretch(x.size(), random);
    std::reverse(x.data() + begin, x.data() + end);
  }
}

/// Accepts every move that is no worse. When it is stuck, it goes on three moves from the best.
ev::score climb(const textbook::problem& given, int budget, std::uint64_t seed) {
  ev::rng random(seed);
  const ev::feasibility_order better;
  integers best = given.labels > 0 ? ev::labelings(given.items, given.labels).sample(random)
                                   : ev::permutations(given.items).sample(random);
  ev::score least = score_of(given, best);
  integers x = best;
  ev::score now = least;
  const int patience = 2 * given.items * (given.labels > 0 ? 2 * given.labels : given.items);
  for (int spent = 1, last_gain = 0; spent < budget; ++spent) {
    const bool stuck = spent - last_gain > patience;
    integers trial = stuck ? best : x;
    for (int k = 0; k < (stuck ? 3 : 1); ++k) disturb(given, trial, random);
    const ev::score next = score_of(given, trial);
    if (!stuck && better(now, next)) continue;
    if (stuck || better(next, now)) last_gain = spent;
    x = trial;
    now = next;
    if (!better(least, now)) std::tie(best, least) = std::tie(x, now);
  }
  return least;
}

ev::score solve(const textbook::problem& given, int budget, std::uint64_t seed) {
  integers copy(given.items);
  const auto view = [&](const auto& x) -> const integers& {
    for (std::size_t i = 0; i < copy.size(); ++i) copy[i] = x[i];
    return copy;
  };
  const auto cost = [&](const auto& x) { return given.cost(view(x)); };
  const auto excess = [&](const auto& x) { return given.excess(view(x)); };
  const auto run = [&](const auto& problem) {
    const auto end = ev::solve(problem, ev::max_evaluations(budget), {.seed = seed});
    return ev::score{end.cost, end.violation};
  };
  const auto in = [&](const auto& space) {
    return given.excess ? run(ev::discrete_problem(space, cost, ev::at_most(excess, 0)))
                        : run(ev::discrete_problem(space, cost));
  };
  if (given.labels == 0) return in(ev::permutations(given.items));
  if (given.labels == 2) return in(ev::subsets(given.items));
  return in(ev::labelings(given.items, given.labels));
}

/// Returns how many standard errors the default's mean lies above the climber's. The violations
/// decide unless all are 0.
double lag(const textbook::problem& given, int budget, std::uint64_t seeds) {
  std::vector<double> costs;
  std::vector<double> violations;
  bool feasible = true;
  for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
    const ev::score ours = solve(given, budget, seed);
    const ev::score theirs = climb(given, budget, seed);
    costs.push_back(ours.cost - theirs.cost);
    violations.push_back(ours.violation - theirs.violation);
    feasible = feasible && ours.feasible() && theirs.feasible();
  }
  const std::vector<double>& gaps = feasible ? costs : violations;
  const double error = ev::standard_deviation(gaps) / std::sqrt(static_cast<double>(seeds));
  return ev::mean(gaps) == 0 ? 0 : ev::mean(gaps) / error;
}

}  // namespace

int main(int argc, char** argv) {
  constexpr double clearly = 2.5;
  const std::uint64_t seeds = argc > 1 ? std::stoul(argv[1]) : 8;
  const textbook::data numbers(argc > 2 ? std::stoul(argv[2]) : 2);
  fmt::print("| Evaluations | Ahead | Level | Behind |\n|--:|--:|--:|---|\n");
  for (const int budget : {300, 3000, 30'000, 300'000}) {
    int ahead = 0;
    int level = 0;
    std::vector<std::string> behind;
    for (const textbook::problem& each : textbook::all_problems(numbers)) {
      const double errors = lag(each, budget, seeds);
      if (errors > clearly) {
        behind.push_back(each.name);
      } else {
        ++(errors < -clearly ? ahead : level);
      }
    }
    fmt::print("| {} | {} | {} | {} {} |\n", budget, ahead, level, behind.size(),
               fmt::join(behind, ", "));
    std::fflush(stdout);
  }
}
