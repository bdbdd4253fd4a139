#include <evolute/operators/discrete/detail/enumeration.hpp>

#include "support/catch.hpp"

#include <set>

namespace ev = evolute;

namespace {

struct rooted_orders : ev::permutations {};
struct marked_order : std::vector<int> {
  int mark = 0;
};
static_assert(ev::detail::listable_space<const ev::permutations&>);
static_assert(!ev::detail::listable_space<rooted_orders>);
static_assert(ev::detail::keyed_solution<std::array<char, 3>>);
static_assert(!ev::detail::keyed_solution<marked_order>);

}  // namespace

TEST_CASE("an enumeration meets every solution of a space once") {
  const auto check = [](const auto& space, std::size_t count) {
    std::set<std::uint64_t> keys;
    std::size_t steps = 0;
    auto x = ev::detail::first_solution(space);
    do {
      space.check(x);
      keys.insert(ev::detail::solution_key(x));
    } while (++steps <= count && ev::detail::next_solution(space, x));
    CHECK(steps == count);
    CHECK(keys.size() == count);
    CHECK(ev::detail::solution_count(space) == static_cast<double>(count));
  };
  check(ev::permutations(1), 1);
  check(ev::permutations(6), 720);
  check(ev::subsets(1), 2);
  check(ev::subsets(9), 512);
  check(ev::subsets(5, 0), 1);
  check(ev::subsets(5, 5), 1);
  check(ev::subsets(10, 4), 210);
  check(ev::subsets(70, 68), 2415);
  check(ev::labelings({3, 1, 4, 2}), 24);
  CHECK(ev::detail::solution_count(ev::permutations(1'000'000)) == ev::infinity);
}
