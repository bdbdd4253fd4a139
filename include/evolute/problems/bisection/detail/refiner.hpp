#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <evolute/core/context.hpp>
#include <evolute/problems/bisection/detail/gain_buckets.hpp>
#include <evolute/problems/bisection/detail/level.hpp>

namespace evolute::bisection::detail {

/// A standing is the weight over the limit and then the cut; less is better.
using standing = std::pair<double, int>;

/// Improves a bisection by moving single vertices. Both searches make the best move of a free
/// vertex even if it is a loss, lock that vertex, and end at the best bisection that they met.
class refiner {
 public:
  /// `sides` is changed in place. No side should weigh more than `limit`.
  void load(const level& graph, side_list& sides, double limit, rng& random) {
    graph_ = &graph;
    sides_ = sides.data();
    limit_ = limit;
    weight_ = {};
    leaning_ = 0;
    gain_.resize(sides.size());
    locked_.assign(sides.size(), 0);
    int range = 0;
    int twice_cut = 0;
    for (int v = 0; v < graph.size(); ++v) {
      int all = 0;
      int crossing = 0;
      for (const auto [to, weight] : graph.arcs_of(v)) {
        all += weight;
        crossing += weight * (sides[at(to)] ^ sides[at(v)]);
      }
      gain_[at(v)] = 2 * crossing - all;
      range = (std::max)(range, all);
      twice_cut += crossing;
      weight_[sides[at(v)]] += graph.weights[at(v)];
    }
    cut_ = twice_cut / 2;
    buckets_.reset(graph.size(), range);
    const int start = random.below(graph.size());
    for (int v = start; v < graph.size(); ++v) release(v);
    for (int v = 0; v < start; ++v) release(v);
  }

  [[nodiscard]] std::span<const int> gains() const { return gain_; }
  [[nodiscard]] standing now() const {
    return {(std::max)(0.0, (std::max)(weight_[0], weight_[1]) - limit_), cut_};
  }

  /// Runs Fiduccia-Mattheyses passes, in which each vertex moves at most once, until two bring
  /// nothing. A pass ends after `patience` moves without a new best. Within it a side may be
  /// `slack` too heavy.
  void passes(std::size_t patience, double slack, rng& random, const context& task) {
    for (int failures = 0, pass = 0; failures < 2 && pass < most_passes; ++pass) {
      const standing before = now();
      standing best = before;
      std::size_t kept = 0;
      moves_.clear();
      while (moves_.size() - kept < patience) {
        const int v = choose(slack, random);
        if (v == gain_buckets::none) break;
        move(v);
        moves_.push_back(v);
        if (now() <= best) {
          kept = now() < best || failures == 0 ? moves_.size() : kept;
          best = now();
        }
      }
      for (std::size_t k = moves_.size(); k > kept; --k) move(moves_[k - 1]);
      evolute::shuffle(moves_, random);
      for (const int v : moves_) release(v);
      failures += best < before ? 0 : 1;
      if (task.interrupted()) break;
    }
  }

  /// Runs tabu search until `patience` moves bring no new best. A moved vertex is locked for a time
  /// that rises and falls in a ruler sequence, up to `tenure`, so that digging and roaming take
  /// turns.
  void tabu_search(std::size_t patience, std::size_t tenure, double slack, rng& random,
                   const context& task) {
    due_.assign(tenure + 3, gain_buckets::none);
    next_due_.resize(gain_.size());
    standing best = now();
    moves_.clear();
    for (std::size_t step = 1, idle = 0, slot = 0; idle < patience; ++step, ++idle) {
      if (step % 512 == 0 && task.interrupted()) break;
      slot = slot + 1 == due_.size() ? 0 : slot + 1;
      for (int v = std::exchange(due_[slot], gain_buckets::none); v >= 0; v = next_due_[at(v)])
        release(v);
      const int v = choose(slack, random);
      if (v == gain_buckets::none) continue;
      move(v);
      moves_.push_back(v);
      const auto ruler = static_cast<unsigned>((std::min)(3, std::countr_zero(1 + step / 128)));
      const std::size_t longest = (tenure << ruler) / 8;
      const std::size_t until = slot + 2 + longest - random.below(longest / 4 + 1);
      next_due_[at(v)] = std::exchange(due_[until < due_.size() ? until : until - due_.size()], v);
      if (now() <= best) {
        idle = now() < best ? 0 : idle;
        best = now();
        moves_.clear();
      }
    }
    for (const int v : moves_) sides_[v] ^= 1U;  // load again before any further search
  }

 private:
  static constexpr int most_passes = 32;
  static constexpr int longest_lean = 24;

  void release(int v) {
    locked_[at(v)] = 0;
    buckets_.insert(v, sides_[v], gain_[at(v)]);
  }

  /// Chooses the best vertex of a side that is too heavy, if there is one, and otherwise the better
  /// of the two sides' best.
  int choose(double slack, rng& random) {
    const std::size_t heavier = weight_[1] > weight_[0] ? 1 : 0;
    const int unloading = buckets_.best(heavier);
    // Left alone, a search can lean on the slack for good and never meet a balanced state.
    leaning_ = weight_[heavier] > limit_ ? leaning_ + 1 : 0;
    if (weight_[heavier] > limit_ + slack || leaning_ > longest_lean) return unloading;
    const int loading = buckets_.best(1 - heavier);
    if (unloading == gain_buckets::none || loading == gain_buckets::none)
      return (std::max)(unloading, loading);
    if (gain_[at(unloading)] != gain_[at(loading)])
      return gain_[at(unloading)] > gain_[at(loading)] ? unloading : loading;
    return weight_[heavier] > limit_ || random.chance(0.5) ? unloading : loading;
  }

  void move(int v) {
    buckets_.remove(v);
    locked_[at(v)] = 1;
    const std::uint8_t left = sides_[v];
    sides_[v] ^= 1U;
    weight_[left] -= graph_->weights[at(v)];
    weight_[left ^ 1U] += graph_->weights[at(v)];
    cut_ -= gain_[at(v)];
    gain_[at(v)] = -gain_[at(v)];
    for (const auto [to, weight] : graph_->arcs_of(v)) {
      gain_[at(to)] += weight * (2 - 4 * (sides_[to] ^ left));
      if (locked_[at(to)] == 0) {
        buckets_.remove(to);
        buckets_.insert(to, sides_[to], gain_[at(to)]);
      }
    }
  }

  const level* graph_ = nullptr;
  std::uint8_t* sides_ = nullptr;
  double limit_ = 0;
  std::array<double, 2> weight_{};
  int cut_ = 0;
  /// Moves since the sides were last in balance.
  int leaning_ = 0;
  /// Holds, for each vertex, by how much the cut falls if it moves.
  std::vector<int> gain_;
  std::vector<std::uint8_t> locked_;
  gain_buckets buckets_;
  std::vector<int> moves_;
  /// The calendar of the locked vertices, with a list for each of the coming steps.
  std::vector<int> due_;
  std::vector<int> next_due_;
};

}  // namespace evolute::bisection::detail
