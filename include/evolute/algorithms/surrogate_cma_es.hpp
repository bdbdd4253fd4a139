#pragma once

#include <evolute/algorithms/cma_es.hpp>
#include <evolute/algorithms/detail/quadratic_model.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace evolute {

/// The run state of surrogate_cma_es.
template <box_problem Problem>
class surrogate_cma_state : public cma_state<Problem> {
  using base = cma_state<Problem>;
  using base::axes_;
  using base::candidates_;
  using base::search_;

 public:
  /// With more variables the model takes too long to learn, and this is plain CMA-ES.
  static constexpr std::size_t most_variables = 60;

  using base::base;

  /// Gives the CMA-ES run that has just begun a new model, or none. A generation then has at least
  /// `least_batch` evaluations.
  [[gnu::cold]] void assist(bool wanted, std::size_t least_batch = 1) {
    detail::local_box axes;
    if (wanted && axes_.size() <= most_variables && !search_.is_diagonal()) {
      for (const auto& one : axes_) {
        axes.push_back({static_cast<std::size_t>(one.variable),
                        this->bounds().lower()[one.variable], this->bounds().upper()[one.variable],
                        one.unit});
      }
    }
    model_ = detail::quadratic_model(axes);
    least_batch_ = least_batch;
    added_ = 0;
    error_ = 1;
    fitted_ = false;
  }

  std::size_t ask(const context& run) {
    const bool restarts = this->converged();
    this->draw(run);
    if (restarts) assist(is_assisted(), least_batch_);
    return this->present(fitted_ ? choose(detail::halt(run)) : this->population(), run);
  }

  void tell(std::span<const score> values, const context& run) {
    is_assisted() ? learn(values, run) : base::tell(values, run);
  }

  auto fields() {
    return std::tuple_cat(base::fields(),
                          std::tie(model_, least_batch_, added_, error_, radius_, fitted_));
  }

 private:
  /// The share of a generation that is evaluated for each unit of `error_`, which follows the
  /// latest errors at the rate below.
  static constexpr double caution = 0.5;
  static constexpr double error_rate = 0.4;
  /// The model's optimum is sought within the generation's radius times this factor.
  static constexpr double reach = 3;
  /// The fit assumes this level of noise. More smooths a rugged function and blurs a smooth one.
  static constexpr double roughness = 1e-3;
  static constexpr double metric_rate = 0.03;

  [[nodiscard]] bool is_assisted() const { return !model_.axes().empty(); }

