#pragma once

#include <evolute/algorithms/detail/box_candidates.hpp>
#include <evolute/algorithms/detail/folded_axis.hpp>
#include <evolute/algorithms/detail/gaussian_search.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <tuple>
#include <vector>

namespace evolute {

/// The population and the step size with which cma_es starts, and how it restarts.
struct cma_settings {
  /// The population of the first CMA-ES run; 0 chooses 4 + 3 ln D for D variables.
  std::size_t population = 0;
  /// The first standard deviation, as a share of each variable's range.
  double step = 0.25;
  /// Each restart multiplies the population by this factor, up to 512 times the first population.
  double growth = 2;
  /// Without restarts the search is finished when the first CMA-ES run has converged.
  bool restarts = true;
  /// With more variables than this, only their variances are learnt, which takes linear time.
  std::size_t full_covariance_limit = 200;

  void check() const {
    require(population == 0 || population >= 4, "population", "be 0 or at least 4", population);
    require(step > 0 && step <= 1, "step", "lie in (0, 1]", step);
    require(growth >= 1 && growth <= 100, "growth", "lie in [1, 100]", growth);
  }
};

/// The run state of cma_es.
template <box_problem Problem>
class cma_state : public detail::box_candidates<Problem> {
  using base = detail::box_candidates<Problem>;

 protected:
  using base::bounds;
  using base::candidates_;
  using scalar = typename base::scalar_type;

 public:
  [[gnu::cold]] cma_state(const Problem& instance, const cma_settings& settings, rng random)
      : base(instance, 0), settings_(settings) {
    for (Eigen::Index k = 0; k < bounds().size(); ++k) {
      if (bounds().width(k) == 0) continue;
      const double slack = bounds().is_integer(k) ? 0.5 : 0;
      const double edge = (this->unit_at(k, detail::origin_of(bounds(), k)) + 2 * slack) / 20;
      axes_.push_back(
          {{bounds().lower()[k] - slack, bounds().upper()[k] + slack, edge}, k, slack > 0});
    }
    if (settings.population == 0) {
      settings_.population = 4 + static_cast<std::size_t>(3 * std::log(free_variables()));
    }
    restart(settings_.population, settings_.step, random);
    for (axis& one : axes_) {
      const detail::variable_style& own = bounds().style(one.variable);
      if (own.started) one.mean = one.range.unfold(own.start);
    }
  }

  std::size_t ask(const context& run) {
    draw(run);
    return this->present(population(), run);
  }

  void tell(std::span<const score> values, const context& run) {
    scores_.resize(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) scores_[i] = values[i];
    rank_scores(values, this->order(), ranking_);
    const bool stalled = has_stalled(values);
    demote_strays();
    const double* move = search_.update(ranking_, detail::halt(run));
    for (std::size_t k = 0; k < axes_.size(); ++k) axes_[k].mean += axes_[k].unit * move[k];
    const bool resolved = limit_deviations();
    converged_ = stalled || resolved || search_.broken();
  }

  /// Moves the mean to a solution that beats all others of this CMA-ES run.
  void receive(const solution_t<Problem>& solution, const score& value) {
    this->given().check(solution);
    if (!this->order()(value, best_)) return;
    best_ = value;
    for (axis& one : axes_)
      one.mean = one.range.unfold(this->encode(one.variable, solution[one.variable]));
  }

  [[nodiscard]] bool finished() const { return converged_ && !settings_.restarts; }
  /// Returns whether the current CMA-ES run has ended.
  [[nodiscard]] bool converged() const { return converged_; }
  /// Returns the best score of this CMA-ES run.
  [[nodiscard]] const score& best_score() const { return best_; }
  [[nodiscard]] std::size_t population() const { return search_.population(); }

