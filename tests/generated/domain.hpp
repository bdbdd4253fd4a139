#pragma once

#include <evolute/core/random.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <ostream>
#include <vector>

// The search space of a generated problem, stated without the library's own spaces.
namespace generated {

namespace ev = evolute;

/// A solution of any space, as one number for each variable.
using point = std::vector<double>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

enum class space_kind : std::uint8_t { box, permutations, subsets, fixed_subsets, labelings };

/// A variable takes every value within its bounds, or whole numbers, or steps, or categories.
struct variable {
  double lower = 0;
  double upper = 1;
  bool whole = false;
  bool logarithmic = false;
  double step = 0;
  std::vector<double> categories{};
  bool started = false;
  double start = 0;
  double scale = 0;

  [[nodiscard]] bool unbounded() const { return upper - lower > 1e50; }
  [[nodiscard]] double levels() const {
    if (!categories.empty()) return static_cast<double>(categories.size());
    if (lower == upper) return 1;
    return whole ? upper - lower + 1 : step > 0 ? level_of(upper) + 1 : infinity;
  }
  [[nodiscard]] double level_of(double value) const {
    if (categories.empty()) return step > 0 ? std::round((value - lower) / step) : value - lower;
    return static_cast<double>(std::ranges::find(categories, value) - categories.begin());
  }
  [[nodiscard]] double at_level(double level) const {
    if (!categories.empty()) return categories[static_cast<std::size_t>(level)];
    return step > 0 ? std::round(100 * (lower + level * step)) / 100 : lower + level;
  }
  [[nodiscard]] bool allows(double value) const {
    if (!categories.empty()) return level_of(value) < levels();
    if (!(value >= lower && value <= upper)) return false;
    if (step > 0) return std::abs(at_level(level_of(value)) - value) <= 1e-9 * step;
    return !whole || value == std::floor(value);
  }
  /// The value's place in the range, from 0 to 1, or beyond those for a variable without bounds.
  [[nodiscard]] double share_of(double value) const {
    if (unbounded()) return 0.5 + (value - start) / (4 * scale);
    if (levels() < infinity) return level_of(value) / std::max(levels() - 1, 1.0);
    if (logarithmic) return std::log(value / lower) / std::log(upper / lower);
    return (value - lower) / (upper - lower);
  }
  double sample(ev::rng& random) const {
    if (unbounded()) return start + scale * random.uniform(-3, 3);
    if (levels() < infinity) return at_level(std::floor(random.uniform() * levels()));
    return std::min(random.uniform(lower, upper), upper);
  }
};

template <class Value>
Value one_of(ev::rng& random, std::initializer_list<Value> values) {
  return values.begin()[random.below(values.size())];
}

inline variable draw_box_variable(ev::rng& random, bool discrete) {
  variable made;
  const double lower = one_of(random, {0.0, -3.0, 1.0, 1000.0});
  const double levels = one_of(random, {2, 2, 3, 4, 10});
  switch (random.below(discrete ? 6 : 14)) {
    case 0:
      made = {.lower = lower, .upper = lower};
      break;
    case 1:
    case 2:
      made = {.lower = lower, .upper = lower + levels - 1, .whole = true};
      break;
    case 3:
      made = {.lower = lower, .step = one_of(random, {0.1, 0.25, 7.0})};
      made.upper = made.at_level(levels - 1);
      break;
    case 4:
      made = {.lower = -2, .upper = 9, .categories = {5, -2, 9, 0.5}};
      made.categories.resize(random.between(1U, 4U));
      break;
    case 5:
      made = {.lower = 1, .upper = one_of(random, {3.0, 12.0, 1e6}), .whole = true};
      made.logarithmic = random.chance(0.7);
      break;
    case 6:
      made = {.lower = one_of(random, {1e-9, 0.5}), .upper = 100, .logarithmic = true};
      break;
    case 7:
      return {.lower = -1e100,
              .upper = 1e100,
              .started = true,
              .start = lower,
              .scale = one_of(random, {1e-3, 1.0, 1e6})};
    default:
      made = {.lower = lower, .upper = lower + one_of(random, {1e-9, 1.0, 1.0, 7.0, 1e9})};
  }
  made.started = random.chance(0.1);
  made.start = made.sample(random);
  if (made.started && random.chance(0.5)) made.scale = (made.upper - made.lower) / 10;
  return made;
}

struct domain {
  space_kind kind = space_kind::box;
  std::vector<variable> variables{};
  /// The size of a fixed subset.
  std::size_t chosen = 0;
  /// The problem's own repair leaves at most this number of variables off their first value.
  std::size_t quota = std::numeric_limits<std::size_t>::max();