  /// Returns the generation's points in the model's variables, and after them the distribution's
  /// mean.
  [[nodiscard, gnu::cold]] detail::small_matrix points() const {
    detail::small_matrix all(axes_.size(), this->population() + 1);
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      for (std::size_t i = 0; i < this->population(); ++i)
        all[i][k] = candidates_.data(i)[axes_[k].variable];
      all[this->population()][k] = model_.axes()[k].snap(axes_[k].range.fold(axes_[k].mean));
    }
    return all;
  }

  [[nodiscard, gnu::cold]] std::vector<score> predictions(const detail::small_matrix& all) {
    std::vector<score> predicted(this->population());
    for (std::size_t i = 0; i < predicted.size(); ++i) predicted[i] = {model_.at(all[i]), 0};
    return predicted;
  }

  /// Adds the model's optimum to the draws and brings the most promising to the front. Returns how
  /// many need evaluating: few while the model predicts well.
  [[gnu::cold]] std::size_t choose(const detail::halt& halted) {
    detail::small_matrix work(axes_.size(), 2);
    model_.minimize(reach * radius_, work[0], halted);
    detail::step_to(model_.axes(), model_.centre(), 1, work[0], work[1]);
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      const auto& one = axes_[k];
      work[1][k] = (one.range.unfold(work[1][k]) - one.mean) / (one.unit * search_.step());
    }
    if (detail::is_finite(work.dot(work[1], work[1])) && work.dot(work[1], work[1]) > 0) {
      search_.inject(0, work[1]);
      this->place(0);
    }
    const auto size = static_cast<double>(this->population());
    const auto wanted =
        static_cast<std::size_t>(std::ceil(size * (std::min)(1.0, caution * error_)));
    // A large model is refitted after several evaluations, to keep its time for each short.
    const std::size_t count = (std::min)(
        this->population(), (std::max)({wanted, least_batch_, std::size_t{1} + axes_.size() / 14}));
    std::vector<score> predicted = predictions(points());
    for (std::size_t i = 0; i < count && !halted(); ++i) {
      const std::size_t next = i + best_index(std::span(predicted).subspan(i), feasibility_order{});
      if (next == i) continue;
      std::swap(predicted[i], predicted[next]);
      search_.exchange(i, next);
      this->place(i);
      this->place(next);
    }
    return count;
  }

  /// Measures the model's error against the spread of its predictions, refits it, and lets it score
  /// the draws that were not evaluated.
  [[gnu::cold]] void learn(std::span<const score> values, const context& run) {
    const detail::small_matrix all = points();
    const std::size_t size = this->population();
    std::vector<score> scores = predictions(all);
    double mean = 0;
    double spread = 0;
    for (const score& each : scores) mean += each.cost / static_cast<double>(size);
    for (const score& each : scores)
      spread += std::abs(each.cost - mean) / static_cast<double>(size);
    const std::size_t room =
        (std::min)(model_.coefficients() * 3 / 2 + size, detail::quadratic_model::most_points);
    double error = 0;
    double level = infinity;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const double value = detail::modelled_value(values[i], false);
      const double miss = std::abs(value - scores[i].cost);
      error +=
          (fitted_ && miss < 2 * spread ? miss / spread : 2) / static_cast<double>(values.size());
      if (value == infinity) continue;
      level = (std::min)(level, value);
      model_.add(all[i], value, room, added_++ % room);
    }
    error_ += error_rate * (error - error_);
    if (level < infinity) refit(all, level, detail::halt(run));
    if (fitted_) scores = predictions(all);
    for (std::size_t i = 0; i < values.size(); ++i) scores[i] = values[i];
    base::tell(scores, run);
    this->scores_.resize(values.size());
  }

  [[gnu::cold]] void refit(const detail::small_matrix& all, double level,
                           const detail::halt& halted) {
    const std::size_t size = this->population();
    detail::small_matrix step(axes_.size());
    radius_ = 0;
    for (std::size_t i = 0; i < size; ++i) {
      detail::step_between(model_.axes(), all[size], all[i], step[0]);
      radius_ += model_.length(step[0]) / static_cast<double>(size);
    }
    fitted_ = radius_ > 0 && model_.size() > axes_.size() &&
              model_.fit(all[size], level, radius_, roughness, halted);
    if (fitted_) model_.adapt_metric(metric_rate, halted);
  }

  detail::quadratic_model model_;
  std::size_t least_batch_ = 1;
  std::size_t added_ = 0;
  /// The recent error of a prediction, as a share of the spread among a generation's.
  double error_ = 1;
  /// The generation's mean distance from its centre, in the model's metric.
  double radius_ = 0;
  bool fitted_ = false;
};

/// CMA-ES with a quadratic surrogate, in the manner of Hansen's lq-CMA-ES (2019). The model
/// ranks each generation and adds its own optimum, and only as many of the best points are
/// evaluated as its recent errors call for. It suits costly objectives that are rugged or not
/// smooth.
struct surrogate_cma_es {
  explicit surrogate_cma_es(cma_settings given = {}) : settings(given) {}

  template <box_problem Problem>
  [[nodiscard]] surrogate_cma_state<Problem> start(const Problem& instance,
                                                   const context& run) const {
    settings.check();
    surrogate_cma_state<Problem> state(instance, settings, run.stream(0));
    state.assist(true);
    return state;
  }
  /// The default budget is 1,000 evaluations for each variable.
  template <box_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return max_evaluations(1000 * instance.bounds().size());
  }
  auto fields() { return std::tie(settings); }

  cma_settings settings;
};

}  // namespace evolute
