#pragma once

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace evolute {

/// A distance between two solutions must be symmetric, finite and non-negative. Each worker has a
/// copy, so it may keep scratch space.
template <class Distance, class Solution>
concept distance_for =
    std::copy_constructible<Distance> && requires(Distance& distance, const Solution& solution) {
      { distance(solution, solution) } -> std::convertible_to<double>;
    };

namespace detail {

/// Holds the distances between members. Each is computed once for as long as both survive.
template <class Distance>
class distance_table {
 public:
  distance_table(const Distance& distance, const context& run)
      : copies_(run.workers(), copy{distance}) {}

  template <class Solution>
  double between(const Solution& a, const Solution& b, const context& task) {
    if (task.interrupted()) return 0;  // the run ends with this generation, whoever mates
    const auto apart = static_cast<double>(copies_[task.worker()].distance(a, b));
    require_non_negative("a mating distance", apart);
    return apart;
  }

  /// Computes what is missing between the females and the members from `first_partner` on.
  template <class Solution>
  void fill(std::span<const individual<Solution>> members, std::size_t first_partner,
            const context& run) {
    forget_the_replaced(members);
    missing_.clear();
    for (std::size_t a = 0; a < members.size() / 2; ++a) {
      for (std::size_t b = (std::max)(a + 1, first_partner); b < members.size(); ++b) {
        if (cell(a, b) == unknown) {
          missing_.emplace_back(a, b);
        }
      }
    }
    run.for_each(missing_.size(), [&](std::size_t k, const context& task) {
      const auto [a, b] = missing_[k];
      cell(a, b) = between(members[a].solution, members[b].solution, task);
    });
  }

  /// Returns a distance that the last fill covered.
  double operator()(std::size_t a, std::size_t b) const {
    return a == b ? 0 : cells_[((std::min)(a, b) * ids_.size()) + (std::max)(a, b)];
  }

  /// Returns a couple's distance, from the table if it is there.
  template <class Solution>
  double between(std::span<const individual<Solution>> members, couple pair, const context& task) {
    const individual<Solution>& mother = members[pair.mother];
    const individual<Solution>& father = members[pair.father];
    if (!ids_.empty() && ids_[pair.mother] == mother.id && ids_[pair.father] == father.id &&
        cell(pair.mother, pair.father) != unknown) {
      return cell(pair.mother, pair.father);
    }
    return between(mother.solution, father.solution, task);
  }

 private:
  static constexpr double unknown = -1;
  struct alignas(64) alignas(Distance) copy {
    Distance distance;
  };

  double& cell(std::size_t a, std::size_t b) { return cells_[(a * ids_.size()) + b]; }

  template <class Solution>
  void forget_the_replaced(std::span<const individual<Solution>> members) {
    ids_.resize(members.size());
    cells_.resize(members.size() * members.size());
    for (std::size_t a = 0; a < members.size(); ++a) {
      if (std::exchange(ids_[a], members[a].id) != members[a].id) {
        for (std::size_t b = 0; b < members.size(); ++b) {
          cell(a, b) = cell(b, a) = unknown;
        }
      }
    }
  }

  std::vector<copy> copies_;
  std::vector<std::uint64_t> ids_;
  std::vector<double> cells_;
  std::vector<std::pair<std::size_t, std::size_t>> missing_;
};

}  // namespace detail

}  // namespace evolute
