#include <evolute/operators/permutation/crossover.hpp>
#include <evolute/operators/permutation/mutation.hpp>
#include <evolute/operators/permutation/quotient_swap_distance.hpp>

#include "support/catch.hpp"

#include <algorithm>
#include <cstddef>
#include <set>
#include <string>

namespace ev = evolute;

namespace {

int fewest_swaps_over_rotations(const ev::permutation& a, ev::permutation b) {
  auto fewest = static_cast<int>(a.size());
  for (std::size_t turn = 0; turn < a.size(); ++turn) {
    std::ranges::rotate(b, b.begin() + 1);
    ev::permutation sorted = a;
    int swaps = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
      swaps += sorted[i] == b[i] ? 0 : 1;
      std::swap(sorted[i], *std::ranges::find(sorted, b[i]));
    }
    fewest = std::min(fewest, swaps);
  }
  return fewest;
}

template <class Mutation>
std::set<std::string> mutants(const std::string& word, Mutation mutate) {
  ev::rng random(1);
  std::set<std::string> all;
  for (int k = 0; k < 400; ++k) {
    std::string mutant = word;
    mutate(mutant, random);
    all.insert(mutant);
  }
  return all;
}

}  // namespace

TEST_CASE("PMX and order crossover give the worked examples") {
  const ev::permutation first{0, 1, 2, 3, 4, 5, 6, 7, 8};
  const ev::permutation second{3, 4, 1, 0, 7, 6, 5, 8, 2};
  ev::permutation child = first;
  ev::partially_matched_crossover().cross(second, child, 3, 7);
  CHECK(child == ev::permutation{3, 1, 2, 0, 7, 6, 5, 4, 8});
  child = first;
  ev::order_crossover().cross(second, child, 3, 7);
  CHECK(child == ev::permutation{1, 0, 7, 3, 4, 5, 6, 8, 2});
}

TEST_CASE("a child of permutations is one, and of equal parents is their copy") {
  ev::rng random(2);
  const auto check = [&](auto cross) {
    for (std::size_t size = 0; size < 40; ++size) {
      const ev::permutation first = ev::random_permutation(size, random);
      ev::permutation child;
      cross(first, ev::random_permutation(size, random), child, random);
      CHECK(std::ranges::is_permutation(child, first));
      cross(first, first, child, random);
      CHECK(child == first);
    }
  };
  check(ev::partially_matched_crossover{});
  check(ev::order_crossover{});
}

TEST_CASE("each sequence mutation reaches exactly its neighbourhood") {
  using words = std::set<std::string>;
  CHECK(mutants("abcde", ev::double_bridge{1}) == words{"acbde", "acdbe", "adbce", "abdce"});
  CHECK(mutants("abc", ev::double_bridge{1}) == words{"abc"});
  CHECK(mutants("abc", ev::exchange_mutation{1}) == words{"bac", "cba", "acb"});
  CHECK(mutants("abc", ev::insertion_mutation{1}) == words{"bac", "bca", "acb", "cab"});
  CHECK(mutants("abcd", ev::inversion_mutation{1}) ==
        words{"bacd", "acbd", "abdc", "cbad", "adcb", "dcba"});
  CHECK(mutants("abcd", ev::inversion_mutation{0}) == words{"abcd"});
}

TEST_CASE("the quotient swap distance is the fewest swaps over all rotations") {
  ev::rng random(3);
  ev::quotient_swap_distance distance;
  for (int trial = 0; trial < 400; ++trial) {
    const ev::permutation a = ev::random_permutation(random.between(1U, 60U), random);
    ev::permutation b = a;
    std::ranges::rotate(b, b.begin() + random.below(std::ssize(b)));
    for (int k = random.below(trial % 2 == 0 ? 6 : 200); k > 0; --k)
      ev::exchange_mutation{1}(b, random);
    CHECK(distance(a, b) == fewest_swaps_over_rotations(a, b));
  }
}