  /// Returns the last generation, or none while one is being scored or just after a checkpoint was
  /// read.
  [[nodiscard]] std::vector<individual<solution_t<Problem>>> members() const {
    return this->as_members(candidates_, scores_);
  }
  /// Returns the mean of the distribution.
  [[nodiscard]] solution_t<Problem> centre() const {
    solution_t<Problem> point = bounds().lower();
    for (const axis& one : axes_) point[one.variable] = value_of(one, one.range.fold(one.mean));
    this->decode(point.data(), point.data());
    return point;
  }

  /// Begins a CMA-ES run from a random point.
  [[gnu::cold]] void restart(std::size_t size, double step, rng& random) {
    const auto count = static_cast<std::size_t>(free_variables());
    search_ = {count, size, step, count > settings_.full_covariance_limit};
    candidates_ = columns<scalar>(bounds().size(), size);
    for (std::size_t i = 0; i < size; ++i) {
      std::copy_n(bounds().lower().data(), bounds().size(), candidates_.data(i));
    }
    for (axis& one : axes_) {
      const auto [first, last] = bounds().first_coordinates(one.variable);
      const double slack = one.integer ? 0.5 : 0;
      one.unit = last - first + 2 * slack;
      one.mean = first - slack + one.unit * random.uniform(0.1, 0.9);
    }
    penalties_.resize(size);
    scores_.clear();
    best_ = best_median_ = {};
    idle_ = flat_ = 0;
    converged_ = false;
  }

  /// Moves a CMA-ES run that has just begun to a solution, and measures its steps there.
  [[gnu::cold]] void begin_at(const solution_t<Problem>& solution) {
    for (axis& one : axes_) {
      const double position = this->encode(one.variable, solution[one.variable]);
      one.mean = one.range.unfold(position);
      one.unit = this->unit_at(one.variable, position) + (one.integer ? 1 : 0);
    }
  }

  /// Continues this CMA-ES run, with at most this population. Call it before `ask`.
  void narrow(std::size_t size) {
    if (size >= population()) return;
    search_.set_population(size);
    penalties_.resize(size);
  }

  auto fields() {
    return std::tuple_cat(
        this->candidate_fields(),
        std::tie(penalties_, axes_, search_, best_, best_median_, idle_, flat_, converged_));
  }

 protected:
  /// An axis is a variable that is not fixed. It is drawn at mean + unit times the search's offset.
  struct axis {
    detail::folded_axis range{};
    Eigen::Index variable = 0;
    bool integer = false;
    double mean = 0;
    double unit = 0;
  };

  [[nodiscard]] double free_variables() const {
    return (std::max)(1.0, static_cast<double>(axes_.size()));
  }

  [[nodiscard]] scalar value_of(const axis& one, double folded) const {
    return bounds().clamp(one.variable,
                          static_cast<scalar>(one.integer ? std::round(folded) : folded));
  }

  /// Builds a generation, after a restart if the last CMA-ES run has converged.
  void draw(const context& run) {
    block_rng random(run.stream(0));
    if (converged_) {
      const double grown = (std::min)(static_cast<double>(population()) * settings_.growth,
                                      static_cast<double>(512 * settings_.population));
      restart(static_cast<std::size_t>(grown), settings_.step, random);
    }
    scores_.clear();
    search_.draw(random);
    // A short point takes longer to pass between cores than to build.
    const context builder = axes_.size() < 100 ? run.alone() : run;
    builder.for_ranges(population(), [&](std::size_t i, std::size_t end, const context& task) {
      // Once halted, the remaining places keep their last points.
      for (const detail::halt halted(task); i < end && !halted.at(i); ++i) place(i);
    });
  }

  void place(std::size_t i) {
    const double* offset = search_.shape(i);
    const double step = search_.step();
    scalar* point = candidates_.data(i);
    double penalty = 0;
    for (const axis& one : axes_) {
      const double position = one.mean + one.unit * step * *offset++;
      if (one.range.keeps(position) && !one.integer) {
        point[one.variable] = static_cast<scalar>(position);
        continue;
      }
      const double value = one.range.fold(position);
      if (value != position) penalty += one.range.excess(position);
      point[one.variable] = value_of(one, value);
    }
    penalties_[i] = penalty;
  }

