#pragma once

#include <evolute/core/detail/fingerprint.hpp>
#include <evolute/core/detail/optional_members.hpp>
#include <evolute/core/error.hpp>
#include <evolute/core/problem.hpp>

#include <cmath>
#include <concepts>
#include <stdexcept>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>

// Cost changes. A problem's optional member `changes()` returns a tracker, of which each chain of a
// local search has its own copy:
//
//   change(x, move)    what the move would add to the cost: a number, or a score_change
//   apply(x, move)     optional: comes just before an accepted move is made on x
//   reset(x)           optional: builds the tracker's state for x; needed if there is an `apply`
//
// A function of `(x, move)` is a tracker without state.
namespace evolute {

/// Says what a move adds to the cost and to the violation. If `change` returns a plain number
/// instead, the constraints are evaluated in full after each move.
struct score_change {
  double cost = 0;
  double violation = 0;
};

/// Reports a cost change that differs from the difference of the full costs.
class change_error : public std::logic_error {
 public:
  using std::logic_error::logic_error;
};

/// The same problem, for which a local search compares every cost change with the full
/// cost, and throws change_error where they differ.
template <problem Problem>
struct checked_changes : Problem {
  static constexpr bool checks_changes = true;
  explicit checked_changes(Problem given) : Problem(std::move(given)) {}
};

namespace detail {

template <class Problem>
concept has_changes = requires(const Problem& instance) { instance.changes(); };

struct no_changes {};

template <class Problem>
auto changes_of([[maybe_unused]] const Problem& instance) {
  if constexpr (has_changes<Problem>) {
    return instance.changes();
  } else {
    return no_changes{};
  }
}

template <class Problem>
using changes_t = decltype(changes_of(std::declval<const Problem&>()));

template <class Tracker, class Solution, class Move>
concept has_change_member =
    requires(Tracker& tracker, const Solution& x, const Move& move) { tracker.change(x, move); };

template <class Tracker, class Solution, class Move>
concept knows_change = has_change_member<Tracker, Solution, Move> ||
                       std::invocable<Tracker&, const Solution&, const Move&>;

template <class Tracker, class Solution, class Move>
concept follows_move =
    requires(Tracker& tracker, const Solution& x, const Move& move) { tracker.apply(x, move); };

template <class Tracker, class Solution>
concept resets = requires(Tracker& tracker, const Solution& x) { tracker.reset(x); };

template <class Tracker, class Solution, class Move>
  requires knows_change<Tracker, Solution, Move>
auto change_of(Tracker& tracker, const Solution& x, const Move& move) {
  if constexpr (has_change_member<Tracker, Solution, Move>) {
    return tracker.change(x, move);
  } else {
    return tracker(x, move);
  }
}

/// The tracker of an objective, as that of the cost `sign * objective`.
template <class Tracker>
struct signed_changes {
  Tracker tracker;
  double sign;

  template <class Solution, class Move>
    requires knows_change<Tracker, Solution, Move>
  auto change(const Solution& x, const Move& move) {
    const auto given = change_of(tracker, x, move);
    if constexpr (std::same_as<decltype(given), const score_change>) {
      return score_change{.cost = sign * given.cost, .violation = given.violation};
    } else {
      return sign * static_cast<double>(given);
    }
  }
  template <class Solution, class Move>
    requires follows_move<Tracker, Solution, Move>
  void apply(const Solution& x, const Move& move) {
    tracker.apply(x, move);
  }
  template <class Solution>
    requires resets<Tracker, Solution>
  void reset(const Solution& x) {
    tracker.reset(x);
  }
};

template <class Tracker>
struct own_tracker {
  using type = Tracker;
};
template <class Tracker>
struct own_tracker<signed_changes<Tracker>> : own_tracker<Tracker> {};

/// Refuses a tracker whose state would not follow the moves that it gives changes for.
template <class Wrapped, class Solution, class Move>
constexpr void check_tracker() {
  using tracker = typename own_tracker<Wrapped>::type;
  if constexpr (knows_change<tracker, Solution, Move> && std::is_class_v<tracker>) {
    EVOLUTE_DETAIL_CHECK_MEMBER(tracker, reset, (resets<tracker, Solution>),
                                "void reset(const solution_type&)", lvalue<Solution>());
    EVOLUTE_DETAIL_CHECK_MEMBER(
        tracker, apply, (follows_move<tracker, Solution, Move>),
        "void apply(const solution_type&, move), for each move that has a change",
        lvalue<Solution>(), lvalue<Move>());
    static_assert(resets<tracker, Solution> || !follows_move<tracker, Solution, Move>,
                  "evolute: a tracker with `apply` needs `void reset(const solution_type&)`, which "
                  "builds its state");
  }
}

/// Returns a move as text: its type, and its fields if they are numbers.
template <class Move>
std::string describe_move(Move move) {
  std::string values;
  const auto add = [&]<class Field>([[maybe_unused]] const Field& field) {
    if constexpr (std::is_arithmetic_v<Field>) {
      values += (values.empty() ? "" : ", ") + to_text(field);
    }
  };
  if constexpr (lists_fields<Move> || plain_aggregate<Move>) {
    detail::visit_fields(move, [&](const auto&... field) { (add(field), ...); });
  } else if constexpr (tuple_like<Move>) {
    std::apply([&](const auto&... field) { (add(field), ...); }, move);
  } else {
    add(move);
  }
  return std::string(bare_name<Move>()) + "{" + values + "}";
}

}  // namespace detail

}  // namespace evolute
