#include <evolute/operators/local/detail/annealer.hpp>

#include "support/catch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

namespace ev = evolute;

namespace {

using loss_source = std::function<double(ev::rng&)>;

/// Returns the temperature at which a schedule's gauge ends, or at `until`, on moves whose losses
/// are independent.
double gauged_temperature(const ev::quantile_schedule& schedule, const loss_source& loss,
                          double until = 1) {
  ev::rng random(1);
  ev::annealing_round round{.steps = 1e6};
  std::vector<double> critical;
  for (ev::cooling_step step = schedule.next(round);
       step.gauge_draws > 0 && round.position < until;) {
    critical.clear();
    for (round.draws = 0; round.draws < step.gauge_draws; ++round.draws) {
      const double from = loss(random) / random.exponential();
      if (from < ev::infinity) critical.push_back(from);
    }
    std::ranges::sort(critical);
    critical.resize(std::min(critical.size(), ev::annealing_round::most_critical));
    round.critical = critical;
    round.temperature = step.temperature;
    round.position += round.share = round.draws / round.steps;
    step = schedule.next(round);
  }
  return round.temperature;
}

/// Returns the temperature at `position`, of a cooling in 1,000 rounds that was at 10 at `from`.
template <class Schedule>
double cooled(const Schedule& schedule, double usual_loss, double from, double position) {
  ev::annealing_round round{.share = 0.001, .temperature = 10, .usual_loss = usual_loss};
  for (long k = std::lround(1000 * from) + 1; k <= std::lround(1000 * position); ++k) {
    round.position = static_cast<double>(k) / 1000;
    round.temperature = schedule.next(round).temperature;
  }
  return round.temperature;
}

/// A round of a long, priced annealing.
ev::annealing_round priced(double price, double feasible_share) {
  return {.share = 0.001,
          .steps = 1e6,
          .moves = 100,
          .price = price,
          .fair_price = 2,
          .feasible_share = feasible_share,
          .found_feasible = true};
}

/// Returns the shares of the even and of the odd moves, of 100, that are tried at temperature 1.
std::pair<double, double> tried_shares(const ev::learned_screening& screening,
                                       const std::function<double(int, ev::rng&)>& loss) {
  auto state = screening.start(1);
  state.prepare({.moves = 100}, 1);
  ev::rng random(1);
  std::array<double, 2> tried{};
  for (int draw = 0; draw < 200'000; ++draw) {
    const int move = draw % 100;
    const double tolerance = random.exponential();
    if (!state.admits({0, static_cast<std::uint64_t>(move), tolerance}, random)) continue;
    const double made = loss(move, random);
    state.record(made, made <= tolerance);
    if (draw >= 100'000) tried[move % 2] += 1.0 / 50'000;
  }
  return {tried[0], tried[1]};
}

}  // namespace

TEST_CASE("the gauge finds the temperature that accepts the wanted share") {
  // A loss of 7 is accepted with probability exp(-7 / T), and one that is exponential with mean 7
  // with probability T / (T + 7).
  for (const double share : {0.1, 0.02}) {
    const ev::quantile_schedule schedule{.first_share = share};
    CHECK(gauged_temperature(schedule, [](ev::rng&) { return 7.0; }) ==
          Approx(-7 / std::log(share)).epsilon(0.05));
    CHECK(gauged_temperature(schedule, [](ev::rng& random) { return 7 * random.exponential(); }) ==
          Approx(7 * share / (1 - share)).epsilon(0.15));
  }
}

TEST_CASE("the gauge takes a huge loss as an infinite one, even where the others are too few") {
  for (const double valid : {0.9, 0.06}) {
    const auto with = [&](double invalid) {
      return gauged_temperature(
          {}, [&](ev::rng& random) { return random.chance(valid) ? 1 : invalid; });
    };
    CHECK(with(1e9) < 100);
    CHECK(with(1e9) == Approx(with(ev::infinity)).epsilon(0.1));
  }
}

TEST_CASE("the sorting starts hot only where losses are of many scales") {
  const auto first_to_last = [](const ev::quantile_schedule& schedule, const loss_source& loss) {
    return gauged_temperature(schedule, loss, 0.02) / gauged_temperature(schedule, loss);
  };
  const loss_source uneven = [](ev::rng& random) { return std::pow(1e6, random.uniform()); };
  CHECK(first_to_last({}, uneven) > 10);
  CHECK(first_to_last({}, [](ev::rng&) { return 7.0; }) < 1.5);
  CHECK(first_to_last({.sorting_share = 0}, uneven) < 1.5);
}

TEST_CASE("the wanted share follows the budget, the neighbourhood, the heat and the price") {
  const ev::quantile_schedule schedule{.dilution = 0.5};
  CHECK(schedule.wanted_share({.steps = 1e6}) == 0.1);
  CHECK(schedule.wanted_share({.steps = 500, .moves = 100, .items = 100}) == Approx(0.02));
  CHECK(schedule.wanted_share({.steps = 1e6, .moves = 400, .items = 100}) == Approx(0.05));
  CHECK(schedule.wanted_share({.steps = 1e6, .heat = 3}) == Approx(0.3));
  CHECK(schedule.wanted_share({.steps = 1e6, .price = 9}) == Approx(0.025));
  CHECK(schedule.wanted_share({.steps = 1e6, .price = ev::infinity}) == 0.1);
}

TEST_CASE("after its gauge the schedule cools to a fraction of the usual loss") {
  const ev::quantile_schedule linear{.last_fraction = 0.5, .curvature = 1};
  CHECK(cooled(linear, 4, 0.2, 0.6) == Approx(6));
  CHECK(cooled(linear, 4, 0.2, 1) == Approx(2));
  CHECK(cooled(ev::quantile_schedule{.last_fraction = 0.5, .curvature = 2}, 4, 0.2, 0.6) ==
        Approx(4).epsilon(0.01));
  CHECK(cooled(linear, 1e9, 0.2, 1) == 10);  // It never warms.
  CHECK(cooled(linear, 0, 0.2, 1) == 10);
}

TEST_CASE("a geometric schedule joins its temperatures, and measures what it lacks") {
  const ev::geometric_schedule both{10, 0.1};
  CHECK(both.next({}).temperature == 10);
  CHECK(cooled(both, 4, 0, 0.5) == Approx(1));
  CHECK(cooled(both, 4, 0, 1) == Approx(0.1));
  CHECK(cooled(ev::geometric_schedule{.first_temperature = 10}, 4, 0, 1) == Approx(0.52));
  CHECK(ev::geometric_schedule{.last_temperature = 1}.next({}).gauge_draws > 0);
  CHECK(both.next({.price = ev::infinity}).gauge_draws > 0);
}

TEST_CASE("the border penalty steers the share of feasible steps") {
  const ev::border_penalty penalty{.feasible_share = 0.25, .rise_sweeps = 50};
  CHECK(penalty.next(priced(0, 0)) == 6);
  // 50 sweeps are five of these rounds.
  CHECK(penalty.next(priced(4, 0)) == Approx(4 * std::exp(0.2)));
  CHECK(penalty.next(priced(4, 0.25)) == 4);
  CHECK(penalty.next(priced(4, 0.5)) == Approx(4 * std::exp(-0.2)));
  CHECK(penalty.next(priced(2e-4, 1)) == 2e-4);
  CHECK(ev::border_penalty{.rise_share = 0.004}.next(priced(4, 0)) == Approx(4 * std::exp(0.25)));
  CHECK(ev::fixed_penalty{7}.next(priced(4, 0)) == 7);
}

TEST_CASE("the border penalty sets the cost aside while feasibility is out of reach") {
  const ev::border_penalty penalty;
  CHECK(penalty.next({}) == ev::infinity);
  CHECK(penalty.next(priced(1999, 0)) == ev::infinity);
  CHECK(penalty.next(priced(ev::infinity, 0)) == ev::infinity);
  CHECK(penalty.next(priced(ev::infinity, 0.1)) == 6);
}

TEST_CASE("screening skips moves that stay bad, but never for good") {
  for (const double bad : {30.0, 1e9, ev::infinity, std::nan("")}) {
    const auto [even, odd] =
        tried_shares({}, [&](int move, ev::rng&) { return move % 2 == 0 ? 0.01 : bad; });
    CHECK(even > 0.98);
    CHECK(odd > 0.012);
    CHECK(odd < 0.2);
  }
  const auto rarely = [](int move, ev::rng&) { return move % 2 == 0 ? 0.01 : 30; };
  CHECK(tried_shares({.least_share = 0.3}, rarely).second > 0.29);
}

TEST_CASE("screening skips next to nothing where the past predicts nothing") {
  const auto [even, odd] =
      tried_shares({}, [](int, ev::rng& random) { return random.chance(0.1) ? -1 : 30; });
  CHECK(std::min(even, odd) > 0.97);
}

TEST_CASE("the annealing's policies name a bad setting") {
  CHECK_THROWS_WITH(ev::quantile_schedule{.first_share = 0}.check(), mentions("first_share"));
  CHECK_THROWS_WITH(ev::quantile_schedule{.widest_gap = 1}.check(), mentions("widest_gap"));
  CHECK_THROWS_WITH((ev::geometric_schedule{1, 2}.check()), mentions("last_temperature"));
  CHECK_THROWS_WITH(ev::border_penalty{.feasible_share = 1}.check(), mentions("feasible_share"));
  CHECK_THROWS_WITH(ev::border_penalty{.most_price = 1}.check(), mentions("first_price"));
  CHECK_THROWS_WITH(ev::fixed_penalty{-1}.check(), mentions("price"));
  CHECK_THROWS_WITH(ev::learned_screening{.capacity = 0}.check(), mentions("capacity"));
  CHECK_THROWS_WITH(ev::learned_screening{.least_share = 0}.check(), mentions("least_share"));
}

TEST_CASE("the running order statistics agree with sorting") {
  ev::rng random(1);
  ev::detail::lowest_values<4> lowest;
  ev::detail::recent_median<5> recent;
  CHECK(recent.median(-1) == -1);
  std::vector<double> all;
  for (std::size_t count = 1; count <= 40; ++count) {
    all.push_back(random.below(20));
    lowest.add(all.back());
    recent.add(all.back());
    std::vector<double> sorted = all;
    std::ranges::sort(sorted);
    sorted.resize(std::min<std::size_t>(count, 4));
    CHECK(std::ranges::equal(lowest.values(), sorted));
    sorted.assign(all.end() - std::min<long>(std::ssize(all), 5), all.end());
    std::ranges::sort(sorted);
    CHECK(recent.median(-1) == sorted[(sorted.size() - 1) / 2]);
  }
}

TEST_CASE("the rough exponential has the tails of the true one") {
  ev::rng random(1);
  std::vector<double> drawn(100'000);
  for (double& each : drawn) each = ev::detail::rough_exponential(random);
  CHECK(std::ranges::min(drawn) > 0);
  for (const double limit : {0.1, 1.0, 3.0}) {
    const auto above = std::ranges::count_if(drawn, [&](double each) { return each > limit; });
    CHECK(static_cast<double>(above) / 1e5 == Approx(std::exp(-limit)).epsilon(0.04));
  }
}
