#pragma once

#include <evolute/core/context.hpp>
#include <evolute/core/detail/interruption_poll.hpp>
#include <evolute/core/score.hpp>

#include <concepts>
#include <cstdint>

namespace evolute {

/// A walk has a current solution and a move on trial. The library makes a walk of any problem and
/// its neighbourhoods. A solver whose moves work on data structures of its own can be one itself,
/// and is then responsible for keeping its best solution.
///
///   score value()           the score of the current solution
///   bool propose(rng&)      picks the next move; false if there is none
///   score trial()           the score that the move leads to
///   accept(score)           makes that solution the current one
///   reject()                stays with the current one
template <class Walk>
concept walk = requires(Walk& path, rng& random) {
  { path.value() } -> std::convertible_to<score>;
  { path.propose(random) } -> std::convertible_to<bool>;
  { path.trial() } -> std::convertible_to<score>;
  path.accept(score{});
  path.reject();
};

/// A walk method is the rule of a local search. `propose(walk, rng&)` puts a move on trial, or
/// returns false to end the search, and `judge(walk, score, rng&)` accepts or rejects that move.
template <class Method, class Walk>
concept walk_method = walk<Walk> && requires(Method& method, Walk& path, rng& random) {
  { method.propose(path, random) } -> std::convertible_to<bool>;
  method.judge(path, score{}, random);
};

/// Takes up to `steps` steps, and fewer if the run is interrupted. Returns false if the method has
/// ended the search.
template <walk Walk, walk_method<Walk> Method>
bool run_walk(Method& method, Walk& path, std::uint64_t steps, rng& random, const context& run) {
  detail::interruption_poll poll(requires { requires Walk::has_changes; } ? detail::quick_stride
                                                                          : 1);
  for (; steps > 0 && !poll([&] { return run.interrupted(); }); --steps) {
    if (!method.propose(path, random)) return false;
    method.judge(path, path.trial(), random);
  }
  return true;
}

}  // namespace evolute
