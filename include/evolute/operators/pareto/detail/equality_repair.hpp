#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/operators/pareto/detail/equality_gauge.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Brings children onto a problem's equality constraints, which variation alone would not hit. This
/// one is for problems that do not show their constraints, and does nothing.
template <class Problem>
struct equality_repair {
  struct workspace {};

  explicit equality_repair(const Problem& /*instance*/) {}
  void prepare(const auto& /*members*/, const context& /*run*/) {}
  void correct(auto& /*child*/, const auto& /*parent*/, std::size_t /*index*/, workspace& /*own*/,
               rng& /*random*/, const context& /*task*/) const {}
  void collect(workspace& /*own*/) {}
  void review(const auto& /*children*/, const context& /*run*/) {}
};

/// It keeps tangent planes at a few members, the *anchors*. A child is projected onto the nearest
/// anchor's planes, and then measured and projected again until it holds the equalities. While the
/// first projection is enough, as it is for linear ones, only one child in a generation is
/// measured.
template <itemized_problem Problem>
class equality_repair<Problem> {
  using solution_type = solution_t<Problem>;
  using individual_type = individual<solution_type>;

  struct tally {
    double measurements = 0;
    /// The children that were measured, and those of them that missed the equalities.
    double checked = 0;
    double missed = 0;
  };

 public:
  /// What one worker needs for itself.
  struct workspace {
    tangent_planes model;
    plane_projector project;
    std::vector<free_range> ranges;
    std::vector<constraint_value> found;
    std::vector<double> numbers;
    std::vector<double> measured_at;
    std::vector<double> best;
    tally counts;
  };

  explicit equality_repair(const Problem& instance) : problem_(&instance), gauge_(instance) {
    bool possible = solution_count(instance.bounds()) == 0;
    if constexpr (requires { instance.has_equalities(); })
      possible = possible && instance.has_equalities();
    if (!possible) stage_ = stage::needless;
  }

  /// Comes before a generation is bred, and sets a new anchor when one is due.
  void prepare(std::span<const individual_type> members, const context& run) {
    const auto price = static_cast<double>(problem_->bounds().size() + 1);
    if (stage_ != stage::active || static_cast<double>(run.allowance()) < 2 * price) return;
    if (!anchors_.empty() && unanchored_ < anchor_spacing * price) return;
    const solution_type& x = members[run.stream(0).below(members.size())].solution;
    std::vector<constraint_value> found;
    if (!gauge_.measure(x, found, run)) return;
    if (anchors_.empty()) limits_ = found;
    if (limits_.empty()) stage_ = stage::needless;
    if (limits_.empty() || found.size() != limits_.size()) return;
    if (auto planes = gauge_.planes_at(x, found, run.branch(0))) {
      if (anchors_.size() >= most_anchors) anchors_.erase(anchors_.begin());
      anchors_.push_back(std::move(*planes));
      unanchored_ = 0;
    }
  }

  /// Corrects child `index` of a generation. Workers may do so at the same time.
  void correct(solution_type& child, const individual_type& parent, std::size_t index,
               workspace& own, rng& random, const context& task) const {
    if (anchors_.empty() || task.interrupted()) return;
    own.ranges.clear();
    for (Eigen::Index k = 0; k < child.size(); ++k)
      own.ranges.push_back(gauge_.range_at(k, child[k]));
    own.model = nearest_anchor(child, own.ranges);
    if (parent.score.feasible()) {
      // The parent is known to hold the equalities, and is nearer than the anchor.
      own.model.slide_to(parent.solution.data());
      for (std::size_t j = 0; j < limits_.size(); ++j) {
        double& value = own.model.values[j];
        if (value < limits_[j].lower || value > limits_[j].upper) value = middle(j);
      }
    }
    own.model.slide_to(child.data());
    const bool measures = (index == 0 || !trusted()) && can_measure(task);
    if (parent.score.feasible() || trusted() || !measures) project(child, own, random, task);
    if (measures) converge(child, own, random, task);
  }

  /// Takes a worker's counts after a generation is bred.
  void collect(workspace& own) {
    const tally counts = std::exchange(own.counts, {});
    unanchored_ += counts.measurements;
    latest_.checked += counts.checked;
    latest_.missed += counts.missed;
  }

  /// Takes a scored generation. The repair begins once few children are feasible by themselves,
  /// and never where the violations come from elsewhere.
  void review(std::span<const individual_type> children, const context& run) {
    if (run.violations_told()) {
      stage_ = stage::needless;
      anchors_.clear();
    }
    const auto feasible = static_cast<double>(std::ranges::count_if(
        children, [](const individual_type& child) { return child.score.violation <= 0; }));
    if (stage_ == stage::waiting && feasible < rare_share * static_cast<double>(children.size()))
      stage_ = stage::active;
    if (const tally last = std::exchange(latest_, {}); last.checked > 0)
      miss_rate_ = std::lerp(miss_rate_, last.missed / last.checked, miss_rate_gain);
  }