  static domain draw(space_kind kind, std::size_t size, ev::rng& random) {
    domain made{.kind = kind, .chosen = random.below(size + 1)};
    const bool discrete = random.chance(0.35);
    const bool plain = !discrete && random.chance(0.3);
    const int most_labels = random.between(1, 5);
    for (std::size_t i = 0; i < size; ++i) {
      variable next{.whole = true};
      if (kind == space_kind::box) {
        next = plain ? variable{.lower = -5, .upper = 5} : draw_box_variable(random, discrete);
      }
      if (kind == space_kind::permutations) next.upper = static_cast<double>(size - 1);
      if (kind == space_kind::labelings) next.upper = random.below(most_labels);
      made.variables.push_back(next);
    }
    return made;
  }

  [[nodiscard]] std::size_t size() const { return variables.size(); }

  /// The number of solutions, before any repair.
  [[nodiscard]] double count() const {
    double total = 1;
    for (std::size_t i = 0; i < size(); ++i) {
      const auto left = static_cast<double>(size() - i);
      if (kind == space_kind::permutations) {
        total *= left;
      } else if (kind != space_kind::fixed_subsets) {
        total *= variables[i].levels();
      } else if (i < chosen) {
        total = total * left / static_cast<double>(i + 1);
      }
    }
    return total;
  }

  [[nodiscard]] bool contains(const point& x) const {
    if (x.size() != size()) return false;
    for (std::size_t i = 0; i < size(); ++i) {
      if (!variables[i].allows(x[i])) return false;
    }
    return !is_arrangement() || std::ranges::is_permutation(x, first());
  }

  /// Returns whether it has changed the point.
  bool repair(point& x) const {
    bool changed = false;
    for (std::size_t i = 0, used = 0; quota < size() && i < size(); ++i) {
      const variable& own = variables[i];
      const double rest = own.unbounded() ? own.start : own.at_level(0);
      if (x[i] == rest || ++used <= quota) continue;
      x[i] = rest;
      changed = true;
    }
    return changed;
  }

  point sample(ev::rng& random) const {
    point x = first();
    if (is_arrangement()) ev::shuffle(x, random);
    for (std::size_t i = 0; i < size() && !is_arrangement(); ++i)
      x[i] = variables[i].sample(random);
    repair(x);
    return x;
  }

  /// Every solution of a finite space, repaired.
  [[nodiscard]] std::vector<point> all() const {
    std::vector<point> found;
    point x = first();
    do {
      found.push_back(x);
      repair(found.back());
    } while (is_arrangement() ? std::next_permutation(x.begin(), x.end()) : count_on(x));
    return found;
  }

 private:
  /// Says whether the solutions are the orders of `first()`.
  [[nodiscard]] bool is_arrangement() const {
    return kind == space_kind::permutations || kind == space_kind::fixed_subsets;
  }

  [[nodiscard]] point first() const {
    point x(size());
    for (std::size_t i = 0; i < size(); ++i) {
      x[i] = kind == space_kind::fixed_subsets ? i + chosen >= size() : variables[i].at_level(0);
    }
    if (kind == space_kind::permutations) std::iota(x.begin(), x.end(), 0.0);
    return x;
  }

  bool count_on(point& x) const {
    for (std::size_t i = 0; i < size(); ++i) {
      const double level = std::fmod(variables[i].level_of(x[i]) + 1, variables[i].levels());
      x[i] = variables[i].at_level(level);
      if (level > 0) return true;
    }
    return false;
  }
};

inline std::ostream& operator<<(std::ostream& out, const domain& space) {
  constexpr const char* names[]{"box", "permutations", "subsets", "fixed subsets", "labelings"};
  out << names[static_cast<int>(space.kind)] << " of " << space.size();
  if (space.kind == space_kind::fixed_subsets) out << " with " << space.chosen << " chosen";
  if (space.quota < space.size()) out << ", repaired to " << space.quota;
  const bool listed = space.kind == space_kind::box || space.kind == space_kind::labelings;
  for (std::size_t i = 0; listed && i < std::min<std::size_t>(space.size(), 12); ++i) {
    const variable& each = space.variables[i];
    out << " [" << each.lower << " + " << each.upper - each.lower;
    if (space.kind == space_kind::box && each.whole) out << " whole";
    if (each.logarithmic) out << " log";
    if (each.step > 0) out << " step " << each.step;
    if (!each.categories.empty()) out << " categories " << each.categories.size();
    if (each.started) out << " start " << each.start << " scale " << each.scale;
    out << ']';
  }
  return out;
}

}  // namespace generated
