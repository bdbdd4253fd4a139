// Discrete problems with cost changes, or with moves of their own. They also run as [threads].
#include "generated/local_methods.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace generated::tracked {

using enum space_kind;

auto place(point& x, std::size_t i) { return x.begin() + static_cast<std::ptrdiff_t>(i); }

void make(point& x, ev::swap_move move) { std::swap(x[move.first], x[move.second]); }
void make(point& x, ev::label_swap_move move) { std::swap(x[move.first], x[move.second]); }
void make(point& x, ev::exchange_move move) { std::swap(x[move.leaving], x[move.entering]); }
void make(point& x, ev::flip_move move) { x[move.item] = 1 - x[move.item]; }
void make(point& x, ev::relabel_move move) { x[move.item] = move.to; }
void make(point& x, ev::reversal_move move) {
  std::reverse(place(x, move.first), place(x, move.last + 1));
}
void make(point& x, ev::insertion_move move) {
  const double item = x[move.from];
  x.erase(place(x, move.from));
  x.insert(place(x, move.to), item);
}

/// Follows the walk with a solution of its own, so that a missed `apply` or `reset` shows.
template <class Solution>
struct tracker {
  witness* seen;
  point here{};

  void reset(const Solution& x) { here = to_point(x); }

  template <class Move>
    requires requires(point& x, Move move) { make(x, move); }
  double change(const Solution& x, Move move) const {
    ++seen->changes;
    seen->note_light_call();
    if (to_point(x) != here) seen->report("the tracker is out of step with the solution");
    point there = to_point(x);
    make(there, move);
    seen->inspect(there);
    const landscape& land = seen->subject().land;
    if (land.throws_at(there) || seen->changes == seen->subject().fails_at) seen->fail();
    return land.stated(0, there) - land.stated(0, to_point(x));
  }

  template <class Move>
    requires requires(point& x, Move move) { make(x, move); }
  void apply(const Solution& /*x*/, Move move) {
    make(here, move);
  }
};

template <auto Stated>
auto with_tracker(witness& seen) {
  const auto problem = Stated(seen);
  return problem.with_changes(tracker<typename decltype(problem)::solution_type>{&seen});
}

/// Gives one item another label, in those draws that find a move.
struct sparse_moves {
  witness* seen;

  std::optional<ev::relabel_move> draw(const std::vector<int>& x, ev::rng& random) const {
    seen->note_light_call();
    const std::size_t item = random.below(x.size());
    const auto labels = static_cast<int>(seen->subject().space.variables[item].levels());
    if (labels == 1 || random.chance(seen->subject().empty_draws)) return {};
    return ev::relabel_move{item, x[item], random.other_than(x[item], labels)};
  }
  static void apply(std::vector<int>& x, ev::relabel_move move) { x[move.item] = move.to; }
  /// Where a request is to come, the draws are too many to wait for.
  [[nodiscard]] double size(const std::vector<int>& x) const {
    const trial& given = seen->subject();
    if (given.empty_draws == 1) return given.request_at > 0 ? 1e6 : 10;
    return 4 * static_cast<double>(x.size()) / (1 - given.empty_draws);
  }
};

struct own_moves : decltype(constrained<labelings>(std::declval<witness&>())) {
  explicit own_moves(witness& given)
      : discrete_problem(constrained<labelings>(given)), seen(&given) {}
  [[nodiscard]] sparse_moves neighborhoods() const { return {seen}; }

  witness* seen;
};

const bool enrolled = [] {
  constexpr family own = family::tracked;
  enrol<problem_traits{.space = labelings, .constrained = true, .tracked = true, .wrapped = true}>(
      own, with_tracker<constrained<labelings>>, local_searches);
  enrol<problem_traits{.space = permutations, .constrained = true, .tracked = true}>(
      own, with_tracker<constrained<permutations>>, default_alone);
  enrol<problem_traits{.space = subsets, .tracked = true}>(
      own, with_tracker<unconstrained<subsets>>, default_alone);
  enrol<problem_traits{.space = labelings, .constrained = true, .own_moves = true}>(
      own, [](witness& seen) { return own_moves(seen); }, local_searches);
  return true;
}();

}  // namespace generated::tracked
