#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/operators/mating/hungarian.hpp>
#include <evolute/operators/permutation/permutation.hpp>

// Adaptive Hungarian mating as one would write it from the definitions: the baseline of the tuned
// one.
namespace textbook {

/// Sorts each rotation of `b` into `a` by exchanges, and counts them.
inline double distance(const evolute::permutation& a, const evolute::permutation& b) {
  const std::size_t size = a.size();
  std::vector<std::size_t> place(size);
  std::vector<std::size_t> goal(size);
  for (std::size_t i = 0; i < size; ++i) place[a[i]] = i;
  std::size_t fewest = size;
  for (std::size_t shift = 0; shift < size; ++shift) {
    for (std::size_t i = 0; i < size; ++i) goal[i] = place[b[(i + shift) % size]];
    std::size_t swaps = 0;
    for (std::size_t i = 0; i < size; ++i) {
      for (; goal[i] != i; ++swaps) std::swap(goal[i], goal[goal[i]]);
    }
    fewest = std::min(fewest, swaps);
  }
  return static_cast<double>(fewest);
}

inline double distance(const evolute::bit_string& a, const evolute::bit_string& b) {
  std::size_t differing = 0;
  for (std::size_t i = 0; i < a.size(); ++i) differing += a[i] != b[i] ? 1 : 0;
  return static_cast<double>(std::min(differing, a.size() - differing));
}

/// The O(n^3) Hungarian method with potentials. Returns the row of each column.
inline std::vector<std::size_t> assign(const std::vector<std::vector<double>>& cost) {
  const std::size_t size = cost.size();  // also the index of a dummy column, and "no row"
  std::vector<double> row_potential(size);
  std::vector<double> column_potential(size + 1);
  std::vector<std::size_t> row_of(size + 1, size);
  for (std::size_t new_row = 0; new_row < size; ++new_row) {
    std::vector<double> slack(size + 1, evolute::infinity);
    std::vector<std::size_t> from(size + 1, size);
    std::vector<bool> reached(size + 1);
    std::size_t column = size;
    for (row_of[size] = new_row; row_of[column] != size;) {
      reached[column] = true;
      const std::size_t row = row_of[column];
      std::size_t next = size;
      for (std::size_t j = 0; j < size; ++j) {
        if (reached[j]) continue;
        const double reduced = cost[row][j] - row_potential[row] - column_potential[j];
        if (reduced < slack[j]) {
          slack[j] = reduced;
          from[j] = column;
        }
        if (slack[j] < slack[next]) next = j;
      }
      const double step = slack[next];
      for (std::size_t j = 0; j <= size; ++j) {
        if (reached[j]) row_potential[row_of[j]] += step;
        (reached[j] ? column_potential[j] : slack[j]) -= step;
      }
      column = next;
    }
    for (; column != size; column = from[column]) row_of[column] = row_of[from[column]];
  }
  row_of.pop_back();
  return row_of;
}

/// Like the tuned one, it computes no matrix in a generation of random mates.
class adaptive_mating {
 public:
  static constexpr evolute::policy_role role = evolute::policy_role::mating;

  template <class Solution, class Order>
  void operator()(std::span<const evolute::individual<Solution>> members,
                  std::span<evolute::couple> couples, const Order& /*better*/,
                  const evolute::context& /*run*/) const {
    if (scheme_ == evolute::mating_scheme::random) return;
    const double sign = scheme_ == evolute::mating_scheme::nearest ? 1 : -1;
    const std::vector<evolute::couple> drawn(couples.begin(), couples.end());
    std::vector<std::vector<double>> cost;
    for (const evolute::couple& row : drawn) {
      cost.emplace_back();
      for (const evolute::couple& column : drawn) {
        cost.back().push_back(
            sign * distance(members[row.mother].solution, members[column.father].solution));
      }
    }
    for (std::size_t column = 0; const std::size_t row : assign(cost))
      couples[row].father = drawn[column++].father;
  }

  template <class Solution>
  void observe(std::span<const evolute::individual<Solution>> members,
               std::span<const evolute::couple> couples,
               std::span<const evolute::individual<Solution>> children,
               const evolute::context& /*run*/) {
    evolute::mating_votes votes;
    for (std::size_t k = 0; k < couples.size(); ++k) {
      const Solution& mother = members[couples[k].mother].solution;
      const Solution& father = members[couples[k].father].solution;
      ++votes[evolute::parent_vote(distance(mother, father), distance(mother, children[k].solution),
                                   distance(father, children[couples.size() + k].solution))];
    }
    scheme_ = votes.winner(scheme_);
  }

 private:
  evolute::mating_scheme scheme_ = evolute::mating_scheme::random;
};

}  // namespace textbook