  auto fields() { return std::tie(stage_, limits_, anchors_, unanchored_, miss_rate_, latest_); }

 private:
  enum class stage : std::uint8_t { waiting, active, needless };

  static constexpr double rare_share = 0.25;
  static constexpr std::size_t most_anchors = 32;
  /// Between two anchors, children take this multiple of the measurements that an anchor takes.
  static constexpr double anchor_spacing = 4;
  static constexpr std::size_t most_measurements = 8;
  /// Measuring doubles the price of a child, so it pays only if about half of them would miss.
  static constexpr double tolerated_miss_rate = 0.4;
  static constexpr double miss_rate_gain = 0.3;
  /// A projection aims this share of the tolerance band inside the limit that is broken.
  static constexpr double margin = 0.25;

  [[nodiscard]] bool trusted() const { return miss_rate_ < tolerated_miss_rate; }
  /// One evaluation is left for the driver.
  static bool can_measure(const context& task) {
    return task.allowance() > 1 && !task.interrupted();
  }
  static void assign(solution_type& x, std::span<const double> point) {
    std::ranges::transform(point, x.data(),
                           [](double value) { return static_cast<scalar_t<Problem>>(value); });
  }
  [[nodiscard]] double middle(std::size_t j) const {
    return std::lerp(limits_[j].lower, limits_[j].upper, 0.5);
  }

  [[nodiscard]] const tangent_planes& nearest_anchor(const solution_type& x,
                                                     std::span<const free_range> ranges) const {
    const tangent_planes* nearest = &anchors_.back();
    double least = infinity;
    for (const tangent_planes& anchor : anchors_) {
      double distance = 0;
      for (std::size_t k = 0; k < ranges.size(); ++k) {
        const double gap = anchor.point[k] - x.data()[k];
        distance += ranges[k].unit > 0 ? std::pow(gap / ranges[k].unit, 2) : gap != 0 ? 1 : 0;
      }
      if (distance <= least) std::tie(least, nearest) = std::pair(distance, &anchor);
    }
    return *nearest;
  }

  /// Moves the child and the model to where the model holds the equalities.
  void project(solution_type& child, workspace& own, rng& random, const context& task) const {
    own.numbers = own.model.values;
    for (std::size_t j = 0; j < limits_.size(); ++j) {
      const auto [unused, lower, upper] = limits_[j];
      if (own.numbers[j] < lower) own.numbers[j] = std::lerp(lower, upper, margin);
      if (own.numbers[j] > upper) own.numbers[j] = std::lerp(upper, lower, margin);
    }
    if (own.numbers == own.model.values) return;
    own.project(own.model, own.numbers, own.ranges, halt(task));
    assign(child, own.model.point);
    repair_in_box(*problem_, child, random);
    own.model.slide_to(child.data());
  }

  /// Takes secant steps, and leaves the child at the best of them. A last step that is all but sure
  /// to hit is not measured, since the driver will do that.
  void converge(solution_type& child, workspace& own, rng& random, const context& task) const {
    double least = infinity;
    own.best = own.model.point;
    own.measured_at.clear();
    for (std::size_t turn = 0; turn < most_measurements; ++turn) {
      own.counts.measurements += 1;
      if (!gauge_.measure(child, own.found, task) || own.found.size() != limits_.size()) break;
      double miss = 0;
      double band = infinity;
      own.numbers.clear();
      for (const constraint_value& each : own.found) {
        miss += each.excess();
        band = (std::min)(band, each.upper - each.lower);
        own.numbers.push_back(each.value);
      }
      own.counts.checked += turn == 0 ? 1 : 0;
      own.counts.missed += turn == 0 && miss > 0 ? 1 : 0;
      if (miss == 0) return;
      const bool sure = turn > 0 && miss * miss < least * margin * band;
      if (miss < least) std::tie(least, own.best) = std::tie(miss, own.model.point);
      own.model.learn(own.numbers, own.measured_at, own.ranges);
      own.measured_at = own.model.point;
      project(child, own, random, task);
      if (sure || !can_measure(task)) return;
      if (own.model.point == own.measured_at) break;
    }
    assign(child, own.best);
  }

  const Problem* problem_;
  equality_gauge<Problem> gauge_;
  stage stage_ = stage::waiting;
  std::vector<constraint_value> limits_;
  std::vector<tangent_planes> anchors_;
  /// The measurements of children since the last anchor was set.
  double unanchored_ = 0;
  /// The recent share of children that missed the equalities after their first projection.
  double miss_rate_ = 1;
  tally latest_;
};

}  // namespace evolute::detail
