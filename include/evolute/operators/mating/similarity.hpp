#pragma once

#include <evolute/operators/mating/distance_table.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace evolute {

namespace detail {

template <class Distance>
class similarity_matcher {
 public:
  similarity_matcher(const Distance& distance, std::size_t mothers, std::size_t fathers,
                     const context& run)
      : mothers_(mothers), fathers_(fathers), table_(distance, run) {}

  template <class Solution, cost_order Order>
  void operator()(std::span<const individual<Solution>> members, std::span<couple> couples,
                  const Order& better, const context& run) {
    table_.fill(members, 0, run);
    rng random = run.stream(0);
    for (std::span<couple> left = couples; !left.empty(); left = left.subspan(1)) {
      const auto hold_tournaments = [&](std::vector<std::size_t>& winners,
                                        std::size_t couple::* role) {
        for (std::size_t& winner : winners) {
          const std::size_t a = random.below(left.size());
          const std::size_t b = random.below(left.size());
          winner = better(members[left[b].*role].score, members[left[a].*role].score) ? b : a;
        }
      };
      hold_tournaments(mothers_, &couple::mother);
      const auto outlier = std::ranges::max_element(mothers_, {}, [&](std::size_t candidate) {
        double total = 0;
        for (const std::size_t other : mothers_) {
          total += table_(left[candidate].mother, left[other].mother);
        }
        return total;
      });
      std::swap(left.front().mother, left[*outlier].mother);
      hold_tournaments(fathers_, &couple::father);
      const auto nearest = std::ranges::min_element(fathers_, {}, [&](std::size_t candidate) {
        return table_(left.front().mother, left[candidate].father);
      });
      std::swap(left.front().father, left[*nearest].father);
    }
  }

 private:
  std::vector<std::size_t> mothers_;
  std::vector<std::size_t> fathers_;
  distance_table<Distance> table_;
};

}  // namespace detail

/// Ishibuchi and Shibata's similarity-based mating, for two genders, repeated until all are
/// matched. The mother is the most outlying of `mothers` tournament winners, and the father the
/// nearest to her of `fathers` winners. Solutions need have no average, so "most outlying" is the
/// greatest summed distance to the other winners.
template <class Distance>
struct similarity_mating {
  static constexpr policy_role role = policy_role::mating;
  Distance distance{};
  std::size_t mothers = 9;
  std::size_t fathers = 9;

  template <problem Problem>
    requires distance_for<Distance, solution_t<Problem>>
  [[nodiscard]] auto bind(const Problem& /*instance*/, const context& run) const {
    detail::require_at_least("similarity_mating.mothers", mothers, 1);
    detail::require_at_least("similarity_mating.fathers", fathers, 1);
    return detail::similarity_matcher<Distance>(distance, mothers, fathers, run);
  }
};

template <class Distance>
similarity_mating(Distance) -> similarity_mating<Distance>;

}  // namespace evolute
