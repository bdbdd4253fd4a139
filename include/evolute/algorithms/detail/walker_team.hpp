#pragma once

#include <evolute/algorithms/detail/chain_memory.hpp>
#include <evolute/algorithms/detail/walk_pace.hpp>
#include <evolute/algorithms/detail/walker.hpp>
#include <evolute/core/algorithm.hpp>
#include <evolute/core/detail/archive.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace evolute::detail {

template <class Problem>
double usual_length(const Problem& instance) {
  rng random;
  return (std::max)(length_of(draw_solution(instance, random)), 1.0);
}

/// Returns a local search's default budget, which is a number of evaluations in proportion to the
/// items, up to a limit.
template <class Problem>
std::uint64_t usual_steps(const Problem& instance) {
  constexpr double each = has_changes<Problem> ? 100'000 : 10'000;
  constexpr double most = has_changes<Problem> ? 2e8 : 2e6;
  return static_cast<std::uint64_t>((std::min)(each * usual_length(instance), most));
}

/// Appends random subsets with a quarter, a sixteenth and so on of the items, and their
/// complements. From half of the items, single flips would take long to reach such a size.
inline void add_other_densities(std::size_t items, rng& random, std::vector<bit_string>& starts) {
  for (std::size_t chosen = items / 4; chosen > 0; chosen = chosen > 1 ? (chosen + 2) / 4 : 0) {
    starts.push_back(subsets(items, chosen).sample(random));
    starts.push_back(subsets(items, items - chosen).sample(random));
  }
}

/// The run state of a local search: some walkers, each a chain, and a director. Between generations
/// the director has `plan(walkers, context)`, which returns their next stretch, and
/// `receive(walkers, solution, score)`.
///
/// The first generation is a plain batch of starts, unless there is a warm start. So is one that
/// finds the chains nothing but known solutions.
template <class Problem, class Walker, class Director>
class walker_team {
 public:
  using solution_type = solution_t<Problem>;

  walker_team(const Problem& instance, const Walker& model, std::size_t chains, Director director,
              chain_memory<Problem> memory = {})
      : problem_(&instance),
        walkers_(chains, model),
        director_(std::move(director)),
        memory_(std::move(memory)) {}

  std::size_t ask(const context& run) {
    if (!started_ && starts_.empty()) open_run(run);
    // Candidates are left from the last call if an exception cut it short, or if whoever calls
    // knows nothing of chains.
    if (starts_.empty() && !any_pending() && !memory_.exhausted()) open_generation(run);
    for (Walker& each : walkers_) each.report(run);
    return starts_.empty() ? walkers_.size() : starts_.size();
  }

  [[nodiscard]] std::size_t chains() const { return starts_.empty() ? walkers_.size() : 0; }
  [[nodiscard]] bool pending(std::size_t k) const { return walkers_[k].pending(); }
  [[nodiscard]] const solution_type& candidate(std::size_t k) const {
    return starts_.empty() ? walkers_[k].candidate() : starts_[k];
  }
  /// With `run`, it heeds the clock while it passes over known solutions.
  void follow(std::size_t k, const score& value, const context* run = nullptr) {
    memory_.add(k, value);
    walkers_[k].follow(value);
    memory_.skip_known(k, walkers_[k], run);
  }

  void tell(std::span<const score> scores, const context& run) {
    if (!starts_.empty()) return take_starts(scores);
    for (std::size_t k = 0; k < scores.size(); ++k) {
      if (pending(k)) follow(k, scores[k], &run);
    }
    if (!any_pending()) memory_.end_generation();
  }

  /// A move may be on trial, so the solution waits for the next stretch. Only the best one waits.
  void receive(const solution_type& solution, const score& value) {
    if constexpr (problem_with_space<Problem>) problem_->space().check(solution);
    memory_.add(solution, value);
    if (arrivals_.empty() || better(value, arrivals_.front().second)) {
      arrivals_.assign(1, {solution, value});
    }
  }
  void start_from(const solution_type& solution, const score& value) { receive(solution, value); }

  [[nodiscard]] bool finished() const {
    return (memory_.exhausted() && starts_.empty()) ||
           (!memory_.lists_space() && arrivals_.empty() && director_.finished(walkers_));
  }

  /// Returns how often each neighbourhood is drawn at present, in the order given.
  [[nodiscard]] std::vector<double> neighborhood_shares() const {
    const auto& shares = walkers_.front().path().shares();
    return {shares.begin(), shares.end()};
  }

  /// Under a time limit the number of chains follows the threads, so it is saved too. Format 2
  /// began with that number, which is never 0.
  [[nodiscard]] std::string save() const {
    return to_bytes<false>(std::tuple(std::size_t{0}, walkers_.size())) +
           to_bytes<false>(std::tie(walkers_, director_, arrivals_, started_, memory_, starts_));
  }

