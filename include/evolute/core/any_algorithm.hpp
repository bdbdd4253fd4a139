#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/core/detail/chains.hpp>
#include <evolute/core/detail/evaluation.hpp>
#include <evolute/core/detail/fingerprint.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

namespace detail {

template <class Solution>
struct state_interface {
  state_interface() = default;
  state_interface(const state_interface&) = default;
  state_interface& operator=(const state_interface&) = delete;
  virtual ~state_interface() = default;

  [[nodiscard]] virtual std::unique_ptr<state_interface> clone() const = 0;
  virtual std::size_t ask(const context& run) = 0;
  [[nodiscard]] virtual Solution candidate(std::size_t index) const = 0;
  virtual void evaluate_range(std::size_t first, std::span<score> scores,
                              std::span<double> costs) const = 0;
  [[nodiscard]] virtual bool scores_in_blocks() const = 0;
  virtual void share_scores(std::size_t first, std::span<score> scores, executor_ref runner,
                            range_task task) const = 0;
  virtual void tell(std::span<const score> scores, const context& run) = 0;
  virtual void receive(const Solution& solution, const score& value) = 0;
  virtual void start_from(const Solution& solution, const score& value) = 0;
  virtual void admit(const Solution& solution, const score& value,
                     std::span<const double> point) = 0;
  [[nodiscard]] virtual std::vector<individual<Solution>> members() const = 0;
  [[nodiscard]] virtual const estimate<Solution>* recommendation() const = 0;
  [[nodiscard]] virtual bool expects_noise() const = 0;
  [[nodiscard]] virtual double lower_bound() const = 0;
  [[nodiscard]] virtual bool finished() const = 0;
  [[nodiscard]] virtual std::string save() const = 0;
  virtual void load(std::string_view bytes) = 0;
  [[nodiscard]] virtual std::size_t chains() const = 0;
  [[nodiscard]] virtual bool pending(std::size_t chain) const = 0;
  virtual void follow(std::size_t chain, const score& value) = 0;
  virtual void run_chain(std::size_t chain, std::uint64_t rounds, const run_view& run,
                         chain_log<Solution>& log) = 0;
};

template <class Problem, class State>
class state_holder final : public state_interface<solution_t<Problem>> {
  using solution_type = solution_t<Problem>;
  static_assert(check_objective_support<Problem, State>());
  static_assert(check_batch_member<Problem, State>());

 public:
  state_holder(const Problem& instance, State state)
      : problem_(&instance), state_(std::move(state)) {}

  [[nodiscard]] std::unique_ptr<state_interface<solution_type>> clone() const override {
    return std::unique_ptr<state_interface<solution_type>>(new state_holder(*this));
  }
  std::size_t ask(const context& run) override { return state_.ask(run); }
  [[nodiscard]] solution_type candidate(std::size_t index) const override {
    solution_type solution;
    solution = state_.candidate(index);
    return solution;
  }
  void evaluate_range(std::size_t first, std::span<score> scores,
                      std::span<double> costs) const override {
    detail::evaluate_range(*problem_, state_, first, scores, costs);
  }
  [[nodiscard]] bool scores_in_blocks() const override {
    return detail::scores_in_blocks(*problem_, state_);
  }
  void share_scores(std::size_t first, std::span<score> scores, executor_ref runner,
                    range_task task) const override {
    detail::share_scores(state_, first, scores, runner, task);
  }
  void tell(std::span<const score> scores, const context& run) override {
    state_.tell(scores, run);
  }
  void receive(const solution_type& solution, const score& value) override {
    state_.receive(solution, value);
  }
  void start_from(const solution_type& solution, const score& value) override {
    detail::start_from(state_, solution, value);
  }
  void admit(const solution_type& solution, const score& value,
             std::span<const double> point) override {
    detail::admit(state_, solution, value, point);
  }
  [[nodiscard]] std::vector<individual<solution_type>> members() const override {
    return members_of<solution_type>(state_);
  }
  [[nodiscard]] const estimate<solution_type>* recommendation() const override {
    return recommendation_of<solution_type>(state_);
  }
  [[nodiscard]] bool expects_noise() const override { return detail::expects_noise(state_); }
  [[nodiscard]] double lower_bound() const override { return lower_bound_of(state_); }
  [[nodiscard]] bool finished() const override { return has_finished(state_); }
  [[nodiscard]] std::string save() const override { return to_bytes<false>(state_); }
  void load(std::string_view bytes) override { byte_reader(bytes).read(state_); }

