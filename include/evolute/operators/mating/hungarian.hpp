#pragma once

#include <evolute/numerics/linear_assignment.hpp>
#include <evolute/operators/mating/distance_table.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

/// The schemes RAND, NEAR and FAR of Jung, Kim, Yoon and Moon (2016). (`near` and `far` are macros
/// on Windows.)
enum class mating_scheme : std::uint8_t { random, nearest, farthest };

/// Counts the couples that vote for each mating scheme.
struct mating_votes {
  std::size_t random = 0;
  std::size_t nearest = 0;
  std::size_t farthest = 0;

  std::size_t& operator[](mating_scheme scheme) {
    return scheme == mating_scheme::random    ? random
           : scheme == mating_scheme::nearest ? nearest
                                              : farthest;
  }

  /// Returns the scheme with the most votes. A tie goes to `current`, or else to the first in the
  /// order above.
  [[nodiscard]] mating_scheme winner(mating_scheme current) const {
    mating_votes count = *this;
    for (const mating_scheme rival :
         {mating_scheme::random, mating_scheme::nearest, mating_scheme::farthest}) {
      current = count[rival] > count[current] ? rival : current;
    }
    return current;
  }
};

/// The scheme that hungarian_mating starts with, and whether it changes scheme by vote or at a
/// fixed generation.
struct hungarian_mating_settings {
  mating_scheme first = mating_scheme::random;
  /// Says whether the couples vote on the next generation's scheme.
  bool adaptive = false;
  /// Without voting, `then` takes over once this number of generations are complete.
  std::uint64_t switch_after = unlimited;
  mating_scheme then = mating_scheme::random;
  /// The thresholds that parent_vote() compares a couple's distance ratio with.
  double far_below = 0.5;
  double near_from = 1;
};

/// Returns a couple's vote. If the children moved much further from their parents than those are
/// apart, mutation did the work and mates should be farther; if less, there is diversity left to
/// use. The ratio is the parents' distance over the sum of each child's distance from its own
/// parent. A distance of 0 is a vote for far mating.
inline mating_scheme parent_vote(double parents, double mother_to_child, double father_to_child,
                                 const hungarian_mating_settings& settings = {}) {
  if (parents == 0 || mother_to_child == 0 || father_to_child == 0) {
    return mating_scheme::farthest;
  }
  const double ratio = parents / (mother_to_child + father_to_child);
  if (ratio < settings.far_below) {
    return mating_scheme::farthest;
  }
  return ratio < settings.near_from ? mating_scheme::random : mating_scheme::nearest;
}

/// The run state of hungarian_mating.
template <class Distance>
class hungarian_matcher {
 public:
  hungarian_matcher(const Distance& distance, const hungarian_mating_settings& settings,
                    const context& run)
      : settings_(settings), scheme_(settings.first), table_(distance, run) {}

  template <class Solution, cost_order Order>
  void operator()(std::span<const individual<Solution>> members, std::span<couple> couples,
                  const Order& /*better*/, const context& run) {
    if (!settings_.adaptive && run.progress().generations >= settings_.switch_after) {
      scheme_ = settings_.then;
    }
    if (scheme_ == mating_scheme::random) {
      return;  // the selection has shuffled them
    }
    table_.fill(members, members.size() / 2, run);
    const auto size = static_cast<Eigen::Index>(couples.size());
    drawn_.assign(couples.begin(), couples.end());
    const auto distances =
        Eigen::ArrayXXd::NullaryExpr(size, size, [&](Eigen::Index a, Eigen::Index b) {
          return table_(drawn_[static_cast<std::size_t>(a)].mother,
                        drawn_[static_cast<std::size_t>(b)].father);
        });
    const assignment& best =
        solver_(distances, scheme_ == mating_scheme::nearest ? assignment_goal::minimum
                                                             : assignment_goal::maximum);
    for (std::size_t k = 0; k < couples.size(); ++k) {
      couples[k].father = drawn_[static_cast<std::size_t>(best.column_of_row[k])].father;
    }
  }

