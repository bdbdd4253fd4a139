#pragma once

#include <evolute/operators/mating/distance_table.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

namespace detail {

template <class Distance>
class preference_matcher {
 public:
  preference_matcher(const Distance& distance, double change_rate, const context& run)
      : change_rate_(change_rate), table_(distance, run) {}

  template <class Solution, cost_order Order>
  void operator()(std::span<const individual<Solution>> members, std::span<couple> couples,
                  const Order& better, const context& run) {
    table_.fill(members, members.size() / 2, run);
    keep_genes_of(members, couples.size(), run.stream(0));
    suitors_.clear();
    for (const couple& pair : couples) {
      suitors_.push_back(pair.father);
    }
    std::ranges::sort(couples, [&](const couple& a, const couple& b) {
      const score& first = members[a.mother].score;
      const score& second = members[b.mother].score;
      return a.mother < b.mother ? !better(second, first) : better(first, second);
    });
    for (couple& pair : couples) {
      const std::size_t rank = (std::min)(genes_[pair.mother].rank, suitors_.size() - 1);
      const auto chosen = suitors_.begin() + static_cast<std::ptrdiff_t>(rank);
      std::ranges::nth_element(suitors_, chosen, {}, [&](std::size_t father) {
        return std::pair(table_(pair.mother, father), father);
      });
      pair.father = *chosen;
      suitors_.erase(chosen);
    }
  }

  template <class Solution>
  void observe(std::span<const individual<Solution>> /*members*/, std::span<const couple> couples,
               std::span<const individual<Solution>> children, const context& run) {
    rng random = run.stream(0);
    for (const individual<Solution>& child : children) {
      std::size_t rank = genes_[child.parent].rank;
      if (random.chance(change_rate_)) {
        rank = random.chance(0.5) ? (std::min)(rank + 1, couples.size() - 1)
                                  : rank - (rank > 0 ? 1 : 0);
      }
      genes_.push_back({.id = child.id, .rank = rank});
    }
  }

  auto fields() { return std::tie(genes_); }

 private:
  struct gene {
    std::uint64_t id = 0;
    /// A member of rank 0 prefers the nearest mate.
    std::size_t rank = 0;
  };

  /// Leaves one gene for each member, in its place. Founders and migrants draw theirs.
  template <class Solution>
  void keep_genes_of(std::span<const individual<Solution>> members, std::size_t ranks, rng random) {
    std::swap(genes_, earlier_);
    std::ranges::sort(earlier_, {}, &gene::id);
    genes_.clear();
    for (const individual<Solution>& member : members) {
      const auto known = std::ranges::lower_bound(earlier_, member.id, {}, &gene::id);
      const bool inherited = known != earlier_.end() && known->id == member.id;
      genes_.push_back({.id = member.id, .rank = inherited ? known->rank : random.below(ranks)});
    }
  }

  double change_rate_;
  distance_table<Distance> table_;
  std::vector<gene> genes_;
  std::vector<gene> earlier_;
  std::vector<std::size_t> suitors_;
};

}  // namespace detail

/// Galán, Mengshoel and Pinter's self-adaptive mating, for two genders. Best first, each mother
/// takes the k-th nearest father that is left. k is a gene: a child has its first parent's, one
/// step up or down with probability `change_rate`.
template <class Distance>
struct preference_mating {
  static constexpr policy_role role = policy_role::mating;
  Distance distance{};
  double change_rate = 0.5;

  template <problem Problem>
    requires distance_for<Distance, solution_t<Problem>>
  [[nodiscard]] auto bind(const Problem& /*instance*/, const context& run) const {
    detail::require_probability("preference_mating.change_rate", change_rate);
    return detail::preference_matcher<Distance>(distance, change_rate, run);
  }
};

template <class Distance>
preference_mating(Distance) -> preference_mating<Distance>;

}  // namespace evolute
