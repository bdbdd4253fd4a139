#pragma once

#include <evolute/algorithms/detail/point_memory.hpp>
#include <evolute/operators/discrete/detail/enumeration.hpp>
#include <evolute/operators/real/detail/box_enumeration.hpp>

#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Knows which solutions of a countable domain a search has had, and where to look for others. Any
/// solution is new to it in a box with a continuous variable, or if its type has no key.
template <class Problem>
class solution_ledger {
  using solution_type = solution_t<Problem>;
  static constexpr bool has_domain = box_problem<Problem> || problem_with_space<Problem>;
  /// Any other domain counts as large.
  static constexpr bool countable = box_problem<Problem> || requires(const Problem& instance) {
    { instance.space() } -> listable_space;
  };

 public:
  explicit solution_ledger(const Problem& instance) : problem_(&instance) {
    if constexpr (countable) {
      count_ = solution_count(domain());
      if (lists() || box_problem<Problem>) cursor_ = first_solution(domain());
    }
  }

  /// Calls `work`. If that throws, what it has entered and drawn is new again.
  template <class Work>
  void all_or_nothing(const Work& work) {
    solution_type cursor = lists() ? cursor_ : solution_type{};
    const double draws = draws_;
    latest_.clear();
    try {
      work();
    } catch (...) {
      for (const std::uint64_t key : latest_) memory_[key] = {};
      if (lists()) cursor_ = std::move(cursor);
      draws_ = draws;
      throw;
    }
  }

  /// Enters a solution, and returns whether it is new.
  bool enter(const solution_type& x) {
    if (count_ == 0) return true;
    if (!lists() && memory_.size() >= most_remembered) memory_ = {};
    std::uint64_t key = 0;
    if constexpr (box_problem<Problem>) {
      key = point_memory::key_of(x.data(), static_cast<std::size_t>(x.size()));
    } else if constexpr (keyed_solution<solution_type>) {
      key = solution_key(x);
    }
    if (std::exchange(memory_[key], entered) == entered) return false;
    latest_.push_back(key);
    if (!lists()) draws_ = 0;
    return true;
  }

  /// Makes `x` the next solution of a small domain, or a random one of a large domain. Where only
  /// the problem's moves are known, `x` walks on. It need not become new.
  template <class Variation>
  void draw(solution_type& x, Variation& variation, rng& random) {
    ++draws_;
    if constexpr (!has_domain) {
      variation.shake(x, random);
    } else if (!lists()) {
      variation.create(x, random.uniform(), random);
    } else if constexpr (countable) {
      x = cursor_;
      next_solution(domain(), cursor_);
      variation.repair(x, random);
    }
  }

  /// Returns whether a small domain has been listed to its end. A large one counts as exhausted
  /// once draws have long found nothing new, as they do where a repair leaves few solutions.
  [[nodiscard]] bool exhausted() const { return draws_ >= (lists() ? count_ : most_idle_draws); }

  auto fields() { return std::tie(memory_, cursor_, draws_); }

 private:
  /// A domain up to this size is listed and remembered whole, in at most 25 MB.
  static constexpr double most_listed = 500'000;
  /// In a larger domain the memory is cleared at this size, which is 6 MB.
  static constexpr std::size_t most_remembered = 130'000;
  static constexpr double most_idle_draws = 100'000;
  /// The mark of a solution in the memory. One that was taken back has lost it.
  static constexpr score entered{0, 0};

  [[nodiscard]] decltype(auto) domain() const {
    if constexpr (box_problem<Problem>) {
      return problem_->bounds();
    } else {
      return problem_->space();
    }
  }
  [[nodiscard]] bool lists() const { return count_ > 0 && count_ <= most_listed; }

  const Problem* problem_;
  /// The number of solutions, or 0 if they are not remembered.
  double count_ = keyed_solution<solution_type> ? infinity : 0;
  point_memory memory_;
  /// The keys that `all_or_nothing` would take back.
  std::vector<std::uint64_t> latest_;
  solution_type cursor_{};
  /// The solutions listed so far, or in a large domain the draws since the last new solution.
  double draws_ = 0;
};

}  // namespace evolute::detail
