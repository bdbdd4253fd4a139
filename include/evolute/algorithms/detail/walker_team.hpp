#pragma once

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

/// This is the run state of a local search: some walkers, each a chain, and a director. Between
/// generations the director has `plan(walkers, context)`, which returns their next stretch, and
/// `receive(walkers, solution, score)`.
template <class Problem, class Walker, class Director>
class walker_team {
 public:
  using solution_type = solution_t<Problem>;

  walker_team(const Problem& instance, const Walker& model, std::size_t chains, Director director)
      : problem_(&instance), walkers_(chains, model), director_(std::move(director)) {}

  std::size_t ask(const context& run) {
    if (std::ranges::any_of(walkers_, &Walker::pending)) return walkers_.size();
    if (!std::exchange(started_, true)) {
      for (std::size_t k = 0; k < walkers_.size(); ++k) {
        rng random = run.stream(k);
        solution_type x = draw_solution(*problem_, random);
        repair_start(*problem_, x, random);
        walkers_[k].restart(x);
        walkers_[k].offer_start(run.branch(k));
      }
      return walkers_.size();
    }
    for (const auto& [solution, value] : arrivals_) director_.receive(walkers_, solution, value);
    arrivals_.clear();
    const stretch part = director_.plan(walkers_, run);
    run.for_each(walkers_.size(),
                 [&](std::size_t k, const context& task) { walkers_[k].run(part, task); });
    return walkers_.size();
  }

  [[nodiscard]] std::size_t chains() const { return walkers_.size(); }
  [[nodiscard]] bool pending(std::size_t k) const { return walkers_[k].pending(); }
  [[nodiscard]] const solution_type& candidate(std::size_t k) const {
    return walkers_[k].candidate();
  }
  void follow(std::size_t k, const score& value) { walkers_[k].follow(value); }

  void tell(std::span<const score> scores, const context& /*run*/) {
    for (std::size_t k = 0; k < scores.size(); ++k) {
      if (pending(k)) follow(k, scores[k]);
    }
  }

  /// A move may be on trial, so the solution waits for the next stretch. Only the best one waits.
  void receive(const solution_type& solution, const score& value) {
    if constexpr (problem_with_space<Problem>) problem_->space().check(solution);
    if (arrivals_.empty() || cost_order_of(*problem_)(value, arrivals_.front().second)) {
      arrivals_.assign(1, {solution, value});
    }
  }

  [[nodiscard]] bool finished() const { return arrivals_.empty() && director_.finished(walkers_); }

  /// Returns how often each neighbourhood is drawn at present, in the order given.
  [[nodiscard]] std::vector<double> neighborhood_shares() const {
    const auto& shares = walkers_.front().path().shares();
    return {shares.begin(), shares.end()};
  }

  /// Under a time limit the number of chains follows the threads, so it is saved too.
  [[nodiscard]] std::string save() const {
    return to_bytes<false>(walkers_.size()) +
           to_bytes<false>(std::tie(walkers_, director_, arrivals_, started_));
  }
  void load(std::string_view bytes) {
    byte_reader reader(bytes);
    const auto chains = reader.take<std::size_t>();
    if (chains == 0 || chains > bytes.size()) throw std::length_error("the chains do not fit");
    std::vector<Walker> walkers(chains, walkers_.front());
    auto fields = std::tie(walkers, director_, arrivals_, started_);
    reader.read(fields);
    walkers_.swap(walkers);
  }

 private:
  const Problem* problem_;
  std::vector<Walker> walkers_;
  Director director_;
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
