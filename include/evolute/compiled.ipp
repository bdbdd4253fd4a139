// Compiles the default algorithms once, for build systems other than CMake. Define EVOLUTE_COMPILED
// for every source file of a program, and include this in one of them, with the same flags.
#include <evolute/algorithms/pareto_search.hpp>
#include <evolute/algorithms/portfolio.hpp>

namespace evolute::detail {
EVOLUTE_DETAIL_BOX_ENGINES(EVOLUTE_DETAIL_DEFINE_ENGINE)
EVOLUTE_DETAIL_DISCRETE_ENGINES(EVOLUTE_DETAIL_DEFINE_ENGINE)
EVOLUTE_DETAIL_FRONT_ENGINES(EVOLUTE_DETAIL_DEFINE_ENGINE)
}  // namespace evolute::detail
