#pragma once

#include <evolute/core/detail/erased_problem.hpp>

#include <cstdint>
#include <vector>

// An engine is a default algorithm on one kind of erased_problem. With EVOLUTE_COMPILED, a program
// links to the usual ones in place of compiling them; see <evolute/compiled.ipp>.
#if defined(EVOLUTE_COMPILED) && __has_include(<evolute_compiled_kind.hpp>)
#include <evolute_compiled_kind.hpp>
#endif

namespace evolute::detail {

/// A number for the compiler flags that decide the layout of an algorithm's data. It is a part of
/// an engine's name, so one that was compiled with other flags is never called. The lowest byte
/// stands for the standard library, and the others for Eigen.
template <class Algorithm>
inline constexpr std::uint64_t build_kind = sizeof(std::vector<int>);

/// The build_kind of the linked engines. The CMake target states it, so that a source file with
/// other flags compiles its own engine. Otherwise such a file fails to link.
template <class Algorithm>
inline constexpr std::uint64_t linked_kind =
#ifdef EVOLUTE_DETAIL_LINKED_KIND
    build_kind<Algorithm> < 256 ? EVOLUTE_DETAIL_LINKED_KIND % 256 : EVOLUTE_DETAIL_LINKED_KIND;
#else
    build_kind<Algorithm>;
#endif

}  // namespace evolute::detail

/// Compiles an engine. The arguments after the algorithm are those of erased_problem.
#define EVOLUTE_DETAIL_DEFINE_ENGINE(Algorithm, ...) \
  template EVOLUTE_DETAIL_ENGINE(Algorithm, build_kind, __VA_ARGS__)
/// Says that another source file does.
#define EVOLUTE_DETAIL_DECLARE_ENGINE(Algorithm, ...) \
  extern template EVOLUTE_DETAIL_ENGINE(Algorithm, linked_kind, __VA_ARGS__)

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types.
#define EVOLUTE_DETAIL_ENGINE(Algorithm, kind, Domain, ...)                      \
  result<domain_types<Domain>::solution>                                         \
  solve_erased<Algorithm, erased_problem<Domain, __VA_ARGS__>, kind<Algorithm>>( \
      const erased_problem<Domain, __VA_ARGS__>&, const stop_criterion*,         \
      run_settings<domain_types<Domain>::solution>&);
// NOLINTEND(bugprone-macro-parentheses)
