#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/core/box.hpp>
#include <evolute/operators/real/bound_handling.hpp>
#include <evolute/operators/real/columns.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// The part of a run state that every algorithm over a box has: a block of candidates.
template <box_problem Problem>
class box_candidates {
 public:
  using box_type = box_t<Problem>;
  using scalar_type = typename box_type::scalar_type;
  using solution_type = solution_t<Problem>;

  [[nodiscard]] typename box_type::view_type candidate(std::size_t i) const {
    return {candidates_.data(i), bounds().size()};
  }
  [[nodiscard]] typename box_type::batch_type candidates(std::size_t begin, std::size_t end) const {
    return {candidates_.data(begin), bounds().size(), static_cast<Eigen::Index>(end - begin),
            Eigen::OuterStride<>(static_cast<Eigen::Index>(candidates_.stride()))};
  }

 protected:
  box_candidates(const Problem& instance, std::size_t count)
      : candidates_(instance.bounds().size(), count), problem_(&instance) {}

  [[nodiscard]] const box_type& bounds() const { return problem_->bounds(); }
  [[nodiscard]] std::size_t dimension() const { return static_cast<std::size_t>(bounds().size()); }
  [[nodiscard]] auto order() const { return cost_order_of(*problem_); }

  columns<scalar_type> candidates_;

 private:
  const Problem* problem_;
};

/// Candidates and the scored members that they compete with, place by place.
template <box_problem Problem>
class box_population : public box_candidates<Problem> {
  using base = box_candidates<Problem>;

 public:
  using typename base::scalar_type;
  using typename base::solution_type;

  /// Takes the place of the worst member, if it is better and no member has its score.
  void receive(const solution_type& solution, const score& value) {
    this->bounds().check(solution);
    const std::size_t worst = worst_index(scores(), this->order());
    if (this->order()(value, scores_[worst]) &&
        std::find(scores_.begin(), scores_.end(), value) == scores_.end()) {
      std::copy_n(solution.data(), solution.size(), members_.data(worst));
      scores_[worst] = value;
    }
  }

  /// The members' scores; empty before the first tell.
  [[nodiscard]] std::span<const score> scores() const { return scores_; }
  [[nodiscard]] typename base::box_type::view_type member(std::size_t i) const {
    return {members_.data(i), this->bounds().size()};
  }

 protected:
  box_population(const Problem& instance, std::size_t count)
      : base(instance, count), members_(this->candidates_), limits_(instance.bounds().size(), 2) {
    std::copy_n(this->bounds().lower().data(), this->dimension(), limits_.data(0));
    std::copy_n(this->bounds().upper().data(), this->dimension(), limits_.data(1));
    std::fill(limits_.data(0) + this->dimension(), limits_.data(1), -scalar_type(infinity));
    std::fill(limits_.data(1) + this->dimension(), limits_.data(2), scalar_type(infinity));
  }

  [[nodiscard]] bool started() const { return !scores_.empty(); }

  void sample(std::size_t i, rng& random) {
    for (Eigen::Index k = 0; k < this->bounds().size(); ++k) {
      this->candidates_.data(i)[k] = this->bounds().value_at(k, random.uniform());
    }
  }

  /// Fills the candidates with uniformly random points, and returns their number.
  std::size_t sample_all(rng& random) {
    for (std::size_t i = 0; i < this->candidates_.size(); ++i) sample(i, random);
    return this->candidates_.size();
  }

  /// Brings candidate `i`, which came from `previous`, into the box. True if it was outside.
  template <bound_rule Rule>
  bool confine(std::size_t i, const scalar_type* previous, const Rule& rule, rng& random) {
    scalar_type* point = this->candidates_.data(i);
    const bool outside = is_outside(point);
    if (outside) {
      const auto& limits = this->bounds();
      for (Eigen::Index k = 0; k < limits.size(); ++k) {
        const scalar_type lower = limits.lower()[k];
        const scalar_type upper = limits.upper()[k];
        if (point[k] >= lower && point[k] <= upper) continue;
        point[k] = limits.clamp(
            k, static_cast<scalar_type>(rule(point[k], previous[k], lower, upper, random)));
      }
    }
    if (!this->bounds().integers().empty()) this->bounds().round_integers(point, random);
    return outside;
  }

  void adopt(std::size_t place, std::size_t i, const score& value) {
    members_.assign(place, this->candidates_.data(i));
    scores_[place] = value;
  }

  /// Each candidate replaces the member in its place unless it is worse.
  void keep_better(std::span<const score> values) {
    const bool first = !started();
    const auto better = this->order();
    scores_.resize(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (first || !better(scores_[i], values[i])) adopt(i, i, values[i]);
    }
  }

  auto population_fields() { return std::tie(this->candidates_, members_, scores_); }

  columns<scalar_type> members_;
  std::vector<score> scores_;

 private:
  /// NaN counts as outside.
  bool is_outside(const scalar_type* point) const {
    const auto strays = [&](std::size_t k) {
      const auto value = load(point + k);
      return smaller(larger(value, load(limits_.data(0) + k)), load(limits_.data(1) + k)) != value;
    };
    auto found = strays(0);
    for (std::size_t k = lanes<scalar_type>; k < limits_.stride(); k += lanes<scalar_type>) {
      found |= strays(k);
    }
    return any(found);
  }

  columns<scalar_type> limits_;
};

/// The budget of a continuous algorithm that is given none: the problem's `usual_evaluations()`, or
/// 10,000 for each variable.
template <box_problem Problem>
stop_criterion usual_box_budget(const Problem& instance) {
  if constexpr (requires { instance.usual_evaluations(); }) {
    return max_evaluations(instance.usual_evaluations());
  } else {
    return max_evaluations(10'000 * instance.bounds().size());
  }
}

}  // namespace evolute::detail