  void load(std::string_view bytes) {
    byte_reader reader(bytes);
    auto chains = reader.take<std::size_t>();
    const bool format_2 = chains > 0;
    if (!format_2) reader.read(chains);
    if (chains == 0 || chains > bytes.size()) throw std::length_error("the chains do not fit");
    std::vector<Walker> walkers(chains, walkers_.front());
    if (format_2) {
      reader.take<std::size_t>();
      for (Walker& each : walkers) each.read_format_2(reader);
      director_.read_format_2(reader);
      reader.each()(arrivals_, started_);
      memory_ = {};
      starts_.clear();
    } else {
      reader.each()(walkers, director_, arrivals_, started_, memory_, starts_);
    }
    if (!memory_.fits(chains)) throw std::length_error("the chains do not fit their memory");
    walkers_.swap(walkers);
  }

 private:
  [[nodiscard]] bool better(const score& a, const score& b) const {
    return cost_order_of(*problem_)(a, b);
  }
  [[nodiscard]] bool any_pending() const { return std::ranges::any_of(walkers_, &Walker::pending); }

  /// Returns whether a score can guide a search. An infeasible solution need have no cost.
  static bool can_lead(const score& value) {
    return is_finite(value.violation) && (value.violation > 0 || is_finite(value.cost));
  }

  std::vector<solution_type> draw_starts(rng& random) const {
    std::vector<solution_type> starts(walkers_.size());
    for (solution_type& x : starts) x = draw_solution(*problem_, random);
    if constexpr (std::remove_cvref_t<decltype(walkers_[0].path())>::template walks<flips> &&
                  problem_with_space<Problem> && !may_leave_space<Problem, flips>) {
      add_other_densities(problem_->space().items(), random, starts);
    }
    for (solution_type& x : starts) repair_start(*problem_, x, random);
    return starts;
  }

  void open_run(const context& run) {
    rng random = run.stream(0);
    for (std::size_t k = 0; k < walkers_.size(); ++k) walkers_[k].seed(run.stream(k + 1));
    if (arrivals_.empty() || !can_lead(arrivals_.front().second)) starts_ = draw_starts(random);
    memory_.keep_new(starts_);
    if (starts_.empty()) take_starts({});
  }

  /// Each chain goes to its own start, or to the best of those that are left over if that is
  /// better. A warm start is one of those.
  void take_starts(std::span<const score> scores) {
    for (std::size_t k = 0; k < scores.size(); ++k) memory_.add(starts_[k], scores[k]);
    for (std::size_t k = walkers_.size(); k < scores.size(); ++k) receive(starts_[k], scores[k]);
    const bool first = !std::exchange(started_, true);
    for (std::size_t k = 0; k < walkers_.size(); ++k) {
      const bool shared = first && !arrivals_.empty();
      if (shared && (k >= scores.size() || better(arrivals_.front().second, scores[k]))) {
        walkers_[k].restart(arrivals_.front().first, arrivals_.front().second);
      } else if (first) {
        walkers_[k].restart(starts_[k % scores.size()], scores[k % scores.size()]);
      } else if (k < scores.size()) {
        walkers_[k].jump(starts_[k], scores[k]);
      }
    }
    starts_.clear();
  }

  void open_generation(const context& run) {
    for (const auto& [solution, value] : arrivals_) director_.receive(walkers_, solution, value);
    arrivals_.clear();
    const stretch part = director_.plan(walkers_, run);
    run.for_each(walkers_.size(), [&](std::size_t k, const context& task) {
      if (k > 0 && task.interrupted()) return;
      if constexpr (Walker::has_changes) {
        if (!memory_.is_on()) return walkers_[k].run_alone(part, task);
      }
      walkers_[k].offer(part, task);
      memory_.skip_known(k, walkers_[k], &task);
    });
    if (memory_.is_on() && !any_pending()) memory_.find_new(*problem_, starts_, run);
  }

  const Problem* problem_;
  std::vector<Walker> walkers_;
  Director director_;
  chain_memory<Problem> memory_;
  std::vector<solution_type> starts_;
  std::vector<std::pair<solution_type, score>> arrivals_;
  bool started_ = false;
};

/// Returns the largest number of steps of a chain in one generation. With cost changes a generation
/// also rebuilds the tracker and evaluates one solution in full, and must be long enough to hide
/// both.
template <class Walk>
double longest_generation(const Walk& path) {
  return Walk::has_changes ? (std::max)(65'536.0, 512 * path.length()) : 4096;
}

}  // namespace evolute::detail
