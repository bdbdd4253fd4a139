#pragma once

#include <evolute/algorithms/detail/box_candidates.hpp>
#include <evolute/algorithms/detail/local_box.hpp>
#include <evolute/core/constraint.hpp>
#include <evolute/core/detail/archive.hpp>
#include <evolute/core/itemized_problem.hpp>

#include <concepts>
#include <cstddef>
#include <span>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace evolute {

namespace detail {

/// Says which variables a local search moves, and how.
struct local_plan {
  /// The first step, as a share of each variable's range or scale.
  double radius = 0.2;
  std::size_t least_batch = 1;
  /// It moves the variables from `first` on, and at most `most` of them.
  std::size_t first = 0;
  std::size_t most = ~std::size_t{0};
};

/// Runs a local search, trust_search or line_descent, on a problem over a box.
template <box_problem Problem, class Search>
class local_state : public box_candidates<Problem> {
  using base = box_candidates<Problem>;
  using base::bounds;
  using base::candidates_;
  using scalar = typename base::scalar_type;

 public:
  [[gnu::cold]] explicit local_state(const Problem& instance)
      : base(instance, 0), start_(bounds().size(), 1) {}

  /// Begins at a solution. `known` is its score, or null.
  [[gnu::cold]] void restart(const scalar* solution, const score* known, const local_plan& plan) {
    this->encode(solution, start_.data(0));
    axes_.clear();
    for (std::size_t k = plan.first; k < this->dimension() && k - plan.first < plan.most; ++k) {
      const auto i = static_cast<Eigen::Index>(k);
      const bool whole = bounds().is_integer(i);
      if (bounds().width(i) == 0 || (whole && !Search::moves_integers)) continue;
      axes_.push_back({k, bounds().lower()[i], bounds().upper()[i],
                       this->unit_at(i, start_.data(0)[k]), whole, std::same_as<scalar, float>});
    }
    small_matrix point(axes_.size());
    for (std::size_t k = 0; k < axes_.size(); ++k) point[0][k] = start_.data(0)[axes_[k].variable];
    search_ = Search(axes_, point[0], known, plan.radius);
    least_batch_ = plan.least_batch;
  }

  /// Returns the number of candidates whose constraints' values are wanted.
  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] bool converged() const { return search_.converged(); }
  [[nodiscard]] const Search& search() const { return search_; }

  [[gnu::cold]] std::size_t ask(const context& run) {
    rng random = run.stream(0);
    const std::size_t count = search_.ask(random, least_batch_, halt(run));
    if (candidates_.size() < count) candidates_ = columns<scalar>(bounds().size(), count);
    for (std::size_t i = 0; i < count; ++i) {
      candidates_.assign(i, start_.data(0));
      for (std::size_t k = 0; k < axes_.size(); ++k) {
        candidates_.data(i)[axes_[k].variable] = static_cast<scalar>(search_.point(i)[k]);
      }
    }
    if constexpr (Search::sees_constraints) values_.assign(count, {});
    return this->present(count, run);
  }

  /// Scores candidate `i`, and keeps its constraints' values. Different candidates may be scored
  /// concurrently.
  [[nodiscard]] score evaluate(std::size_t i) const
    requires Search::sees_constraints
  {
    const Problem& given = this->instance();
    if constexpr (has_evaluate<Problem>) {
      return evolute::evaluate(given, this->candidate(i));
    } else {
      const auto violation = [&] { return itemize(i); };
      return unless_failed(given, [&] { return score_with(given, this->candidate(i), violation); });
    }
  }

  /// Constraints whose values were not kept, as after scores from elsewhere, are evaluated here.
  [[gnu::cold]] void tell(std::span<const score> scores, const context& run) {
    if constexpr (Search::sees_constraints) {
      run.for_each(scores.size(), [&](std::size_t i, const context& /*task*/) {
        if (!values_[i].empty() || is_nan(scores[i].violation)) return;
        unless_failed(this->instance(), [&] { return score{0, itemize(i)}; });
      });
      search_.tell(scores, values_.data(), halt(run));
    } else {
      search_.tell(scores, {}, halt(run));
    }
  }

