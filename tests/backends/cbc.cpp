#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <evolute/backends/cbc.hpp>
#include <evolute/core/solve.hpp>
#include <evolute/problems/scheduling/presets.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"
#include "support/scheduling_oracle.hpp"

namespace ev = evolute;
namespace scheduling = evolute::scheduling;

namespace {

/// Three rows of 16 items: small enough to enumerate, and a few hundred nodes for Cbc.
ev::mip_model knapsack_model(std::uint64_t seed) {
  ev::rng random(seed);
  ev::mip_model model;
  model.rows.resize(3, {.upper = 4000});
  for (int item = 0; item < 16; ++item) {
    double value = random.uniform(0, 50);
    for (auto& row : model.rows) {
      row.terms.push_back({item, 1.0 * random.between(1, 1000)});
      value += row.terms.back().coefficient;
    }
    model.add({.cost = -value});
  }
  return model;
}

double enumerated_optimum(const ev::mip_model& model) {
  double least = 0;
  for (unsigned set = 0; set < 1U << 16U; ++set) {
    double cost = 0;
    for (std::size_t item = 0; item < 16; ++item)
      cost += (set >> item & 1U) * model.variables[item].cost;
    const auto fits = [set](const ev::mip_row& row) {
      double load = 0;
      for (const auto& [item, weight] : row.terms) load += (set >> item & 1U) * weight;
      return load <= row.upper;
    };
    if (cost < least && std::ranges::all_of(model.rows, fits)) least = cost;
  }
  return least;
}

}  // namespace

TEST_CASE("a stopped solve gives a dual bound, wherever it stops") {
  int stopped_with_solution = 0;
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const ev::mip_model model = knapsack_model(seed);
    const double optimum = enumerated_optimum(model);
    const ev::mip_result whole = ev::cbc_solver::solve(model);
    CHECK(whole.status == ev::mip_status::optimal);
    CHECK(whole.lower_bound == Approx(optimum).epsilon(1e-9));
    for (const int limit : {0, 3, 10, 30, 100, 300, 1000}) {
      int polls = 0;
      for (const ev::mip_result& result :
           {ev::cbc_solver::solve(model, {.nodes = static_cast<std::uint64_t>(limit / 10)}),
            ev::cbc_solver::solve(model, {.interrupted = [&] { return polls++ >= limit; }})}) {
        CAPTURE(seed, limit);
        CHECK(result.status != ev::mip_status::infeasible);
        CHECK(result.lower_bound <= optimum + 1e-6);
        stopped_with_solution +=
            result.status == ev::mip_status::stopped && !result.values.empty() ? 1 : 0;
      }
    }
  }
  CHECK(stopped_with_solution >= 10);
  CHECK(ev::cbc_solver::solve(knapsack_model(1), {.seconds = 0}).status == ev::mip_status::stopped);
}

TEST_CASE("a model without an integer solution is infeasible") {
  const ev::mip_model model{.variables = {{}, {}}, .rows = {{{{0, 2}, {1, 2}}, 1, 1}}};
  CHECK(ev::cbc_solver::solve(model).status == ev::mip_status::infeasible);
  CHECK(ev::cbc_solver::solve(model).lower_bound == ev::infinity);
  CHECK_THROWS_WITH(ev::cbc_solver::solve({.variables = {{}}, .rows = {{{{4, 1}}}}}),
                    mentions("be in the model"));
}

TEST_CASE("the methods on Cbc bound the optimum, and the exact ones prove it") {
  for (std::uint64_t seed = 1; seed <= 24; ++seed) {
    const auto data = oracle::small_instance(seed);
    const double optimum = oracle::least_costs(data).back();
    CAPTURE(seed);
    const auto within = [&](const ev::progress& now) {
      REQUIRE(now.lower_bound <= optimum + 1e-6);
      REQUIRE((!now.feasible || now.cost >= optimum - 1e-6));
    };
    const auto stop = ev::max_generations(200);
    ev::solve(data, scheduling::ip_ga(ev::cbc_solver{}, {.reseed_after = 1}),
              ev::max_generations(5), {}, within);
    for (const auto& result :
         {ev::solve(data, scheduling::milp(ev::cbc_solver{}), stop, {}, within),
          ev::solve(data, scheduling::milp_cp(ev::cbc_solver{}), stop, {}, within)}) {
      REQUIRE(result.lower_bound >= optimum - 1e-6);
      REQUIRE(result.feasible == (optimum < ev::infinity));
      REQUIRE((!result.feasible || result.cost == Approx(optimum)));
    }
  }
}

TEST_CASE("the presets on Cbc keep the contract", "[threads]") {
  for (const int jobs : {1, 8}) {
    const auto data = scheduling::generate({.jobs = jobs, .lines = 2, .pace = 50});
    contract::check(data, scheduling::ip_ga(ev::cbc_solver{}, {.reseed_after = 1}), 350);
    contract::check(data, scheduling::milp_cp(ev::cbc_solver{}), 20);
    contract::check(data, scheduling::milp(ev::cbc_solver{}), 20);
  }
}
