#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/core/box.hpp>
#include <evolute/core/detail/fields.hpp>
#include <evolute/core/detail/halt.hpp>
#include <evolute/operators/real/bound_handling.hpp>
#include <evolute/operators/real/columns.hpp>
#include <evolute/operators/real/detail/searched_range.hpp>
#include <evolute/operators/real/in_box.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// The part of a run state that every algorithm over a box has: a block of candidates. They
/// are built in the coordinates of `bounds()`, and `present` makes them the problem's own values.
template <box_problem Problem>
class box_candidates {
 public:
  using box_type = box_t<Problem>;
  using scalar_type = typename box_type::scalar_type;
  using solution_type = solution_t<Problem>;

  [[nodiscard]] typename box_type::view_type candidate(std::size_t i) const {
    return {shown().data(i), bounds().size()};
  }
  [[nodiscard]] typename box_type::batch_type candidates(std::size_t begin, std::size_t end) const {
    return {shown().data(begin), bounds().size(), static_cast<Eigen::Index>(end - begin),
            Eigen::OuterStride<>(static_cast<Eigen::Index>(shown().stride()))};
  }

 protected:
  [[gnu::cold, gnu::noinline]] box_candidates(const Problem& instance, std::size_t count)
      : candidates_(instance.bounds().size(), count),
        problem_(&instance),
        bounds_(instance.bounds().in_coordinates()) {
    for (Eigen::Index k = 0; k < bounds_.size(); ++k) coded_ |= given().style(k).is_coded();
  }

  [[nodiscard]] const Problem& instance() const { return *problem_; }
  [[nodiscard]] const box_type& given() const { return problem_->bounds(); }
  [[nodiscard]] const box_type& bounds() const { return bounds_; }
  [[nodiscard]] std::size_t dimension() const { return static_cast<std::size_t>(bounds().size()); }
  [[nodiscard]] auto order() const { return cost_order_of(*problem_); }

  /// Returns whether the bounds of variable `k` are so wide that they only stand for "none".
  [[nodiscard]] bool is_vast(Eigen::Index k) const { return bounds_.width(k) >= vast_width; }

  /// Returns the length in which steps of variable `k` are measured at a coordinate: its range, or
  /// four times its scale. A vast range says nothing, and the coordinate's own size stands in.
  [[nodiscard, gnu::cold]] double unit_at(Eigen::Index k, double position) const {
    const variable_style& own = bounds_.style(k);
    double scale = infinity;
    if (own.scale > 0) scale = (std::max)(own.scale, std::abs(position - own.start) / 2);
    if (own.scale <= 0 && is_vast(k)) scale = (std::max)(1.0, std::abs(position));
    return (std::min<double>)(bounds_.width(k), 4 * scale);
  }

  /// Returns the solution at which a local search begins: each variable's start, or else the middle
  /// of its range, or what is nearest to 0 in a vast one.
  [[nodiscard, gnu::cold]] solution_type first_point() const {
    solution_type x = given().lower();
    for (Eigen::Index k = 0; k < bounds_.size(); ++k) {
      x[k] = given().style(k).started ? static_cast<scalar_type>(given().style(k).start)
             : is_vast(k)             ? given().clamp(k, 0)
                                      : given().value_at(k, 0.5);
    }
    return x;
  }

  /// Returns the coordinate of variable `k` of a solution.
  [[nodiscard, gnu::noinline]] scalar_type encode(Eigen::Index k, scalar_type value) const {
    return coded_ ? bounds_.clamp(k, static_cast<scalar_type>(given().style(k).coordinate(value)))
                  : value;
  }
  void encode(const scalar_type* solution, scalar_type* point) const {
    for (Eigen::Index k = 0; k < bounds_.size(); ++k) point[k] = encode(k, solution[k]);
  }
  void decode(const scalar_type* point, scalar_type* solution) const {
    for (Eigen::Index k = 0; k < bounds_.size(); ++k) {
      solution[k] = coded_ ? given().decode(k, point[k]) : point[k];
    }
  }

  /// Ends an `ask`: decodes the first `count` candidates and lets the problem repair them. A
  /// repaired candidate replaces the one that was built.
  std::size_t present(std::size_t count, const context& run) {
    if (coded_ || has_own_repair<Problem>) finish_all(count, run);
    return count;
  }

  /// Returns the block that `candidate` shows, for a state that passes on finished solutions.
  columns<scalar_type>& shown() { return coded_ ? decoded_ : candidates_; }

  /// Returns the first `scores.size()` of `points` as the problem's solutions.
  [[nodiscard]] std::vector<individual<solution_type>> as_members(
      const columns<scalar_type>& points, std::span<const score> scores) const {
    std::vector<individual<solution_type>> all(scores.size());
    for (std::size_t i = 0; i < all.size(); ++i) {
      all[i].solution.resize(bounds_.size());
      decode(points.data(i), all[i].solution.data());
      all[i].score = scores[i];
    }
    return all;
  }

  auto candidate_fields() {
    return std::tuple_cat(std::tie(candidates_),
                          std::tuple(field_if<columns<scalar_type>>{coded_, &decoded_}));
  }