  std::vector<axis> axes_;
  detail::gaussian_search search_;
  /// The scores of the last generation are kept for `members`.
  std::vector<score> scores_;

 private:
  /// Moves points that were mirrored down the ranking. Without this the mean can settle on a bound,
  /// between a minimum and its image. The penalty fades with the step, so a bound is still reached.
  [[gnu::noinline]] void demote_strays() {
    const auto size = static_cast<double>(ranking_.size());
    bool strayed = false;
    for (const double penalty : penalties_) strayed |= penalty * size >= 0.01;
    if (!strayed) return;
    keys_.resize(ranking_.size());
    for (std::size_t rank = 0; rank < ranking_.size(); ++rank) {
      keys_[ranking_[rank]] = {static_cast<double>(rank) / size + 2 * penalties_[ranking_[rank]],
                               0};
    }
    rank_scores(keys_, feasibility_order{}, ranking_);
  }

  /// Keeps deviations under half a range, and large enough for integers to go on changing.
  /// True if they have fallen to the precision of the continuous variables.
  bool limit_deviations() {
    const double least_for_integers = (std::min)(0.2, 0.1 + 0.5 / free_variables());
    double widest = 0;
    bool resolved = true;
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      axis& one = axes_[k];
      const double deviation = one.unit * search_.deviation(k);
      if (one.integer) {
        if (deviation < least_for_integers) one.unit *= least_for_integers / deviation;
        if (deviation > one.range.width() / 2) one.unit *= one.range.width() / 2 / deviation;
        resolved = resolved && axes_.size() > bounds().integers().size();
      } else {
        widest = (std::max)(widest, deviation / one.range.width());
        resolved =
            resolved && deviation < std::numeric_limits<scalar>::epsilon() *
                                        (std::abs(one.mean) + (std::min)(one.range.edge / 50, 1.0));
      }
    }
    if (widest > 0.5) search_.scale_step(0.5 / widest);
    return resolved || !(search_.step() > 1e-100);
  }

  /// Returns whether the scores no longer differ, or neither the best nor the median has improved
  /// for a long time.
  bool has_stalled(std::span<const score> values) {
    const auto better = this->order();
    const score& first = values[ranking_.front()];
    const score& middle = values[ranking_[values.size() / 2]];
    const auto same = [](double a, double b) { return !(std::abs(a - b) > 1e-13 * std::abs(a)); };
    const bool level = same(first.violation, middle.violation) && same(first.cost, middle.cost);
    flat_ = level ? flat_ + 1 : 0;
    idle_ = better(first, best_) || better(middle, best_median_) ? 0 : idle_ + 1;
    if (better(first, best_)) best_ = first;
    if (better(middle, best_median_)) best_median_ = middle;
    const double horizon = free_variables() / static_cast<double>(values.size());
    return static_cast<double>(flat_) > 5 + 3 * horizon ||
           static_cast<double>(idle_) > 120 + 100 * horizon;
  }

  cma_settings settings_;
  score best_;
  score best_median_;
  std::size_t idle_ = 0;
  std::size_t flat_ = 0;
  bool converged_ = false;
  std::vector<double> penalties_;
  std::vector<std::size_t> ranking_;
  std::vector<score> keys_;
};

/// The covariance matrix adaptation evolution strategy (Hansen, arXiv:1604.00772) with
/// active updates, restarted with a growing population. Points are folded smoothly into the box.
struct cma_es {
  explicit cma_es(cma_settings given = {}) : settings(given) {}

  template <box_problem Problem>
  [[nodiscard]] cma_state<Problem> start(const Problem& instance, const context& run) const {
    settings.check();
    return {instance, settings, run.stream(0)};
  }
  template <box_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return detail::usual_box_budget(instance);
  }
  auto fields() { return std::tie(settings); }

  cma_settings settings;
};

}  // namespace evolute
