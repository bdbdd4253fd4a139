#pragma once

#include <evolute/algorithms/detail/box_candidates.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace evolute {

/// The size of a bee_colony, and when it abandons a food source.
struct bee_colony_settings {
  /// The number of food sources, and also of employed bees and of onlookers.
  std::size_t sources = 25;
  /// A source is abandoned after this number of failed visits; 0 chooses the number of sources
  /// times the dimension.
  std::size_t patience = 0;
};

/// The run state of bee_colony.
template <box_problem Problem, bound_rule Bounds>
class bee_colony_state : public detail::box_population<Problem> {
  using base = detail::box_population<Problem>;
  using base::candidates_;
  using base::members_;
  using base::scores_;

 public:
  bee_colony_state(const Problem& instance, const bee_colony_settings& settings, const Bounds& rule)
      : base(instance, settings.sources),
        rule_(rule),
        patience_(settings.patience > 0 ? settings.patience : settings.sources * this->dimension()),
        visited_(settings.sources),
        failures_(settings.sources) {}

  std::size_t ask(const context& run) {
    rng random = run.stream(0);
    if (!this->started()) return this->sample_all(random, run);
    const std::size_t size = scores_.size();
    scout_ = onlookers_ ? size : exhausted_source();
    for (std::size_t i = 0; i < size; ++i) {
      visited_[i] = onlookers_ ? tournament(random) : i;
      if (i == scout_) {
        this->sample(i, random);
      } else {
        visit(i, random);
      }
    }
    return this->present(size, run);
  }

  void tell(std::span<const score> values, const context& /*run*/) {
    if (!this->started()) {
      this->keep_better(values);
      return;
    }
    const auto better = this->order();
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::size_t source = visited_[i];
      if (i == scout_ || better(values[i], scores_[source])) {
        this->adopt(source, i, values[i]);
        failures_[source] = 0;
      } else {
        ++failures_[source];
      }
    }
    onlookers_ = !onlookers_;
  }

  auto fields() {
    return std::tuple_cat(this->population_fields(),
                          std::tie(visited_, failures_, scout_, onlookers_));
  }

 private:
  /// Returns the source to abandon, which is never the best, or the number of sources if there is
  /// none.
  std::size_t exhausted_source() {
    failures_[best_index(scores_, this->order())] = 0;
    const auto most = std::max_element(failures_.begin(), failures_.end());
    return *most >= patience_ ? static_cast<std::size_t>(most - failures_.begin()) : scores_.size();
  }

  std::size_t tournament(rng& random) const {
    const std::size_t a = random.below(scores_.size());
    const std::size_t b = random.below(scores_.size());
    return this->order()(scores_[b], scores_[a]) ? b : a;
  }

  /// One variable moves towards or away from another source.
  void visit(std::size_t i, rng& random) {
    const auto* source = members_.data(visited_[i]);
    const auto* other = members_.data(random.other_than(visited_[i], scores_.size()));
    const std::size_t k = random.below(this->dimension());
    candidates_.assign(i, source);
    candidates_.data(i)[k] +=
        static_cast<typename base::scalar_type>(random.uniform(-1, 1)) * (source[k] - other[k]);
    this->confine(i, source, rule_, random);
  }

  Bounds rule_;
  std::size_t patience_;
  std::vector<std::size_t> visited_;
  std::vector<std::size_t> failures_;
  std::size_t scout_ = 0;
  bool onlookers_ = false;
};

/// The artificial bee colony (Karaboga, 2005). Employed bees and onlookers take turns, a
/// generation each. Onlookers choose by a tournament of two, so the scale of the costs does not
/// matter.
template <bound_rule Bounds = clamp_to_bounds>
struct bee_colony {
  explicit bee_colony(bee_colony_settings given = {}, Bounds rule = {})
      : settings(given), bound_handling(rule) {}

  template <box_problem Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& /*run*/) const {
    detail::require_at_least("sources", settings.sources, 2);
    return bee_colony_state<Problem, Bounds>(instance, settings, bound_handling);
  }
  template <box_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return detail::usual_box_budget(instance);
  }
  auto fields() { return std::tie(settings, bound_handling); }

  bee_colony_settings settings;
  Bounds bound_handling;
};

}  // namespace evolute