  /// Child k has the mother of couple k as first parent, and child `couples.size() + k` the father.
  template <class Solution>
  void observe(std::span<const individual<Solution>> members, std::span<const couple> couples,
               std::span<const individual<Solution>> children, const context& run) {
    if (!settings_.adaptive) {
      return;
    }
    ballots_.resize(couples.size());
    run.for_each(couples.size(), [&](std::size_t k, const context& task) {
      const auto moved = [&](const individual<Solution>& child) {
        return table_.between(members[child.parent].solution, child.solution, task);
      };
      // A zero settles the vote, so the distances after it are not needed.
      const double parents = table_.between(members, couples[k], task);
      const double first = parents == 0 ? 0 : moved(children[k]);
      const double second = first == 0 ? 0 : moved(children[couples.size() + k]);
      ballots_[k] = parent_vote(parents, first, second, settings_);
    });
    votes_ = {};
    for (const mating_scheme ballot : ballots_) {
      ++votes_[ballot];
    }
    scheme_ = votes_.winner(scheme_);
  }

  /// The scheme in force, and the votes that chose it.
  [[nodiscard]] mating_scheme scheme() const { return scheme_; }
  [[nodiscard]] const mating_votes& votes() const { return votes_; }

  auto fields() { return std::tie(scheme_, votes_); }

 private:
  hungarian_mating_settings settings_;
  mating_scheme scheme_;
  mating_votes votes_;
  detail::distance_table<Distance> table_;
  assignment_solver<> solver_;
  std::vector<couple> drawn_;
  std::vector<mating_scheme> ballots_;
};

/// Matches mothers and fathers one to one at the least or greatest summed distance, or at random
/// (Jung, Kim, Yoon and Moon, doi:10.1155/2016/3512546).
template <class Distance>
struct hungarian_mating {
  static constexpr policy_role role = policy_role::mating;
  Distance distance{};
  hungarian_mating_settings settings{};

  template <problem Problem>
    requires distance_for<Distance, solution_t<Problem>>
  [[nodiscard]] hungarian_matcher<Distance> bind(const Problem& /*instance*/,
                                                 const context& run) const {
    detail::require_non_negative("hungarian_mating.far_below", settings.far_below);
    require(settings.near_from >= settings.far_below, "hungarian_mating.near_from",
            "be at least far_below", settings.near_from);
    return {distance, settings, run};
  }
};

template <class Distance>
hungarian_mating(Distance) -> hungarian_mating<Distance>;
template <class Distance>
hungarian_mating(Distance, hungarian_mating_settings) -> hungarian_mating<Distance>;

/// Pairs the parents of every generation so that the sum of the distances between mates is least.
template <class Distance>
hungarian_mating<Distance> near_mating(Distance distance) {
  return {std::move(distance), {.first = mating_scheme::nearest}};
}

/// Pairs the parents of every generation so that the sum of the distances between mates is
/// greatest.
template <class Distance>
hungarian_mating<Distance> far_mating(Distance distance) {
  return {std::move(distance), {.first = mating_scheme::farthest}};
}

/// Returns a mating that starts at random, after which the majority of the couples' votes sets each
/// generation's scheme. A tie keeps the current one.
template <class Distance>
hungarian_mating<Distance> adaptive_hungarian_mating(Distance distance) {
  return {std::move(distance), {.adaptive = true}};
}

/// The simple hybrid mates by the scheme `first` for `generations` generations, and by `then`
/// afterwards.
template <class Distance>
hungarian_mating<Distance> hybrid_hungarian_mating(Distance distance, mating_scheme first,
                                                   std::uint64_t generations, mating_scheme then) {
  return {std::move(distance), {.first = first, .switch_after = generations, .then = then}};
}

/// Splits the population into two genders and pairs them at random. It needs no distance.
struct random_mating {
  static constexpr policy_role role = policy_role::mating;

  template <class Solution, cost_order Order>
  void operator()(std::span<const individual<Solution>> /*members*/, std::span<couple> /*couples*/,
                  const Order& /*better*/, const context& /*run*/) const {}
};

}  // namespace evolute
