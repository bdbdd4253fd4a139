#include <evolute/algorithms/islands.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"
#include "support/toy_problems.hpp"

#include <cstddef>
#include <span>
#include <vector>

namespace ev = evolute;

namespace {

/// Offers one number for ever: its own, or a lower one that has arrived.
struct hermit {
  int value = 0;

  [[nodiscard]] static std::size_t ask(const ev::context& /*run*/) { return 1; }
  [[nodiscard]] int candidate(std::size_t /*k*/) const { return value; }
  static void tell(std::span<const ev::score> /*scores*/, const ev::context& /*run*/) {}
  void receive(int arrival, const ev::score& /*score*/) { value = std::min(value, arrival); }
  template <class Problem>
  [[nodiscard]] hermit start(const Problem& /*instance*/, const ev::context& /*run*/) const {
    return *this;
  }
};

struct lowest_number {
  using solution_type = int;
  static double cost(int x) { return x; }
};

}  // namespace

TEST_CASE("islands of mixed kinds keep the contract", "[threads]") {
  const auto algorithm = ev::islands({.count = 3}, toy::bit_algorithm(6), toy::bit_algorithm(10))
                             .migrating(ev::best_migration{2});
  contract::check(toy::zeros{}, algorithm);
  contract::check(toy::zeros{.size = 1}, algorithm);
}

TEST_CASE("migrants follow the topology at each interval") {
  const lowest_number problem;
  const auto after = [&](int generations, const ev::any_algorithm<lowest_number>& algorithm) {
    ev::search run(problem, algorithm, ev::max_generations(100));
    for (int k = 0; k < generations; ++k) run.step();
    const std::span<const int> offered = run.ask();
    return std::vector(offered.begin(), offered.end());
  };
  const auto ring = ev::islands({.count = 4}, hermit{7}, hermit{1}, hermit{8}, hermit{9})
                        .migrating(ev::best_migration{3});
  CHECK(after(2, ring) == std::vector{7, 1, 8, 9});
  CHECK(after(3, ring) == std::vector{7, 1, 1, 8});
  CHECK(after(6, ring) == std::vector{7, 1, 1, 1});
  CHECK(after(3, ring.linked(ev::star_of_islands{})) == std::vector{1, 1, 7, 7});
  CHECK(after(1, ring.linked(ev::all_islands_linked{}).migrating(ev::recent_migration{1})) ==
        std::vector{1, 1, 1, 1});
  CHECK_THROWS_WITH(after(1, ring.migrating(ev::best_migration{0})),
                    mentions("best_migration.interval"));
}
