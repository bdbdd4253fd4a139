#pragma once

#include <evolute/algorithms/detail/box_candidates.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>

namespace evolute {

/// A differentiable problem is a problem over a box whose `gradient(x, slopes)` fills in the
/// derivatives of the cost.
template <class Problem>
concept differentiable_problem =
    box_problem<Problem> && requires(const Problem& instance, solution_t<Problem>& x) {
      instance.gradient(std::as_const(x), x);
    };

/// The settings of gradient_descent, in which each step is `momentum` times the last one
/// minus `learning_rate` times the gradient.
struct gradient_settings {
  double learning_rate = 0.05;
  /// The share of each step that is added to the next.
  double momentum = 0.9;
  /// A run that is given no budget stops after this number of steps.
  std::uint64_t steps = 1000;

  void check() const {
    detail::require_positive("learning_rate", learning_rate);
    require(momentum >= 0 && momentum < 1, "momentum", "lie in [0, 1)", momentum);
  }
};

/// The run state of gradient_descent.
template <differentiable_problem Problem>
class gradient_state {
  using solution_type = solution_t<Problem>;
  using scalar = typename solution_type::Scalar;

 public:
  gradient_state(const Problem& instance, const gradient_settings& settings, rng random)
      : problem_(&instance),
        momentum_(static_cast<scalar>(settings.momentum)),
        rate_(static_cast<scalar>(settings.learning_rate)),
        point_(first_point(instance, random)),
        best_(point_),
        step_(solution_type::Zero(point_.size())),
        slopes_(step_) {}

  std::size_t ask(const context& run) {
    rng random = run.stream(0);
    if (started_) {
      problem_->gradient(point_, slopes_);
      step_ = momentum_ * step_ - rate_ * slopes_;
      point_ += step_;
      problem_->bounds().repair(point_, random);
    }
    detail::repair_in_box(*problem_, point_, random);
    return 1;
  }

  [[nodiscard]] const solution_type& candidate(std::size_t /*index*/) const { return point_; }

  void tell(std::span<const score> values, const context& /*run*/) {
    const auto better = cost_order_of(*problem_);
    if (!started_ || first_score_.is_nan()) first_score_ = values[0];
    started_ = true;
    if (better(values[0], best_score_)) {
      best_ = point_;
      best_score_ = values[0];
    } else if (better(first_score_, values[0]) || !detail::is_finite(step_.sum())) {
      rate_ /= 2;
      return_to_best();
    }
  }

  /// Goes on from a solution that beats all so far.
  void receive(const solution_type& solution, const score& value) {
    problem_->bounds().check(solution);
    if (!cost_order_of(*problem_)(value, best_score_)) return;
    best_ = solution;
    best_score_ = value;
    return_to_best();
  }

  auto fields() {
    return std::tie(rate_, point_, best_, step_, first_score_, best_score_, started_);
  }

 private:
  static solution_type first_point(const Problem& instance, rng& random) {
    if constexpr (sampled_problem<Problem>) {
      return instance.random_solution(random);
    } else {
      return instance.bounds().sample(random);
    }
  }

  void return_to_best() {
    point_ = best_;
    step_.setZero();
  }

  const Problem* problem_;
  scalar momentum_;
  scalar rate_;
  solution_type point_;
  solution_type best_;
  solution_type step_;
  solution_type slopes_;
  score first_score_;
  score best_score_;
  bool started_ = false;
};

/// Gradient descent with momentum from a random solution, one step a generation, kept in
/// the box. A run that gets worse than its start is diverging: it returns to its best point at half
/// the rate.
struct gradient_descent {
  explicit gradient_descent(gradient_settings given = {}) : settings(given) {}

  template <differentiable_problem Problem>
  [[nodiscard]] gradient_state<Problem> start(const Problem& instance, const context& run) const {
    settings.check();
    return {instance, settings, run.stream(0)};
  }
  template <differentiable_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& /*instance*/) const {
    return max_generations(settings.steps);
  }
  auto fields() { return std::tie(settings); }

  gradient_settings settings;
};

}  // namespace evolute
