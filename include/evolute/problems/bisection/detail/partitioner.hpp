#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <memory>
#include <vector>

#include <evolute/problems/bisection/detail/balancer.hpp>
#include <evolute/problems/bisection/detail/refiner.hpp>
#include <evolute/problems/bisection/detail/region_chooser.hpp>

namespace evolute::bisection::detail {

/// A range of powers of two, from which a search draws a setting that no one value suits.
struct octave_range {
  double lowest;
  double highest;
  [[nodiscard]] double draw(rng& random) const {
    return std::exp2(random.uniform(lowest, highest));
  }
};

/// Runs the multilevel scheme and the searches on the finest level, with their scratch space.
class partitioner {
 public:
  explicit partitioner(const instance& problem)
      : problem_(&problem),
        finest_(problem.shared().get<level>([&](std::shared_ptr<const level> held) {
          return held ? held : std::make_shared<const level>(finest_level(problem.graph()));
        })) {}

  /// Coarsens, splits the coarsest graph afresh, and refines on the way back.
  void create(bit_string& solution, rng& random, const context& task) {
    stages_.resize((std::max<std::size_t>)(stages_.size(), 1));
    stages_[0].sides.assign(problem_->size(), 0);
    const std::size_t depth = coarsen(random, task);
    // On a small graph, a real first answer is worth a few milliseconds past the limit.
    if (graph_at(depth).first.back() < small_graph_arcs || !task.interrupted())
      split(depth, random, task);
    uncoarsen(depth, solution, random, task);
  }

  /// Gives the first parent the best regions of the second. Then contracts no edge that either
  /// cuts, and refines on the way back.
  void recombine(const bit_string& first, const bit_string& second, bit_string& child, rng& random,
                 const context& task) {
    side_list& labels = unpack(first);
    second.for_each_one([&](std::size_t v) { labels[v] |= 2U; });
    chooser_(*finest_, labels, problem_->side_limit());
    const std::size_t depth = coarsen(random, task);
    for (std::uint8_t& label : stages_[depth].sides) label &= 1U;
    uncoarsen(depth, child, random, task);
  }

  void refine(bit_string& solution, rng& random, const context& task) {
    unpack(solution);
    uncoarsen(0, solution, random, task);
  }

  void tabu_search(bit_string& solution, std::size_t patience, rng& random, const context& task) {
    side_list& sides = unpack(solution);
    refiner_.load(*finest_, sides, problem_->side_limit(), random);
    // The right tenure depends on the graph, so each search draws its own, up to the cut's size.
    const double scale = (std::min)(static_cast<double>(refiner_.now().second),
                                    static_cast<double>(sides.size()) / 4);
    const auto tenure = static_cast<std::size_t>(least_tenure + scale * tenure_share.draw(random));
    refiner_.tabu_search(patience, tenure,
                         mean_weight(*finest_) * std::floor(tabu_slack.draw(random) - 1), random,
                         task);
    pack(solution, random);
  }

 private:
  static constexpr std::size_t small_graph_arcs = 250'000;
  /// Coarsening stops at this number of vertices. A smaller graph is split better, but resembles
  /// the original less. It also stops when a level keeps more than `most_kept` of the vertices.
  static constexpr octave_range coarsest_size{4.5, 7};
  static constexpr double most_kept = 0.95;
  /// A coarsest graph up to this size is split several times, since that costs little.
  static constexpr std::size_t most_retried_vertices = 1000;
  static constexpr int split_tries = 3;
  /// By how many mean vertex weights a side may exceed its limit: on a coarse level, during tabu
  /// search (less one), and during a pass. More frees the moves, but is harder to undo.
  static constexpr octave_range coarse_slack{-1, 3};
  static constexpr octave_range tabu_slack{0, 3};
  static constexpr double most_pass_slack = 3;
  /// A pass ends after this number of moves without a gain, plus the factor times the square root
  /// of the number of vertices. More climbs out of deeper minima, and takes longer.
  static constexpr double least_patience = 10;
  static constexpr double patience_factor = 3;
  /// A short tabu tenure searches thoroughly near the cut, and a long one roams.
  static constexpr double least_tenure = 8;
  static constexpr octave_range tenure_share{-3, 0.5};

  struct stage {
    /// Unused in the first stage, whose graph is shared.
    level graph{};
    /// Holds the vertex of this stage that each of the stage before has become.
    std::vector<int> parent{};
    side_list sides{};
  };

  [[nodiscard]] const level& graph_at(std::size_t depth) const {
    return depth == 0 ? *finest_ : stages_[depth].graph;
  }
  [[nodiscard]] double mean_weight(const level& graph) const {
    return problem_->total_weight() / graph.size();
  }

