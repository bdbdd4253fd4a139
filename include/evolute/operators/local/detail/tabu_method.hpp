#pragma once

#include <evolute/core/random.hpp>
#include <evolute/core/score.hpp>
#include <evolute/operators/local/settings.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// Each iteration makes the best of its candidate moves that is not tabu, even if it is worse. A
/// move is tabu if it touches an item that has moved lately; in a neighbourhood that names no
/// items, if it returns to a recent score. A move to a new best solution is always made, and at
/// once.
template <class Walk>
class tabu_method {
 public:
  explicit tabu_method(const tabu_settings& settings) : settings_(settings) {}

  void begin(Walk& path, rng& /*random*/) {
    const double usual_tenure = 1 + (std::sqrt(path.length()) / 2);
    tenure_ = settings_.tenure > 0 ? settings_.tenure : static_cast<std::size_t>(usual_tenure);
    free_from_.clear();
    recent_.assign(tenure_, path.value());
    iteration_ = 0;
    open(path);
  }

  bool propose(Walk& path, rng& random) {
    if (!path.propose(random)) return false;
    items_ = path.touched();
    return true;
  }

  void judge(Walk& path, const score& next, rng& random) {
    if (path.better(next, path.best_value())) {
      make(path, next, items_, random);
      return;
    }
    if (!is_tabu(next) && (ties_ == 0 || !path.better(choice_, next))) {
      ties_ = ties_ == 0 || path.better(next, choice_) ? 1 : ties_ + 1;
      if (random.below(ties_) == 0) {
        path.hold();
        choice_ = next;
        choice_items_ = items_;
      }
    }
    path.reject();
    if (--candidates_left_ > 0) return;
    if (ties_ > 0) {
      path.recall();
      make(path, choice_, choice_items_, random);
    } else {
      open(path);
    }
  }

  auto fields() {
    return std::tie(tenure_, free_from_, recent_, iteration_, candidates_left_, items_, choice_,
                    choice_items_, ties_);
  }

 private:
  using items_type = std::optional<std::array<std::size_t, 2>>;
  /// A larger neighbourhood is sampled, so that the search still makes many moves.
  static constexpr double most_candidates = 2000;

  void open(const Walk& path) {
    ++iteration_;
    ties_ = 0;
    candidates_left_ =
        settings_.candidates > 0
            ? settings_.candidates
            : static_cast<std::size_t>(std::clamp(path.size() + 0.5, 1.0, most_candidates));
  }

  [[nodiscard]] bool is_tabu(const score& next) const {
    if (!items_) return std::ranges::find(recent_, next) != recent_.end();
    return std::ranges::any_of(*items_, [&](std::size_t item) {
      return item < free_from_.size() && free_from_[item] > iteration_;
    });
  }

  void make(Walk& path, const score& next, const items_type& items, rng& random) {
    path.accept(next, next == path.value() ? 0 : 1);
    recent_[iteration_ % tenure_] = next;
    for (std::size_t k = 0; items && k < items->size(); ++k) {
      const std::size_t item = (*items)[k];
      if (item >= free_from_.size()) free_from_.resize(item + 1);
      free_from_[item] = iteration_ + 2 + (tenure_ / 2) + random.below(tenure_);
    }
    open(path);
  }

  tabu_settings settings_;
  std::size_t tenure_ = 1;
  /// Holds, for each item, the first iteration in which it may move again.
  std::vector<std::uint64_t> free_from_;
  std::vector<score> recent_;
  std::uint64_t iteration_ = 0;
  std::size_t candidates_left_ = 0;
  items_type items_;
  /// The best allowed move of this iteration, which is a random one of `ties_` equals.
  score choice_;
  items_type choice_items_;
  std::size_t ties_ = 0;
};

}  // namespace evolute::detail
