#pragma once

#include <evolute/algorithms/detail/check_policies.hpp>
#include <evolute/algorithms/detail/island_state.hpp>
#include <evolute/core/any_algorithm.hpp>
#include <evolute/core/error.hpp>
#include <evolute/operators/migration.hpp>

#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

/// The number of populations that `islands` evolves side by side.
struct island_settings {
  std::size_t count = 4;
};

/// In the island model, populations evolve side by side and exchange migrants. The kinds are dealt
/// to the islands in turn. Each island has one worker, or one MPI rank, and the result is the same
/// on any number of either. A generation is one of every island, and the evaluation budget is
/// shared. The default budget is that of the first kind.
///
///     islands({.count = 4}, first, second).linked(star_of_islands{}).migrating(best_migration{5})
template <island_topology Topology, migration_policy Migration, class... Kinds>
class islands {
  static_assert(sizeof...(Kinds) > 0, "evolute: islands need at least one algorithm");

 public:
  explicit islands(island_settings settings, Kinds... kinds)
      : settings_(settings), kinds_(std::move(kinds)...) {}

  template <island_topology Other>
  [[nodiscard]] islands<Other, Migration, Kinds...> linked(Other topology) const {
    return {settings_, std::move(topology), migration_, kinds_};
  }
  template <migration_policy Other>
  [[nodiscard]] islands<Topology, Other, Kinds...> migrating(Other migration) const {
    return {settings_, topology_, std::move(migration), kinds_};
  }

  template <problem Problem>
    requires(algorithm_for<Kinds, Problem> && ...)
  [[nodiscard]] auto start(const Problem& instance, const context& run) const {
    detail::require_at_least("islands.count", settings_.count, sizeof...(Kinds));
    require(settings_.count <= 100'000, "islands.count", "be at most 100000", settings_.count);
    detail::check_policies(topology_, migration_);
    std::vector<any_algorithm<Problem>> each;
    while (each.size() < settings_.count) {
      std::apply([&](const Kinds&... kind) { (each.emplace_back(kind), ...); }, kinds_);
    }
    return detail::island_state<Problem, Topology, Migration>(
        instance, std::span(each).first(settings_.count), topology_, migration_, run);
  }

  template <problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return evolute::default_stop(instance, std::get<0>(kinds_));
  }

  [[nodiscard]] auto fields() const { return std::tie(settings_, topology_, migration_, kinds_); }

 private:
  template <island_topology, migration_policy, class...>
  friend class islands;

  islands(island_settings settings, Topology topology, Migration migration,
          std::tuple<Kinds...> kinds)
      : settings_(settings),
        topology_(std::move(topology)),
        migration_(std::move(migration)),
        kinds_(std::move(kinds)) {}

  island_settings settings_;
  Topology topology_{};
  Migration migration_{};
  std::tuple<Kinds...> kinds_;
};

template <class... Kinds>
islands(island_settings, Kinds...) -> islands<ring_of_islands, best_migration, Kinds...>;

}  // namespace evolute
