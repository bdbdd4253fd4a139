#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/core/detail/optional_members.hpp>

#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

// The blocks of candidates that a problem's optional `cost_batch` takes.
namespace evolute::detail {

/// The block of a population of any type of solution, in which `block[k]` is a solution.
template <class Solution>
struct solution_block {
  std::span<const individual<Solution>> children;
  [[nodiscard]] std::size_t size() const { return children.size(); }
  const Solution& operator[](std::size_t k) const { return children[k].solution; }
};

template <class Problem, class Block>
concept takes_block = requires(const Problem& instance, const Block& block,
                               std::span<double> costs) { instance.cost_batch(block, costs); };

template <class Problem, class Batch>
concept evaluates_blocks =
    requires(const Problem& instance, const Batch& batch, std::span<double> costs) {
      instance.cost_batch(batch.candidates(std::size_t{0}, std::size_t{0}), costs);
    };

/// Returns whether a range of candidates goes to the problem in one call.
template <class Problem, class Batch>
bool scores_in_blocks([[maybe_unused]] const Problem& instance,
                      [[maybe_unused]] const Batch& batch) {
  if constexpr (requires { batch.scores_in_blocks(); }) {
    return batch.scores_in_blocks();
  } else {
    return evaluates_blocks<Problem, Batch> && !options_of(instance).constraints_first;
  }
}

template <class Problem>
concept takes_box_block = requires(const Problem& instance) {
  requires takes_block<Problem,
                       typename std::remove_cvref_t<decltype(instance.bounds())>::batch_type>;
};

/// A state that wraps others leaves the check to them.
template <class Problem, class State>
concept finds_a_block = requires(const State& state) { state.scores_in_blocks(); } ||
                        evaluates_blocks<Problem, State> || takes_box_block<Problem> ||
                        takes_block<Problem, solution_block<solution_t<Problem>>>;

template <class Problem, class Block = solution_block<solution_t<Problem>>>
concept names_cost_batch = EVOLUTE_DETAIL_NAMES(Problem, cost_batch, lvalue<Block>()) ||
                           requires(Problem& instance, Block& block, std::vector<double>& costs) {
                             instance.cost_batch(block, costs);
                           };

/// Refuses a `cost_batch` that neither this algorithm nor any of the library's could call.
template <class Problem, class State>
constexpr bool check_batch_member() {
  if constexpr (!finds_a_block<Problem, State>) {
    static_assert(!names_cost_batch<Problem>,
                  "evolute: the optional member `cost_batch` cannot be used as it is declared, and "
                  "would be ignored. It must be `void cost_batch(const auto& candidates, "
                  "std::span<double> costs) const`");
  }
  return true;
}

}  // namespace evolute::detail