  /// Gives every process the constraints' values that any has kept.
  void share_values(process_group& processes) const
    requires Search::sees_constraints
  {
    for (const std::string& bytes : processes.gather(to_bytes(values_))) {
      auto theirs = byte_reader(bytes).take<std::vector<std::vector<constraint_value>>>();
      for (std::size_t i = 0; i < values_.size(); ++i) {
        if (values_[i].empty()) values_[i] = std::move(theirs[i]);
      }
    }
  }

  auto fields() {
    return std::tuple_cat(this->candidate_fields(),
                          std::tie(start_, axes_, search_, least_batch_, values_));
  }

 private:
  double itemize(std::size_t i) const {
    std::vector<constraint_value> values;
    const auto violation =
        static_cast<double>(this->instance().violation(this->candidate(i), values));
    values_[i] = std::move(values);
    return clamped_violation(violation);
  }

  columns<scalar> start_;
  local_box axes_;
  Search search_;
  std::size_t least_batch_ = 1;
  /// The constraint values of each candidate, if the search sees them.
  mutable std::conditional_t<Search::sees_constraints, std::vector<std::vector<constraint_value>>,
                             std::tuple<>>
      values_;
};

/// Runs a local search that begins again from a random point whenever it has converged.
template <box_problem Problem, class Search>
class restarted_state : public local_state<Problem, Search> {
  using base = local_state<Problem, Search>;

 public:
  restarted_state(const Problem& instance, const local_plan& plan, bool restarts)
      : base(instance), plan_(plan), restarts_(restarts) {
    this->restart(this->first_point().data(), nullptr, plan_);
  }

  std::size_t ask(const context& run) {
    if (this->converged()) {
      rng random = run.stream(1);
      this->restart(this->given().sample(random).data(), nullptr, plan_);
    }
    return base::ask(run);
  }

  [[nodiscard]] bool evaluates_itself(std::size_t first, std::span<score> scores) const
    requires Search::sees_constraints
  {
    for (std::size_t i = 0; i < scores.size(); ++i) scores[i] = this->evaluate(first + i);
    return true;
  }
  void share_scores(std::size_t /*first*/, std::span<score> scores, executor_ref runner,
                    range_task task) const
    requires Search::sees_constraints
  {
    runner.processes()->share(scores, task);
    this->share_values(*runner.processes());
  }

  void tell(std::span<const score> scores, const context& run) {
    const score& leader = scores[best_index(scores, this->order())];
    if (this->order()(leader, best_)) best_ = leader;
    base::tell(scores, run);
  }

  /// Goes on from a solution that beats all so far.
  void receive(const solution_t<Problem>& solution, const score& value) {
    this->given().check(solution);
    if (!this->order()(value, best_)) return;
    best_ = value;
    local_plan narrow = plan_;
    narrow.radius *= narrowing;
    this->restart(solution.data(), &value, narrow);
  }
  void start_from(const solution_t<Problem>& solution, const score& value) {
    receive(solution, value);
  }

  [[nodiscard]] bool finished() const { return this->converged() && !restarts_; }
  auto fields() { return std::tuple_cat(base::fields(), std::tie(best_)); }

 private:
  /// A warm start is taken to be good, so its first step is shortened by this factor.
  static constexpr double narrowing = 0.1;

  local_plan plan_;
  bool restarts_;
  score best_;
};

}  // namespace detail

/// The settings of trust_region and sqp.
struct local_settings {
  /// The first step, as a share of each variable's range.
  double step = 0.2;
  /// Without restarts the run is finished when the search from the first point has converged.
  bool restarts = true;

  void check() const { require(step > 0 && step <= 1, "step", "lie in (0, 1]", step); }
};

}  // namespace evolute
