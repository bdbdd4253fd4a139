#pragma once

#include <evolute/core/pareto_archive.hpp>
#include <evolute/core/problem.hpp>
#include <evolute/core/progress.hpp>

#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Returns the size of a front that is not given.
inline std::size_t usual_front_size(std::size_t objectives) { return objectives == 2 ? 100 : 120; }

/// Holds what the driver keeps for several objectives: the front, and the open generation's points.
/// Only the algorithms for several objectives include this, so that other programs do not compile
/// it.
template <class Problem>
class front_keeper {
  using solution_type = solution_t<Problem>;

 public:
  front_keeper(const Problem& instance, std::size_t size)
      : problem_(&instance),
        count_(objective_count_of(instance)),
        archive_(count_, size > 0 ? size : usual_front_size(count_)) {}

  /// Returns the objectives of solution `i` among those of a batch.
  [[nodiscard]] std::span<const double> point(std::span<const double> points, std::size_t i) const {
    return points.subspan(i * count_, count_);
  }

  /// Takes the points of newly scored solutions. `copy(i, solution)` gives the i-th of those.
  template <class Copy>
  void offer(std::span<const score> scores, std::span<const double> points, const Copy& copy) {
    for (std::size_t i = 0; i < scores.size(); ++i) {
      if (!is_usable(scores[i])) continue;
      if (solution_type* const place = archive_.offer(point(points, i))) {
        copy(i, *place);
        grew_ = grew_ || !archive_.has_overflowed();
      }
    }
  }

  /// Keeps the points of the `count` candidates from `first` on for the algorithm.
  void hold(std::size_t first, std::size_t count, std::span<const double> points) {
    generation_.resize(first * count_);
    generation_.insert(generation_.end(), points.begin(),
                       points.begin() + static_cast<std::ptrdiff_t>(count * count_));
  }
  [[nodiscard]] std::span<const double> generation() const { return generation_; }

  /// Returns whether the front has improved since the last call that said so. A front too large to
  /// keep always has gaps to fill, so then only a clear advance counts.
  bool has_improved() {
    const bool improved =
        std::exchange(grew_, false) || archive_.advance() > noted_advance_ + least_advance;
    if (improved) noted_advance_ = archive_.advance();
    return improved;
  }

  void describe(progress& now) const {
    now.front_size = archive_.size();
    now.front_advance = archive_.advance();
  }

  [[nodiscard]] pareto_front<solution_type> front() const { return as_stated(archive_.front()); }
  [[nodiscard]] pareto_front<solution_type> take_front() {
    return as_stated(archive_.take_front());
  }

  auto fields() { return std::tie(archive_, generation_, noted_advance_, grew_); }

 private:
  static constexpr double least_advance = 0.01;

  [[nodiscard]] pareto_front<solution_type> as_stated(pareto_front<solution_type> chosen) const {
    for (std::size_t k = 0; k < count_; ++k) {
      chosen.maximized[k] = maximizes_objective(*problem_, k);
      for (auto& each : chosen) each.objectives[k] *= chosen.maximized[k] ? -1 : 1;
    }
    return chosen;
  }

  const Problem* problem_;
  std::size_t count_;
  pareto_archive<solution_type> archive_;
  std::vector<double> generation_;
  double noted_advance_ = 0;
  bool grew_ = false;
};

}  // namespace evolute::detail