  [[nodiscard]] std::size_t chains() const override {
    if constexpr (chained_state<State>) return state_.chains();
    return 0;
  }
  [[nodiscard]] bool pending([[maybe_unused]] std::size_t chain) const override {
    if constexpr (chained_state<State>) return state_.pending(chain);
    return false;
  }
  void follow([[maybe_unused]] std::size_t chain, [[maybe_unused]] const score& value) override {
    if constexpr (chained_state<State>) state_.follow(chain, value);
  }
  void run_chain([[maybe_unused]] std::size_t chain, [[maybe_unused]] std::uint64_t rounds,
                 [[maybe_unused]] const run_view& run,
                 [[maybe_unused]] chain_log<solution_type>& log) override {
    if constexpr (chained_state<State>)
      detail::run_chain(*problem_, state_, chain, rounds, run, log);
  }

 private:
  const Problem* problem_;
  State state_;
};

}  // namespace detail

/// The run state of any_algorithm.
template <class Solution>
class any_state {
 public:
  static constexpr bool takes_objectives = true;

  explicit any_state(std::unique_ptr<detail::state_interface<Solution>> state)
      : state_(std::move(state)) {}
  any_state(const any_state& other) : state_(other.state_->clone()) {}
  any_state(any_state&&) noexcept = default;
  any_state& operator=(const any_state& other) { return *this = any_state(other); }
  any_state& operator=(any_state&&) noexcept = default;
  ~any_state() = default;

  std::size_t ask(const context& run) { return state_->ask(run); }
  [[nodiscard]] Solution candidate(std::size_t index) const { return state_->candidate(index); }
  void evaluate_range(std::size_t first, std::span<score> scores, std::span<double> costs) const {
    state_->evaluate_range(first, scores, costs);
  }
  [[nodiscard]] bool scores_in_blocks() const { return state_->scores_in_blocks(); }
  void share_scores(std::size_t first, std::span<score> scores, executor_ref runner,
                    range_task task) const {
    state_->share_scores(first, scores, runner, task);
  }
  void tell(std::span<const score> scores, const context& run) { state_->tell(scores, run); }
  void receive(const Solution& solution, const score& value) { state_->receive(solution, value); }
  void start_from(const Solution& solution, const score& value) {
    state_->start_from(solution, value);
  }
  void admit(const Solution& solution, const score& value, std::span<const double> point) {
    state_->admit(solution, value, point);
  }
  [[nodiscard]] std::vector<individual<Solution>> members() const { return state_->members(); }
  [[nodiscard]] const estimate<Solution>* recommendation() const {
    return state_->recommendation();
  }
  [[nodiscard]] bool expects_noise() const { return state_->expects_noise(); }
  [[nodiscard]] double lower_bound() const { return state_->lower_bound(); }
  [[nodiscard]] bool finished() const { return state_->finished(); }
  [[nodiscard]] std::string save() const { return state_->save(); }
  void load(std::string_view bytes) { state_->load(bytes); }

  [[nodiscard]] std::size_t chains() const { return state_->chains(); }
  [[nodiscard]] bool pending(std::size_t chain) const { return state_->pending(chain); }
  void follow(std::size_t chain, const score& value) { state_->follow(chain, value); }
  void run_chain(std::size_t chain, std::uint64_t rounds, const detail::run_view& run,
                 detail::chain_log<Solution>& log) {
    state_->run_chain(chain, rounds, run, log);
  }

 private:
  std::unique_ptr<detail::state_interface<Solution>> state_;
};

/// Holds any algorithm for `Problem`, so that it can be chosen at run time or kept in a list. It
/// gives the same results, for a few indirect calls in each generation.
template <problem Problem>
class any_algorithm {
  using solution_type = solution_t<Problem>;

 public:
  template <class Algorithm>
    requires(!std::same_as<Algorithm, any_algorithm> && algorithm_for<Algorithm, Problem>)
  any_algorithm(Algorithm algorithm)
      : identity_(detail::erased_fingerprints::of(algorithm)),
        start_([algorithm](const Problem& instance, const context& run) {
          using holder = detail::state_holder<Problem, state_t<Algorithm, Problem>>;
          // std::make_unique would compile one more std::unique_ptr for each algorithm.
          return any_state<solution_type>(std::unique_ptr<detail::state_interface<solution_type>>(
              new holder(instance, algorithm.start(instance, run))));
        }),
        default_stop_([algorithm](const Problem& instance) {
          return evolute::default_stop(instance, algorithm);
        }) {}

  [[nodiscard]] any_state<solution_type> start(const Problem& instance, const context& run) const {
    return start_(instance, run);
  }
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return default_stop_(instance);
  }
  [[nodiscard]] auto fields() const { return std::tie(identity_); }

 private:
  detail::erased_fingerprints identity_;
  std::function<any_state<solution_type>(const Problem&, const context&)> start_;
  std::function<stop_criterion(const Problem&)> default_stop_;
};

}  // namespace evolute
