#include <evolute/algorithms/noise_tolerant.hpp>
#include <evolute/discrete.hpp>

#include "support/contract.hpp"

#include <cmath>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>
#include <vector>

namespace ev = evolute;

namespace {

using verdict = ev::detail::noisy_duel::verdict;
using labels = std::vector<int>;
using label_function = std::function<double(const labels&)>;

/// Any cost over labels under any one constraint, as one type.
auto label_problem(
    int items, int count, label_function cost,
    label_function excess = [](const labels&) { return 0.0; }) {
  return ev::discrete_problem(ev::labelings(items, count), std::move(cost),
                              ev::at_most(std::move(excess), 0));
}

double total(const labels& x) { return std::accumulate(x.begin(), x.end(), 0.0); }

/// The share of duels that a challenger wins whose cost is higher by `gap`, under noise of 1.
double winning_share(double gap, double caution) {
  ev::rng noise(1);
  ev::detail::noisy_duel duel;
  constexpr int duels = 2000;
  double won = 0;
  for (int k = 0; k < duels; ++k) {
    verdict end = verdict::open;
    while (end == verdict::open) {
      if (duel.leader_samples() > 0) {
        duel.add_to_leader({noise.normal(), 0});
      } else {
        duel.add_to_challenger({noise.normal(gap, 1), 0});
      }
      end = duel.settle(caution, ev::feasibility_order{});
    }
    won += end == verdict::won ? 1 : 0;
  }
  return won / duels;
}

/// Always proposes all zeros, and notes what its contexts say.
struct listener {
  std::vector<bool>* heard;

  void note(const ev::context& run) const { heard->push_back(run.alone().expects_noise()); }
  listener start(const auto& /*problem*/, const ev::context& run) const { return note(run), *this; }
  std::size_t ask(const ev::context& run) const { return note(run), 1; }
  static labels candidate(std::size_t /*i*/) { return {0}; }
  void tell(std::span<const ev::score> /*scores*/, const ev::context& run) const { note(run); }
  void receive(const labels& /*solution*/, const ev::score& /*value*/) {}
};

}  // namespace

TEST_CASE("caution keeps a worse challenger out, and lets a better one in") {
  CHECK(winning_share(0.5, 1) > 0.05);
  CHECK(winning_share(0.5, 10) < 0.005);
  CHECK(winning_share(-0.5, 10) > 0.1);
  CHECK(winning_share(-5, 10) > 0.99);
}

TEST_CASE("a wrapped algorithm hears of the noise") {
  std::vector<bool> heard;
  (void)ev::solve(label_problem(1, 2, total), ev::noise_tolerant(listener{&heard}),
                  ev::max_evaluations(200));
  CHECK(heard.size() > 10);
  CHECK(std::ranges::count(heard, true) == std::ssize(heard));
}

TEST_CASE("duels take no generations from a stop that counts them") {
  for (const ev::stop_criterion& stop : {ev::max_generations(100), ev::stall(100),
                                         ev::stall(100, 0.5) || ev::max_evaluations(9999)}) {
    ev::rng noise(1);
    const auto problem = label_problem(1, 2, [&](const labels&) { return noise.normal(); });
    std::vector<bool> heard;
    const auto end = ev::solve(problem, ev::noise_tolerant(listener{&heard}), stop);
    // The search hears of each of its generations twice. Contests and estimates take a few.
    CHECK(heard.size() / 2 > end.generations * 3 / 4);
  }
}

TEST_CASE("a context can show a part of the budget") {
  const ev::budget part = ev::budget{.evaluations = 101, .seconds = 4}.part(0.5);
  const ev::budget seen = ev::context().with_limits(part).alone().limits();
  CHECK((seen.evaluations == 51 && seen.seconds == 2 && seen.generations == ev::unlimited));
}

TEST_CASE("noise that hides every single move does not hide the best labels") {
  double excess = 0;
  double squared_scores = 0;
  constexpr int runs = 12;
  for (std::uint64_t seed = 1; seed <= runs; ++seed) {
    ev::rng noise(seed);
    const auto problem =
        label_problem(12, 3, [&](const labels& x) { return noise.normal(total(x), 2); });
    const auto end =
        ev::solve(problem, ev::noise_tolerant(), ev::max_evaluations(6000), {.seed = seed});
    excess += total(end.best) / runs;
    squared_scores += std::pow((end.cost - total(end.best)) / end.standard_error, 2) / runs;
  }
  CHECK(excess < 0.2);
  CHECK((squared_scores > 0.25 && squared_scores < 3));
}

TEST_CASE("a noisy search keeps to constraints, and away from failures") {
  ev::rng noise(1);
  const auto problem = label_problem(
      8, 4, [&](const labels& x) { return x[0] == 0 ? std::nan("") : noise.normal(total(x), 1); },
      [](const labels& x) { return 2.0 - x[1]; });
  for (const auto& each : {problem, problem.with_constraints_first()}) {
    CHECK(ev::solve(each, ev::noise_tolerant(), ev::max_evaluations(5000)).best ==
          labels{1, 2, 0, 0, 0, 0, 0, 0});
  }
}

TEST_CASE("a local search under noise keeps to its own moves, and goes on to the budget") {
  // Swaps keep the labels of the start, and the best order of them is the descending one.
  ev::rng noise(1);
  const auto problem = label_problem(8, 3, [&](const labels& x) {
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i) sum += static_cast<double>(i) * x[i];
    return noise.normal(sum, 2);
  });
  const ev::noise_tolerant careful(ev::descent({}, ev::label_swaps{}));
  labels sorted = ev::solve(problem, careful, ev::max_evaluations(1)).best;
  std::ranges::sort(sorted, std::greater());
  const auto end = ev::solve(problem, careful, ev::max_evaluations(5000));
  CHECK((end.best == sorted && end.evaluations == 5000));
  CHECK(ev::solve(problem, careful, {}).stopped_by == ev::stop_reason::finished);
}

TEST_CASE("noise_tolerant keeps the contract on a discrete space", "[threads]") {
  for (const int items : {1, 6})
    contract::check(label_problem(items, items, total), ev::noise_tolerant(), 457);
}
