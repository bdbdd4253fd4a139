#pragma once

#include <evolute/core/detail/front_thinner.hpp>
#include <evolute/core/error.hpp>
#include <evolute/core/front.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <span>
#include <tuple>
#include <vector>

namespace evolute {

/// Keeps the solutions that no other offered one dominates, in bounded memory. Every objective is
/// minimised. It holds a few times `size` solutions, and then drops those that add least.
template <std::semiregular Solution>
class pareto_archive {
 public:
  pareto_archive(std::size_t objectives, std::size_t size) : objectives_(objectives), size_(size) {
    detail::require_at_least("the number of objectives", objectives, 2);
    require(size >= 1 && size <= 1'000'000, "front_size", "lie in [1, 1000000]", size);
  }

  /// Returns where to put the solution that has these finite objectives, or null if a solution in
  /// the archive is as good in all of them.
  Solution* offer(std::span<const double> objectives) {
    if (slots_.size() >= room * size_) thin();
    const double* const point = objectives.data();
    const detail::point_set held = points();
    // Only the points before this place can cover the new one, and only those after can be covered.
    std::size_t place = 0;
    for (std::size_t count = slots_.size(); count > 0; count /= 2) {
      place += (count - (count / 2)) *
               static_cast<std::size_t>(held[place + (count / 2)][0] <= point[0]);
    }
    for (std::size_t i = place; i-- > 0;) {
      if (detail::covers(held[i], point, objectives_)) return nullptr;
      if (objectives_ == 2) break;  // On a curve the nearest point decides.
    }
    while (place > 0 && held[place - 1][0] == point[0]) --place;
    measure_reach(point);
    drop_covered(point, place);
    if (free_.empty()) {
      free_.push_back(solutions_.size());
      solutions_.emplace_back();
    }
    values_.insert(values_.begin() + static_cast<std::ptrdiff_t>(place * objectives_),
                   objectives.begin(), objectives.end());
    slots_.insert(slots_.begin() + static_cast<std::ptrdiff_t>(place), free_.back());
    free_.pop_back();
    return &solutions_[slots_[place]];
  }

  /// Returns at most `size` of the solutions, chosen to dominate as much as they can.
  [[nodiscard]] pareto_front<Solution> front() const { return front_of(solutions_); }
  /// Does the same without copying the solutions. The archive must not be used again.
  [[nodiscard]] pareto_front<Solution> take_front() { return front_of(solutions_); }

  /// Returns the size of `front()`.
  [[nodiscard]] std::size_t size() const { return (std::min)(size_, slots_.size()); }
  /// Returns whether a solution that nothing dominates has been dropped for lack of room.
  [[nodiscard]] bool has_overflowed() const { return overflowed_; }
  /// Returns how far all new points have together pushed the front out, in shares of its extent.
  [[nodiscard]] double advance() const { return advance_; }

  auto fields() {
    return std::tie(values_, slots_, solutions_, free_, least_, most_, advance_, overflowed_);
  }

 private:
  /// The archive is thinned from `room` to `kept` times the size. More gives the final choice more
  /// to choose from, and makes each offer slower.
  static constexpr std::size_t room = 6;
  static constexpr std::size_t kept = 3;

  [[nodiscard]] detail::point_set points() const { return {values_, objectives_}; }

  /// Moves the chosen solutions, or copies them if they are const.
  template <class Solutions>
  [[nodiscard]] pareto_front<Solution> front_of(Solutions& solutions) const {
    pareto_front<Solution> chosen;
    chosen.maximized.resize(objectives_);
    for (const std::size_t i : best_places(size_, true)) {
      chosen.push_back({std::move(solutions[slots_[i]]), {points()[i], points()[i + 1]}});
    }
    return chosen;
  }

  [[nodiscard]] std::vector<std::size_t> best_places(std::size_t count, bool by_volume) const {
    std::vector<std::size_t> places(slots_.size());
    std::iota(places.begin(), places.end(), std::size_t{0});
    detail::front_thinner()(points(), places, count, by_volume);
    return places;
  }

  [[nodiscard]] double share(std::size_t k, double distance) const {
    return distance > 0 ? (std::min)(1.0, distance / (std::max)(most_[k] - least_[k], distance))
                        : 0;
  }

  void measure_reach(const double* point) {
    if (least_.empty()) least_ = most_ = {point, point + objectives_};
    for (std::size_t k = 0; k < objectives_; ++k) {
      advance_ += share(k, least_[k] - point[k]);
      least_[k] = (std::min)(least_[k], point[k]);
      most_[k] = (std::max)(most_[k], point[k]);
    }
  }

  void drop_covered(const double* point, std::size_t from) {
    double nearest = infinity;
    bool ends_curve = false;
    erase_from(
        from,
        [&](std::size_t i) {
          const double* const old = points()[i];
          if (ends_curve || !detail::covers(point, old, objectives_)) {
            ends_curve = objectives_ == 2;
            return false;
          }
          double lead = 1;
          for (std::size_t k = 0; k < objectives_; ++k)
            lead = (std::min)(lead, share(k, old[k] - point[k]));
          nearest = (std::min)(nearest, lead);
          return true;
        },
        ends_curve);
    if (nearest <= 1) advance_ += nearest;
  }

  /// Erases the points from `from` on for which `goes` is true, until `done` is set.
  template <class Goes>
  void erase_from(std::size_t from, const Goes& goes, const bool& done) {
    std::size_t to = from;
    for (; from < slots_.size() && !done; ++from) {
      if (goes(from)) {
        free_.push_back(slots_[from]);
        continue;
      }
      std::copy_n(points()[from], to == from ? 0 : objectives_, &values_[to * objectives_]);
      slots_[to++] = slots_[from];
    }
    const auto at = [](auto& items, std::size_t i) {
      return items.begin() + static_cast<std::ptrdiff_t>(i);
    };
    values_.erase(at(values_, to * objectives_), at(values_, from * objectives_));
    slots_.erase(at(slots_, to), at(slots_, from));
  }

  void thin() {
    const std::vector<std::size_t> places = best_places(kept * size_, false);
    erase_from(0, [&](std::size_t i) { return !std::ranges::binary_search(places, i); }, false);
    overflowed_ = true;
    most_ = least_;
    for (std::size_t i = 0; i < values_.size(); ++i) {
      most_[i % objectives_] = (std::max)(most_[i % objectives_], values_[i]);
    }
  }

  std::size_t objectives_;
  std::size_t size_;
  /// The points by their first objective, and for each the place of its solution.
  std::vector<double> values_;
  std::vector<std::size_t> slots_;
  std::vector<Solution> solutions_;
  std::vector<std::size_t> free_;
  std::vector<double> least_;
  std::vector<double> most_;
  double advance_ = 0;
  bool overflowed_ = false;
};

}  // namespace evolute