  /// Coarse vertices cannot balance exactly, so the limit is looser there.
  [[nodiscard]] double limit_at(std::size_t depth) const {
    const double loose = problem_->total_weight() / 2 + looseness_ * mean_weight(graph_at(depth));
    return depth == 0 ? problem_->side_limit() : (std::max)(problem_->side_limit(), loose);
  }

  side_list& unpack(const bit_string& solution) {
    stages_.resize((std::max<std::size_t>)(stages_.size(), 1));
    side_list& sides = stages_[0].sides;
    sides.assign(solution.size(), 0);
    solution.for_each_one([&](std::size_t v) { sides[v] = 1; });
    return sides;
  }

  void pack(bit_string& solution, rng& random) const {
    const side_list& sides = stages_[0].sides;
    if (solution.size() != sides.size()) solution = bit_string(sides.size());
    solution.assign_words([&](std::size_t w) {
      bit_string::word_type word = 0;
      for (std::size_t v = 64 * w; v < (std::min)(64 * w + 64, sides.size()); ++v) {
        word |= bit_string::word_type{sides[v]} << (v % 64);
      }
      return word;
    });
    problem_->repair(solution, random);
  }

  std::size_t coarsen(rng& random, const context& task) {
    looseness_ = coarse_slack.draw(random);
    const auto smallest = static_cast<int>(coarsest_size.draw(random));
    std::size_t depth = 0;
    while (graph_at(depth).size() > smallest && !task.interrupted()) {
      stages_.resize((std::max)(stages_.size(), depth + 2));
      const side_list& labels = stages_[depth].sides;
      stage& coarse = stages_[depth + 1];
      coarsener_(graph_at(depth), labels, 2 * problem_->total_weight() / smallest, random,
                 coarse.graph, coarse.parent);
      if (coarse.graph.size() > most_kept * graph_at(depth).size()) break;
      coarse.sides.resize(coarse.graph.weights.size());
      for (std::size_t v = 0; v < labels.size(); ++v)
        coarse.sides[at(coarse.parent[v])] = labels[v];
      ++depth;
    }
    return depth;
  }

  void refine_within(double limit, std::size_t depth, rng& random, const context& task) {
    const level& graph = graph_at(depth);
    refiner_.load(graph, stages_[depth].sides, limit, random);
    const auto patience =
        static_cast<std::size_t>(least_patience + patience_factor * std::sqrt(graph.size()));
    refiner_.passes(patience, mean_weight(graph) * random.uniform(0, most_pass_slack), random,
                    task);
  }

  /// Weighted vertices are first refined under a looser limit, and then balanced.
  void refine_at(std::size_t depth, rng& random, const context& task) {
    if (depth > 0 || !problem_->graph().has_vertex_weights()) {
      refine_within(limit_at(depth), depth, random, task);
      return;
    }
    side_list& sides = stages_[0].sides;
    const double limit = problem_->side_limit();
    refiner_.load(*finest_, sides, limit, random);
    const standing before = refiner_.now();
    given_sides_ = sides;
    refine_within(limit + mean_weight(*finest_) / 2, 0, random, task);
    balancer_(*finest_, refiner_.gains(), limit, sides);
    refine_within(limit, 0, random, task);
    if (before < refiner_.now()) {
      sides = given_sides_;
      refine_within(limit, 0, random, task);
    }
  }

  /// Keeps the best of a few tries, in each of which one side grows greedily from a random vertex.
  void split(std::size_t depth, rng& random, const context& task) {
    side_list& sides = stages_[depth].sides;
    standing best{infinity, 0};
    for (int tries = sides.size() > most_retried_vertices ? 1 : split_tries; tries > 0; --tries) {
      std::ranges::fill(sides, 0);
      sides[random.below(sides.size())] = 1;
      refine_at(depth, random, task);
      if (refiner_.now() < best) {
        best = refiner_.now();
        best_sides_ = sides;
      }
    }
    sides = best_sides_;
  }

  void uncoarsen(std::size_t depth, bit_string& solution, rng& random, const context& task) {
    for (;; --depth) {
      if (!task.interrupted()) refine_at(depth, random, task);
      if (depth == 0) break;
      side_list& finer = stages_[depth - 1].sides;
      for (std::size_t v = 0; v < finer.size(); ++v)
        finer[v] = stages_[depth].sides[at(stages_[depth].parent[v])];
    }
    pack(solution, random);
  }

  const instance* problem_;
  std::shared_ptr<const level> finest_;
  std::vector<stage> stages_;
  double looseness_ = 1;
  side_list best_sides_;
  side_list given_sides_;
  region_chooser chooser_;
  coarsener coarsener_;
  refiner refiner_;
  balancer balancer_;
};

}  // namespace evolute::bisection::detail