  columns<scalar_type> candidates_;

 private:
  static constexpr std::uint64_t repair_streams = 77;

  /// Once interrupted, the remaining candidates become copies of the first, so that all are valid.
  void finish_all(std::size_t count, const context& run) {
    if (coded_ && decoded_.size() < count) decoded_ = columns<scalar_type>(bounds_.size(), count);
    finished_.assign(count, 0);
    const context builder = run.branch(repair_streams);
    (has_own_repair<Problem> ? builder : builder.alone())
        .for_ranges(count, [&](std::size_t i, std::size_t end, const context& task) {
          const halt halted(task);
          solution_type x;
          for (bool over = i > 0 && task.interrupted(); i < end && !over; over = halted()) {
            finish(i, x, task);
            finished_[i++] = 1;
          }
        });
    for (std::size_t i = 1; i < count; ++i) {
      if (finished_[i] != 0) continue;
      candidates_.assign(i, candidates_.data(0));
      if (coded_) decoded_.assign(i, decoded_.data(0));
    }
  }

  void finish(std::size_t i, [[maybe_unused]] solution_type& x,
              [[maybe_unused]] const context& task) {
    if (coded_) decode(candidates_.data(i), decoded_.data(i));
    if constexpr (has_own_repair<Problem>) {
      rng random = task.stream(i);
      x = candidate(i);
      repair_in_box(*problem_, x, random);
      if (coded_) std::copy_n(x.data(), x.size(), decoded_.data(i));
      encode(x.data(), candidates_.data(i));
    }
  }

  [[nodiscard]] const columns<scalar_type>& shown() const {
    return coded_ ? decoded_ : candidates_;
  }

  const Problem* problem_;
  box_type bounds_;
  /// Says whether any variable's coordinate differs from its value.
  bool coded_ = false;
  columns<scalar_type> decoded_;
  std::vector<char> finished_;
};

/// Holds candidates and the scored members that they compete with, place by place.
template <box_problem Problem>
class box_population : public box_candidates<Problem> {
  using base = box_candidates<Problem>;

 public:
  using typename base::scalar_type;
  using typename base::solution_type;

  /// Takes the place of the worst member, if it is better and no member has its score.
  void receive(const solution_type& solution, const score& value) {
    this->given().check(solution);
    const std::size_t worst = worst_index(scores(), this->order());
    if (this->order()(value, scores_[worst]) &&
        std::find(scores_.begin(), scores_.end(), value) == scores_.end()) {
      this->encode(solution.data(), members_.data(worst));
      scores_[worst] = value;
    }
  }

  /// Returns a copy of the population, which is empty before the first tell.
  [[nodiscard]] std::vector<individual<solution_type>> members() const {
    return this->as_members(members_, scores_);
  }
  /// Returns the members' scores, which are empty before the first tell.
  [[nodiscard]] std::span<const score> scores() const { return scores_; }
  /// Returns a view of a member. For a log scale, steps or categories it holds the coordinate.
  [[nodiscard]] typename base::box_type::view_type member(std::size_t i) const {
    return {members_.data(i), this->bounds().size()};
  }

 protected:
  [[gnu::cold]] box_population(const Problem& instance, std::size_t count)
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

  /// Fills the candidates with uniformly random points, or with copies once interrupted.
  [[gnu::cold]] void sample_each(rng& random, const context& run) {
    const halt halted(run);
    for (std::size_t i = 0; i < this->candidates_.size(); ++i) {
      i > 0 && halted() ? this->candidates_.assign(i, this->candidates_.data(0))
                        : sample(i, random);
    }
  }

  /// Presents random candidates, and returns their number. In a run's first generation the first
  /// has the variables' starts.
  [[gnu::cold]] std::size_t sample_all(rng& random, const context& run) {
    sample_each(random, run);
    for (Eigen::Index k = 0; run.progress().generations == 0 && k < this->bounds().size(); ++k) {
      const variable_style& own = this->bounds().style(k);
      if (own.started) this->candidates_.data(0)[k] = static_cast<scalar_type>(own.start);
    }
    return this->present(this->candidates_.size(), run);
  }

  /// Brings candidate `i`, which came from `previous`, into the box. Returns whether it was
  /// outside.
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
  void keep_better(std::span<const score> values, const halt& halted = {}) {
    const bool first = !started();
    const auto better = this->order();
    scores_.resize(values.size());
    for (std::size_t i = 0; i < values.size() && (first || !halted.at(i)); ++i) {
      if (first || !better(scores_[i], values[i])) adopt(i, i, values[i]);
    }
  }

  auto population_fields() {
    return std::tuple_cat(this->candidate_fields(), std::tie(members_, scores_));
  }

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

/// Returns the budget of a continuous algorithm that is given none: the problem's
/// `usual_evaluations()`, or 10,000 for each variable.
template <box_problem Problem>
stop_criterion usual_box_budget(const Problem& instance) {
  if constexpr (requires { instance.usual_evaluations(); }) {
    return max_evaluations(instance.usual_evaluations());
  } else {
    return max_evaluations(10'000 * instance.bounds().size());
  }
}

}  // namespace evolute::detail
