#pragma once

#include <evolute/algorithms/detail/point_memory.hpp>
#include <evolute/core/context.hpp>
#include <evolute/core/detail/interruption_poll.hpp>
#include <evolute/operators/discrete/detail/enumeration.hpp>
#include <evolute/operators/local/detail/usual_neighborhoods.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Keeps the chains of a local search from evaluating any solution twice, and knows when a small
/// space is exhausted.
///
/// Chains run concurrently, so each sees what the others have learnt only from the next generation
/// on. Meanwhile each solution belongs to one chain, by its key, and the others pass it over.
template <class Problem>
class chain_memory {
  using solution_type = solution_t<Problem>;

 public:
  /// Makes a memory that is off.
  chain_memory() = default;

  /// Makes one that is on if the space is small, or the budget may be.
  chain_memory(const Problem& instance, std::size_t chains, const context& run) {
    // A change costs less than a look into the memory, and checked_changes is there to be used.
    constexpr bool checked = requires { Problem::checks_changes; };
    if (!keyed_solution<solution_type> || checked || run.expects_noise()) return;
    if constexpr (countable) {
      const double count = solution_count(instance.space());
      if (count <= (has_changes<Problem> ? small_tracked_space : small_space)) {
        solutions_ = static_cast<std::size_t>(count);
      }
    }
    const std::uint64_t budget = run.limits().evaluations;
    // Several chains draw several moves for each evaluation, and a problem's own may be costly.
    const bool cheap = chains == 1 || !(has_neighborhoods<Problem> || has_own_repair<Problem>);
    const bool may_be_short = budget <= small_budget || (budget == unlimited && cheap);
    if (solutions_ > 0 || (may_be_short && !has_changes<Problem>)) {
      chains_.resize(chains);
    }
  }

  [[nodiscard]] bool is_on() const { return !chains_.empty(); }
  [[nodiscard]] bool fits(std::size_t chains) const { return !is_on() || chains_.size() == chains; }
  /// Returns whether the search can go on until it has seen every solution.
  [[nodiscard]] bool lists_space() const { return enumerable && solutions_ > 0 && is_on(); }
  /// Returns whether every solution has been seen, or none that is new could be found for long.
  [[nodiscard]] bool exhausted() const {
    return listed_all_ || vain_searches_ >= most_vain_searches ||
           (solutions_ > 0 && known_.size() >= solutions_);
  }

  /// Takes a score from outside the chains.
  void add(const solution_type& x, const score& value) {
    if (is_on()) known_[key_of(x)] = value;
  }

  /// Takes the score of a chain's candidate.
  void add(std::size_t k, const score& value) {
    if (!is_on()) return;
    chains_[k].learnt[chains_[k].key] = value;
    chains_[k].credit = (std::min)(chains_[k].credit + free_steps, most_credit);
  }

  /// Shares what the chains have learnt, and gives the solutions new owners.
  void end_generation() {
    for (chain& each : chains_) {
      known_.insert(each.learnt);
      each.learnt = {};
    }
    ++turn_;
    if (solutions_ == 0 && known_.size() > small_budget) *this = {};
  }

  /// Moves a walker on until its candidate is new and its own, or ends its generation. `run`
  /// may be null.
  template <class Walker>
  void skip_known(std::size_t k, Walker& walker, const context* run) {
    if (!is_on()) return;
    chain& own = chains_[k];
    for (std::size_t tries = 0; walker.pending();) {
      own.key = key_of(walker.candidate());
      const score* value = known_.find(own.key);
      if (value == nullptr) value = own.learnt.find(own.key);
      if (value == nullptr && ((own.key >> 32U) + turn_) % chains_.size() == k) return;
      const bool free = value != nullptr && own.credit > 0;
      if ((!free && ++tries > most_tries * chains_.size()) ||
          (run != nullptr && run->interrupted())) {
        walker.withdraw();
      } else if (free) {
        --own.credit;
        walker.recall(*value);
      } else if (value != nullptr) {
        walker.drift(*value);
      } else {
        walker.pass();
      }
    }
  }

  /// Removes the solutions that are known or repeated.
  void keep_new(std::vector<solution_type>& solutions) const {
    if (!is_on()) return;
    point_memory listed;
    std::erase_if(solutions, [&](const solution_type& x) { return !is_new(x, listed); });
  }

  /// Lists up to one new solution for each chain, when the chains have found none. They come from
  /// a list of a small space, and otherwise from random draws.
  void find_new(const Problem& instance, std::vector<solution_type>& found, const context& run) {
    const bool grown = std::exchange(searched_at_, known_.size()) != known_.size();
    vain_searches_ = grown ? 0 : vain_searches_ + 1;
    point_memory listed;
    rng random = run.stream(0);
    interruption_poll poll;
    for (std::size_t tries = 0; found.size() < chains_.size() && !exhausted(); ++tries) {
      if ((!lists_space() && tries == most_tries) || poll([&] { return run.interrupted(); })) break;
      solution_type x =
          lists_space() ? next_listed(instance, random) : draw_repaired(instance, random);
      if (is_new(x, listed)) found.push_back(std::move(x));
    }
  }

  auto fields() {
    return std::tie(solutions_, known_, chains_, turn_, listed_, listed_all_, searched_at_,
                    vain_searches_);
  }

 private:
  static constexpr double small_space = 100'000;
  static constexpr double small_tracked_space = 4096;
  static constexpr std::uint64_t small_budget = 30'000;
  /// Each evaluation pays for this many steps to known solutions, which can be saved up to a limit.
  /// After those the walk takes every move until it comes to something new.
  static constexpr std::size_t free_steps = 8;
  static constexpr std::size_t most_credit = 512;
  static constexpr std::size_t most_tries = 32;
  static constexpr std::size_t most_vain_searches = 256;

  static constexpr bool countable =
      requires(const Problem& instance) { requires listable_space<decltype(instance.space())>; };
  /// A problem with its own starts and its own moves may keep to a part of its space.
  static constexpr bool enumerable =
      countable && !(has_neighborhoods<Problem> && sampled_problem<Problem>);

  struct alignas(64) chain {
    point_memory learnt;
    /// The key of the candidate.
    std::uint64_t key = 0;
    std::size_t credit = most_credit;

    auto fields() { return std::tie(learnt, key, credit); }
  };

  static std::uint64_t key_of([[maybe_unused]] const solution_type& x) {
    if constexpr (keyed_solution<solution_type>) return solution_key(x);
    return 0;
  }

  bool is_new(const solution_type& x, point_memory& listed) const {
    const std::uint64_t key = key_of(x);
    if (known_.find(key) != nullptr || listed.find(key) != nullptr) return false;
    listed[key] = {};
    return true;
  }

  solution_type next_listed([[maybe_unused]] const Problem& instance,
                            [[maybe_unused]] rng& random) {
    if constexpr (enumerable) {
      const auto& space = instance.space();
      if (listed_.size() == 0) listed_ = first_solution(space);
      solution_type x = listed_;
      repair_start(instance, x, random);  // If this throws, the list stays where it was.
      listed_all_ = !next_solution(space, listed_);
      return x;
    } else {
      return {};
    }
  }

  /// The size of a small space, or 0.
  std::size_t solutions_ = 0;
  point_memory known_;
  std::vector<chain> chains_;
  std::uint64_t turn_ = 0;
  /// The next solution in the list of the space.
  solution_type listed_{};
  bool listed_all_ = false;
  /// The number of known solutions at the last `find_new`, and the calls since that has grown.
  std::size_t searched_at_ = 0;
  std::size_t vain_searches_ = 0;
};

}  // namespace evolute::detail
