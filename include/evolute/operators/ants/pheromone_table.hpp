#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/core/detail/halt.hpp>
#include <evolute/core/error.hpp>
#include <evolute/numerics/neighbor_lists.hpp>

namespace evolute {

/// The length of a pheromone_table's candidate lists, the exponents of its weights and the first
/// value of every trail.
struct pheromone_settings {
  std::size_t candidates = 0;  ///< 0 for all nodes
  double pheromone_exponent = 1;
  double heuristic_exponent = 1;
  double initial = 1;
};

/// Holds the trails on the edges of a construction graph, and the weights
/// `pheromone^pheromone_exponent * (1 / step_cost)^heuristic_exponent` that ants choose by. A
/// weight is recomputed only when its trail changes, so a walk takes no powers.
///
/// A node has trails to all nodes, or only to its candidates. In that case the last two places of
/// its list go to whichever other edges are reinforced, so that a good long edge can be learnt.
class pheromone_table {
 public:
  /// If the run is interrupted, the nodes that have no candidates yet get those next in number.
  template <class Graph>
  pheromone_table(Graph& graph, const pheromone_settings& given, const context& run = {})
      : settings_(given), nodes_(static_cast<std::size_t>(graph.nodes())) {
    if constexpr (requires { graph.symmetric(); }) symmetric_ = graph.symmetric();
    if constexpr (requires { graph.closed(); }) closed_ = graph.closed();
    const bool all = given.candidates == 0 || given.candidates + guests + 1 >= nodes_;
    require(!all || nodes_ <= 8192, "candidates", "limit the lists of a graph of over 8192 nodes",
            given.candidates);
    width_ = all ? nodes_ : given.candidates + guests;
    list_targets(graph, detail::halt(run));
    double sum = 0;
    for (std::size_t slot = 0; slot < targets_.size(); ++slot) {
      heuristics_.push_back(graph.step_cost(static_cast<int>(slot / width_), targets_[slot]));
      sum += detail::is_finite(heuristics_.back()) ? std::abs(heuristics_.back()) : 0;
    }
    usual_cost_ = sum > 0 ? sum / static_cast<double>(targets_.size()) : 1;
    for (double& value : heuristics_) value = heuristic(value);
    pheromone_.resize(targets_.size());
    weights_.resize(targets_.size());
    update_all([&](double) { return given.initial; });
  }

  [[nodiscard]] std::size_t nodes() const { return nodes_; }

  /// Returns whether every node is a target of every node, at the place of its number.
  [[nodiscard]] bool complete() const { return width_ == nodes_; }

  [[nodiscard]] std::span<const int> targets(int from) const {
    return {targets_.data() + row(from), width_};
  }

  /// Returns the weights of a node's edges, in the order of targets().
  [[nodiscard]] std::span<const double> weights(int from) const {
    return {weights_.data() + row(from), width_};
  }

  /// Returns the pheromone on an edge, or 0 if it has no trail.
  [[nodiscard]] double pheromone(int from, int to) const {
    const std::size_t slot = find(from, to);
    return slot == none ? 0 : pheromone_[slot];
  }

  /// Sets every trail to `rule(trail)`.
  template <class Rule>
  void update_all(const Rule& rule) {
    for (std::size_t slot = 0; slot < pheromone_.size(); ++slot) set(slot, rule(pheromone_[slot]));
  }

  /// Sets the trails along a walk to `rule(trail)`.
  template <class Rule>
  void update(std::span<const int> walk, const Rule& rule) {
    for_each_edge(walk, [&](int from, int to) {
      if (const std::size_t slot = find(from, to); slot != none) set(slot, rule(pheromone_[slot]));
    });
  }

  /// Gives a trail to each edge of the walk that has none, in place of the older guest.
  template <class Graph>
  void adopt(std::span<const int> walk, Graph& graph) {
    for_each_edge(walk, [&](int from, int to) {
      const std::size_t last = row(from) + width_ - 1;
      std::size_t slot = find(from, to);
      if (slot == none) {
        slot = last - 1;
        targets_[slot] = to;
        heuristics_[slot] = heuristic(graph.step_cost(from, to));
        const auto trails = std::span(pheromone_).subspan(row(from), width_);
        set(slot, *std::min_element(trails.begin(), trails.end()));
      }
      if (!complete() && slot == last - 1) {  // the last place is that of the latest guest
        std::swap(targets_[slot], targets_[last]);
        for (auto* values : {&heuristics_, &pheromone_, &weights_}) {
          std::swap((*values)[slot], (*values)[last]);
        }
      }
    });
  }

  auto fields() { return std::tie(targets_, heuristics_, pheromone_, weights_); }

 private:
  static constexpr std::size_t guests = 2;
  static constexpr std::size_t none = ~std::size_t{0};

  [[nodiscard]] std::size_t row(int from) const { return static_cast<std::size_t>(from) * width_; }

  [[nodiscard]] std::size_t find(int from, int to) const {
    if (complete()) return row(from) + static_cast<std::size_t>(to);
    for (std::size_t slot = row(from); slot < row(from) + width_; ++slot) {
      if (targets_[slot] == to) return slot;
    }
    return none;
  }

  /// The heuristic value is relative to the usual step, so that units do not matter. A free step
  /// counts as a very cheap one.
  [[nodiscard]] double heuristic(double cost) const {
    const double relative = cost / usual_cost_;
    return detail::is_nan(relative)
               ? 0
               : std::pow((std::max)(relative, 1e-3), -settings_.heuristic_exponent);
  }

  void set(std::size_t slot, double trail) {
    const double exponent = settings_.pheromone_exponent;
    pheromone_[slot] = trail;
    if (exponent != 1) trail = exponent == 0.5 ? std::sqrt(trail) : std::pow(trail, exponent);
    weights_[slot] = trail * heuristics_[slot];
  }

  template <class Visit>
  void for_each_edge(std::span<const int> walk, const Visit& visit) const {
    for (std::size_t k = closed_ && walk.size() > 2 ? 0 : 1; k < walk.size(); ++k) {
      const int from = k == 0 ? walk.back() : walk[k - 1];
      visit(from, walk[k]);
      if (symmetric_) visit(walk[k], from);
    }
  }

  template <class Graph>
  void list_targets(Graph& graph, const detail::halt& halted) {
    const auto step_cost = [&](int from, int to) { return graph.step_cost(from, to); };
    std::vector<int> list;
    std::vector<measured_neighbor> steps;
    for (int from = 0; from < graph.nodes(); ++from) {
      list.assign(complete() ? width_ : 0, 0);
      std::iota(list.begin(), list.end(), 0);
      if constexpr (requires { graph.nearest(from, width_, list); }) {
        if (!complete()) graph.nearest(from, width_, list);
      }
      if (list.size() != width_ && halted()) {
        list.resize(width_);
        std::iota(list.begin(), list.end(), from + 1);
        for (int& node : list) node %= graph.nodes();
      } else if (list.size() != width_) {
        detail::scan_nearest(static_cast<int>(nodes_), from, width_, step_cost, steps);
        list.clear();
        for (const measured_neighbor& step : steps) list.push_back(step.node);
      }
      targets_.insert(targets_.end(), list.begin(), list.end());
    }
  }

  pheromone_settings settings_;
  std::size_t nodes_;
  std::size_t width_ = 0;
  bool symmetric_ = false;
  bool closed_ = false;
  double usual_cost_ = 1;
  std::vector<int> targets_;
  std::vector<double> heuristics_;
  std::vector<double> pheromone_;
  std::vector<double> weights_;
};

}  // namespace evolute
