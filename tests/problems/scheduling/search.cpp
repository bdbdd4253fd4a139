#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <evolute/problems/scheduling.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"
#include "support/data.hpp"
#include "support/scheduling_oracle.hpp"

namespace ev = evolute;
namespace scheduling = evolute::scheduling;

namespace {

/// The row's sum if the line has this set of jobs; rows of one line name no other.
double activity(const scheduling::instance& data, const ev::mip_row& row, unsigned set) {
  double sum = 0;
  for (const auto& [variable, coefficient] : row.terms)
    sum += (set >> (variable / data.lines()) & 1U) * coefficient;
  return sum;
}

bool keeps_all(const scheduling::instance& data, const ev::mip_row& row,
               const std::vector<bool>& feasible) {
  for (unsigned set = 0; set < feasible.size(); ++set) {
    if (feasible[set] && activity(data, row, set) > row.upper + 1e-9) return false;
  }
  return true;
}

}  // namespace

TEST_CASE("the sequencer is exact, and cuts remove the conflict but no feasible line") {
  int spacing_cuts = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    const auto data = oracle::small_instance(seed);
    const std::vector<bool> feasible = oracle::feasible_sets(data, 0);
    scheduling::sequencer exact(data);
    for (unsigned set = 1; set < feasible.size(); ++set) {
      CAPTURE(seed, set);
      std::vector<int> jobs = oracle::members(set);
      REQUIRE(exact.order(0, jobs) ==
              (feasible[set] ? scheduling::verdict::feasible : scheduling::verdict::infeasible));
      scheduling::schedule genes;
      for (const int index : jobs) genes.push_back({index, 0});
      REQUIRE((data.violation(genes) == 0) == feasible[set]);
      bool removed = false;
      for (const ev::mip_row& cut : scheduling::conflict_cuts(data, 0, jobs)) {
        REQUIRE(keeps_all(data, cut, feasible));
        removed = removed || activity(data, cut, set) > cut.upper + 1e-9;
        spacing_cuts += cut.terms.back().coefficient < 0 ? 1 : 0;
      }
      REQUIRE(removed != feasible[set]);
    }
    for (const ev::mip_row& row : scheduling::assignment_model(data).rows) {
      if (row.lower == -ev::infinity && row.terms.front().variable % data.lines() == 0)
        REQUIRE(keeps_all(data, row, feasible));
    }
  }
  CHECK(spacing_cuts > 100);
}

TEST_CASE("a line's path is the cheapest, and its stand-in for wide windows no dearer") {
  scheduling::detail::line_path path;
  for (std::uint64_t seed = 1; seed <= 300; ++seed) {
    const auto data = oracle::small_instance(seed);
    ev::rng random(seed);
    std::vector<double> prices;
    for (int index = 0; index < data.size(); ++index)
      prices.push_back(data.allowed(index, 0) ? random.uniform(-30, 10) : ev::infinity);
    const auto price_of = [&](const std::vector<int>& jobs) {
      double sum = 0;
      for (const int index : jobs) sum += prices[static_cast<std::size_t>(index)];
      return sum;
    };
    const std::vector<bool> feasible = oracle::feasible_sets(data, 0);
    double least = 0;
    for (unsigned set = 0; set < feasible.size(); ++set) {
      if (feasible[set]) least = std::min(least, price_of(oracle::members(set)));
    }
    scheduling::detail::line_pricer pricer(data);
    CAPTURE(seed);
    pricer.solve(0, prices, path);
    REQUIRE(path.price == Approx(least));
    REQUIRE(price_of(path.jobs) == Approx(least));
    pricer.solve(0, prices, path, false);
    REQUIRE(path.price <= least + 1e-9);
    REQUIRE(price_of(path.jobs) == Approx(path.price));
  }
}

TEST_CASE("bounds never pass the optimum, and the path relaxation proves it") {
  int infeasible = 0;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    const auto data = oracle::small_instance(seed);
    const std::vector<double> least = oracle::least_costs(data);
    const double optimum = least.back();
    CAPTURE(seed);
    const auto within = [&](const ev::progress& now) {
      REQUIRE(now.lower_bound <= optimum + 1e-7);
      REQUIRE((!now.feasible || now.cost >= optimum - 1e-7));
    };
    const auto stop = ev::max_generations(50);
    ev::solve(data, scheduling::ga({.population = 4}), ev::max_generations(14), {}, within);
    for (const auto& result : {ev::solve(data, scheduling::automatic(data), stop, {}, within),
                               ev::solve(data, ev::relaxation_search(scheduling::path_relaxation{}),
                                         stop, {}, within)}) {
      REQUIRE(result.lower_bound >= optimum - 1e-6);
      REQUIRE(result.feasible == (optimum < ev::infinity));
      REQUIRE((!result.feasible || result.stopped_by == ev::stop_reason::optimal));
    }
    if (optimum < ev::infinity) continue;
    ++infeasible;
    unsigned conflict = 0;
    for (const int index : scheduling::find_conflict(data, std::chrono::hours(1)).jobs)
      conflict |= 1U << index;
    for (unsigned set = 0; set < least.size(); ++set) {
      if ((set & conflict) == conflict) REQUIRE(least[set] == ev::infinity);
    }
  }
  CHECK((infeasible >= 15 && infeasible <= 60));
}

TEST_CASE("the unit of time changes nothing") {
  const auto minutes = scheduling::generate({.jobs = 30, .lines = 3});
  const auto usual = ev::solve(minutes, scheduling::automatic(minutes));
  CHECK(usual.stopped_by == ev::stop_reason::optimal);
  for (const double factor : {60'000.0, 0.125}) {
    std::vector<scheduling::job> jobs(minutes.jobs().begin(), minutes.jobs().end());
    for (auto& each : jobs) {
      each.release = 1.7e9 + each.release * factor;
      each.due = 1.7e9 + each.due * factor;
      for (auto& option : each.lines) option->time *= factor;
    }
    const auto result = ev::solve(scheduling::instance(jobs), scheduling::automatic(minutes));
    CHECK(result.cost == usual.cost);
    CHECK(result.lower_bound == usual.cost);
  }
}

TEST_CASE("the ten published optima are proved") {
  const auto folder = data_file("scheduling");
  if (!folder) return;
  const ev::io::table listed(ev::io::read_file(*folder / "optima.csv"), "optima");
  for (std::size_t row = 0; row < listed.rows(); ++row) {
    const auto data = scheduling::read(*folder / listed.text(row, 1));
    const auto result = ev::solve(data, scheduling::automatic(data));
    CHECK(result.cost == listed.number(row, 4));
    CHECK(result.stopped_by == ev::stop_reason::optimal);
  }
}

TEST_CASE("the scheduling presets without a solver keep the contract", "[threads]") {
  for (const int jobs : {1, 14}) {
    const auto data = scheduling::generate({.jobs = jobs, .lines = 3, .pace = 45});
    contract::check(data, scheduling::automatic(data), 40);
    contract::check(data, scheduling::ga({.population = 10}), 45);
    contract::check(data, scheduling::vallada_ruiz(), 91);
    contract::check(data, ev::relaxation_search(scheduling::path_relaxation{}), 20);
  }
}
