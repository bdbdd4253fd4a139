#include "problems.hpp"
#include "support/catch.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <span>
#include <thread>
#include <vector>

namespace costly {

/// Ten depots get up to nine vans each, and the repair leaves three vans in all.
struct three_vans {
  using solution_type = Eigen::VectorXd;
  ev::box<> depots = ev::box(10, 0.0, 9.0).with_integers({0, 1, 2, 3, 4, 5, 6, 7, 8, 9});
  /// The repair counts its calls here, and asks for a stop in the call `request_at`.
  std::uint64_t* repairs;
  std::uint64_t request_at = 0;
  ev::stop_flag flag{};

  [[nodiscard]] const ev::box<>& bounds() const { return depots; }
  static double cost(const solution_type& x) {
    return -x.cwiseSqrt().dot(Eigen::VectorXd::LinSpaced(10, 1, 10));
  }
  void repair(solution_type& x, ev::rng& /*random*/) const {
    if (++*repairs == request_at) flag.request_stop();
    double left = 3;
    for (double& vans : x) left -= vans = std::min(vans, left);
  }
};

TEST_CASE("the portfolio finishes a vast integer box that a repair maps onto few points") {
  std::uint64_t repairs = 0;
  const auto result = ev::solve(three_vans{.repairs = &repairs}, ev::max_evaluations(2000));
  CHECK(result.cost == -27);
  CHECK(result.stopped_by == ev::stop_reason::finished);
  CHECK(result.evaluations <= 286);  // the ways to place at most 3 vans in 10 depots
}

TEST_CASE("a stop request ends the repairs of a large population") {
  std::uint64_t repairs = 0;
  const three_vans problem{.repairs = &repairs, .request_at = 10};
  const auto result =
      ev::solve(problem, ev::lshade({.population = 5000}), ev::stop_requested(problem.flag));
  CHECK(repairs < 100);
  CHECK(result.best.sum() <= 3);
}

/// Turns true at one of the looks at it.
struct late_token {
  int* looks;
  int true_from;
  [[nodiscard]] bool stop_requested() const { return ++*looks >= true_from; }
};

TEST_CASE("a stop request ends the fit of a large model") {
  const auto problem = plain(ev::box(100, -5.0, 5.0), bowl);
  ev::search run(problem, ev::trust_region(), ev::max_generations(1));
  run.step();
  const auto looks_in_a_fit = [&](int true_from) {
    int looks = 0;
    auto fitting = run;
    fitting.continue_until(ev::stop_requested(late_token{&looks, true_from}));
    CHECK(fitting.ask().size() == 1);
    return looks;
  };
  CHECK(looks_in_a_fit(1000) > 10);
  CHECK(looks_in_a_fit(3) == 3);
}

TEST_CASE("a time limit splits a batch only where the whole would overrun it") {
  std::vector<Eigen::Index> sizes;
  std::chrono::milliseconds each{0};
  const auto slow = [&](const auto& points, std::span<double> costs) {
    sizes.push_back(points.cols());
    std::this_thread::sleep_for(each * points.cols());
    std::ranges::fill(costs, 1.0);
  };
  const auto problem = ev::continuous_problem(ev::box(2, 0.0, 1.0), ev::batch_objective{slow});
  const auto algorithm = ev::lshade({.population = 500});
  ev::solve(problem, algorithm, ev::max_generations(1) || ev::time_limit(std::chrono::hours(1)));
  CHECK(sizes == std::vector<Eigen::Index>{1, 499});
  // A slower machine only makes fewer evaluations.
  each = std::chrono::milliseconds(2);
  CHECK(ev::solve(problem, algorithm, ev::time_limit(std::chrono::milliseconds(40))).evaluations <
        40);
}

}  // namespace costly
