#include <evolute/operators/mating/hungarian.hpp>
#include <evolute/operators/mating/preference.hpp>
#include <evolute/operators/mating/similarity.hpp>
#include <evolute/operators/replacement.hpp>
#include <evolute/operators/selection.hpp>
#include <evolute/operators/spaced_replacement.hpp>

#include "support/catch.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <set>
#include <span>
#include <vector>

namespace ev = evolute;

namespace {

using numbers = std::vector<double>;

struct number_line {
  using solution_type = double;
  static double cost(double x) { return x; }
};

constexpr auto gap = [](double a, double b) { return std::abs(a - b); };

std::vector<ev::individual<double>> individuals(const numbers& values) {
  std::vector<ev::individual<double>> all;
  for (const double x : values) all.push_back({x, {x, 0}, all.size() + 1, all.size()});
  return all;
}

template <class Selection>
void check_shares(Selection policy, const std::vector<ev::score>& scores, const numbers& shares) {
  const ev::context lone;
  auto select = ev::detail::bind_policy(policy, number_line{}, lone);
  ev::rng random(1);
  std::vector<std::size_t> chosen(30'000);
  select(scores, chosen, ev::feasibility_order{}, random);
  for (std::size_t k = 0; k < shares.size(); ++k) {
    CHECK(static_cast<double>(std::ranges::count(chosen, k)) / 30'000 ==
          Approx(shares[k]).margin(0.01));
  }
}

template <class Replacement>
numbers survivors(Replacement policy, const numbers& old, const numbers& young,
                  std::uint64_t percent_of_budget = 0) {
  const ev::progress now{.generations = percent_of_budget};
  const ev::stop_criterion stop = ev::max_generations(100);
  const ev::detail::run_view view{now, stop, {}};
  const ev::context lone(view, {}, 1);
  auto members = individuals(old);
  auto children = individuals(young);
  ev::rng random(1);
  auto replace = ev::detail::bind_policy(policy, number_line{}, lone);
  ev::detail::call_policy(replace, lone, std::span(members), std::span(children),
                          ev::feasibility_order{}, random);
  numbers values;
  for (const auto& member : members) values.push_back(member.solution);
  return values;
}

/// The summed distance of the couples. The first half of `values` is female.
template <class Mating>
double matched_distance(Mating policy, const numbers& values, std::uint64_t generations = 1) {
  const ev::progress now{.generations = generations};
  const ev::stop_criterion never;
  const ev::detail::run_view view{now, never, {}};
  const ev::context lone(view, {}, 1);
  const auto members = individuals(values);
  std::vector<ev::couple> couples;
  for (std::size_t k = 0; k < values.size() / 2; ++k) couples.push_back({k, values.size() / 2 + k});
  policy.bind(number_line{}, lone)(std::span(members), std::span(couples), ev::feasibility_order{},
                                   lone);
  std::set<std::size_t> married;
  double total = 0;
  for (const auto [mother, father] : couples) {
    married.insert({mother, father});
    total += gap(values[mother], values[father]);
  }
  CHECK(married.size() == values.size());
  return total;
}

}  // namespace

TEST_CASE("each selection draws with its stated probabilities") {
  const std::vector<ev::score> scores{{8, 0}, {2, 0}, {10, 0}};
  check_shares(ev::uniform_selection{}, scores, {1 / 3., 1 / 3., 1 / 3.});
  check_shares(ev::tournament_selection{}, scores, {3 / 9., 5 / 9., 1 / 9.});
  check_shares(ev::rank_selection{.pressure = 2}, scores, {1 / 3., 2 / 3., 0});
  check_shares(ev::roulette_selection{}, scores, {3 / 13., 9 / 13., 1 / 13.});
  check_shares(ev::roulette_selection{}, {{-1, 0}, {std::nan(""), 0}, {-3, 0}}, {0.25, 0, 0.75});
}

TEST_CASE("each replacement admits the children that it says, and survivors keep their places") {
  const numbers old{5, 1, 9};
  const numbers young{4, 7, 12};
  CHECK(survivors(ev::elitist_replacement{}, old, young) == numbers{5, 1, 4});
  CHECK(survivors(ev::generational_replacement{.elites = 1}, old, young) == numbers{7, 1, 4});
  CHECK(survivors(ev::parent_replacement{}, old, young) == numbers{4, 1, 9});
  CHECK(survivors(ev::crowding_replacement{gap}, old, young) == numbers{4, 1, 7});
  CHECK(survivors(ev::random_replacement{}, {5}, young) == numbers{4});
}

TEST_CASE("spaced replacement keeps the best that are far enough apart, or else the farthest") {
  const numbers old{2, 9, 1};
  const numbers young{5, 0, 0};
  CHECK(survivors(ev::spaced_replacement{gap, 3}, old, young) == numbers{0, 5, 9});
  // Nothing is 6 away from both 0 and 9, and 5 is the farthest from them.
  CHECK(survivors(ev::spaced_replacement{gap, 6}, old, young) == numbers{0, 9, 5});
  // The spacing is halved at half of the budget, and at the end only copies are kept out.
  CHECK(survivors(ev::spaced_replacement{gap, 3}, old, young, 50) == numbers{0, 2, 5});
  CHECK(survivors(ev::spaced_replacement{gap, 3}, old, young, 100) == numbers{0, 1, 2});
  CHECK_THROWS_WITH((ev::spaced_replacement{gap, -1}.check()), mentions("spacing"));
}

TEST_CASE("near and far mating equal brute force, and every scheme marries everyone once") {
  ev::rng random(5);
  for (int trial = 0; trial < 30; ++trial) {
    numbers values(10);
    std::ranges::generate(values, [&] { return random.below(100); });
    std::set<double> totals;
    numbers fathers(values.begin() + 5, values.end());
    std::ranges::sort(fathers);
    do {
      totals.insert(std::transform_reduce(fathers.begin(), fathers.end(), values.begin(), 0.0,
                                          std::plus{}, gap));
    } while (std::ranges::next_permutation(fathers).found);

    CHECK(matched_distance(ev::near_mating(gap), values) == *totals.begin());
    CHECK(matched_distance(ev::far_mating(gap), values) == *totals.rbegin());
    const auto hybrid = ev::hybrid_hungarian_mating(gap, ev::mating_scheme::nearest, 9,
                                                    ev::mating_scheme::farthest);
    CHECK(matched_distance(hybrid, values, 8) == *totals.begin());
    CHECK(matched_distance(hybrid, values, 9) == *totals.rbegin());
    CHECK(totals.contains(matched_distance(ev::preference_mating{gap}, values)));
    CHECK(totals.contains(matched_distance(ev::similarity_mating{gap}, values)));
  }
}

TEST_CASE("a couple votes by its distance ratio, and a tie keeps the scheme") {
  using enum ev::mating_scheme;
  CHECK(ev::parent_vote(4.9, 5, 5) == farthest);
  CHECK(ev::parent_vote(5, 5, 5) == random);
  CHECK(ev::parent_vote(10, 5, 5) == nearest);
  CHECK(ev::parent_vote(10, 0, 5) == farthest);
  const ev::mating_votes tie{.random = 1, .nearest = 4, .farthest = 4};
  CHECK(tie.winner(farthest) == farthest);
  CHECK(tie.winner(random) == nearest);
}
