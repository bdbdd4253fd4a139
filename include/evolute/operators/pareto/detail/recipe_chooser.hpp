#pragma once

#include <evolute/core/random.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <tuple>

namespace evolute::detail {

/// Draws each way of making a child about as often as its recent children have survived.
template <std::size_t Recipes>
class recipe_chooser {
 public:
  /// Fixes the odds for a generation.
  void prepare() {
    double best = 0;
    for (std::size_t k = 0; k < Recipes; ++k) {
      limits_[k] = (survived_[k] + usual_survival) / (tried_[k] + 1);
      best = (std::max)(best, limits_[k]);
    }
    double total = 0;
    for (double& limit : limits_) limit = total += (std::max)(limit / best, least_weight);
  }

  std::size_t operator()(rng& random) const {
    const double drawn = random.uniform() * limits_.back();
    const auto passed =
        std::ranges::count_if(limits_, [&](double limit) { return limit <= drawn; });
    return static_cast<std::size_t>(passed) % Recipes;
  }

  /// Lets the records fade by one generation.
  void age() {
    for (std::size_t k = 0; k < Recipes; ++k) {
      tried_[k] *= memory;
      survived_[k] *= memory;
    }
  }
  void note_trial(std::size_t recipe) { tried_[recipe % Recipes] += 1; }
  void note_survivor(std::size_t recipe) { survived_[recipe % Recipes] += 1; }

  auto fields() { return std::tie(tried_, survived_); }

 private:
  /// Each generation keeps this share of each recipe's record.
  static constexpr double memory = 0.95;
  /// A recipe that has no record is expected to have this survival rate.
  static constexpr double usual_survival = 0.1;
  /// Each recipe is tried at least this often, relative to the one whose children survive most.
  static constexpr double least_weight = 0.2;

  std::array<double, Recipes> tried_{};
  std::array<double, Recipes> survived_{};
  /// The cumulative weights of the recipes.
  std::array<double, Recipes> limits_{};
};

}  // namespace evolute::detail
