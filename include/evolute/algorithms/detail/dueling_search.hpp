#pragma once

#include <evolute/algorithms/detail/noisy_duel.hpp>
#include <evolute/core/algorithm.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Stands in for the walk of a search whose moves are not known.
struct no_walk {};

/// Gives a search on a noisy discrete problem a centre: the leader of a series of duels. At first
/// the challengers are the best of each of the search's generations. If there is a `Walk`, the
/// search then hands over, the sooner the more the noise blinds it, and the challengers are random
/// moves from the leader. Each round of a duel is a generation, so there are duels only under a
/// budget of work. Otherwise the centre is the best of the search's last generation.
template <class Problem, class State, class Walk>
class dueling_search {
  using solution_type = solution_t<Problem>;
  static constexpr bool walks = !std::same_as<Walk, no_walk>;

 public:
  template <class Algorithm>
  dueling_search(const Problem& instance, const Algorithm& algorithm, Walk path, const context& run)
      : problem_(&instance),
        path_(std::move(path)),
        duels_(run.budgets_work()),
        search_(algorithm.start(instance, run.with_limits(search_limits(run)))) {}

  std::size_t ask(const context& run) {
    duels_ = run.budgets_work();
    if (!dueling_) find_challenger(run);
    if (!dueling_) return search_.ask(run.with_limits(search_limits(run)));
    leader_samples_ = duel_.leader_samples();
    return leader_samples_ > 0 ? leader_samples_ : duel_.challenger_samples();
  }

  [[nodiscard]] solution_type candidate(std::size_t i) const {
    if (dueling_) return leader_samples_ > 0 ? leader_ : challenger_;
    solution_type solution;
    solution = search_.candidate(i);
    return solution;
  }

  void tell(std::span<const score> scores, const context& run) {
    duels_ = run.budgets_work();
    if (!dueling_) {
      if (!scores.empty()) duels_ ? nominate(scores) : appoint(scores);
      search_.tell(scores, run.with_limits(search_limits(run)));
    } else {
      for (const score& value : scores)
        leader_samples_ > 0 ? duel_.add_to_leader(value) : duel_.add_to_challenger(value);
    }
    if (dueling_) judge(run);
    goes_on_ = walks && duels_;
  }

  void start_from(const solution_type& solution, const score& value) {
    detail::start_from(search_, solution, value);
  }
  /// A warm start or a migrant is a challenger too.
  void receive(const solution_type& solution, const score& value) {
    search_.receive(solution, value);
    if (duels_) arrivals_.push_back(solution);
  }

  [[nodiscard]] const solution_type& centre() const { return leader_; }

  [[nodiscard]] bool finished() const {
    return !goes_on_ && !dueling_ && arrivals_.empty() && has_finished(search_);
  }
  [[nodiscard]] auto members() const { return members_of<solution_type>(search_); }

  auto fields() {
    return std::tie(layout_, search_, share_, probes_, duel_, leader_, challenger_, arrivals_,
                    leader_samples_, has_leader_, dueling_, goes_on_);
  }

  /// Reads `fields()`, or what release 1.1 saved in its place, which is the search alone.
  template <class Reader>
  void read_any_layout(Reader& reader) {
    if (Reader(reader).template take<std::uint64_t>() != own_layout) return reader.read(search_);
    auto all = fields();
    reader.read(all);
  }

 private:
  static constexpr std::uint64_t own_layout = 0x6c6575642d737265;
  /// The range of the budget's share after which a search hands over.
  static constexpr double least_share = 0.05;
  static constexpr double most_share = 0.85;
  /// The share is set after this number of the search's generations.
  static constexpr std::size_t probed_generations = 48;
  /// Caution grows with the root of the evaluations for each item, counted in units of this many.
  /// So each item can change about as often in every stretch of the run that doubles its length.
  static constexpr double evaluations_for_caution = 3;
  static constexpr double least_caution = 0.5;
  /// The odds that a challenger has one move more.
  static constexpr double further_move = 0.2;
  /// The length of a solution that has no size.
  static constexpr double usual_length = 100;

  [[nodiscard]] budget search_limits(const context& run) const {
    return run.limits().part(duels_ ? share_ : 1);
  }

  void find_challenger([[maybe_unused]] const context& run) {
    if (!has_leader_) return;
    if (!arrivals_.empty()) {
      challenger_ = std::move(arrivals_.back());
      arrivals_.pop_back();
      dueling_ = true;
    } else if constexpr (walks) {
      if (!duels_ || !goes_on_ || (run.budget_used() < share_ && !has_finished(search_))) return;
      rng random = run.stream(0);
      path_.place(leader_);
      do {
        path_.step_at_random(random.below(Walk::arms), random);
      } while (random.chance(further_move));
      challenger_ = path_.current();
      dueling_ = true;
    }
  }

  void appoint(std::span<const score> scores) {
    leader_ = search_.candidate(best_index(scores, cost_order_of(*problem_)));
    has_leader_ = true;
    duel_ = {};
  }

  void nominate(std::span<const score> scores) {
    if (walks && probes_.size() < probed_generations) probe(scores.front());
    const auto better = cost_order_of(*problem_);
    const std::size_t best = best_index(scores, better);
    if (has_leader_ && duel_.rules_out(scores[best], better)) return;
    challenger_ = search_.candidate(best);
    if (!std::exchange(has_leader_, true)) leader_ = challenger_;
    // The best of several is lucky, so its score is no fair sample.
    if (scores.size() == 1) duel_.add_to_challenger(scores[best]);
    dueling_ = true;
  }

  /// The search is of use as far as its consecutive candidates differ by more than the noise.
  void probe(const score& value) {
    probes_.push_back(value);
    if (probes_.size() < probed_generations) return;
    double distinct = 0;
    for (std::size_t i = 1; i < probes_.size(); ++i)
      distinct += duel_.tells_apart(probes_[i - 1], probes_[i]) ? 1 : 0;
    share_ = std::lerp(least_share, most_share, std::sqrt(distinct / (probed_generations - 1)));
  }

  void judge(const context& run) {
    double length = usual_length;
    if constexpr (requires { std::size(leader_); })
      length = (std::max)(1.0, static_cast<double>(std::size(leader_)));
    const auto spent = static_cast<double>(run.progress().evaluations);
    const double caution = least_caution + std::sqrt(spent / (evaluations_for_caution * length));
    const noisy_duel::verdict verdict = duel_.settle(caution, cost_order_of(*problem_));
    if (verdict == noisy_duel::verdict::won) std::swap(leader_, challenger_);
    dueling_ = verdict == noisy_duel::verdict::open;
  }

  const Problem* problem_;
  Walk path_;
  std::uint64_t layout_ = own_layout;
  double share_ = walks ? most_share : 1;
  bool duels_;
  State search_;
  /// The first score of each of the search's first generations.
  std::vector<score> probes_;
  noisy_duel duel_;
  solution_type leader_{};
  solution_type challenger_{};
  std::vector<solution_type> arrivals_;
  /// The open batch of a duel has this number of samples of the leader, or else is the
  /// challenger's.
  std::size_t leader_samples_ = 0;
  bool has_leader_ = false;
  bool dueling_ = false;
  /// There is a budget, whose rest the walk takes if the search finishes.
  bool goes_on_ = false;
};

}  // namespace evolute::detail
