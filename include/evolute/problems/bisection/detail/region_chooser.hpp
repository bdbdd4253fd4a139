#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <evolute/problems/bisection/detail/level.hpp>

namespace evolute::bisection::detail {

/// Where two bisections differ, no edge joins one connected region to another, so the regions add
/// up in cut and in weight. The best balanced choice of them is then a knapsack.
class region_chooser {
 public:
  /// Bit 0 of a label is the first bisection, and bit 1 the second. Flips the chosen regions in the
  /// first. It does nothing where the knapsack would cost much more than a pass over the graph.
  void operator()(const level& graph, side_list& labels, double limit) {
    find_regions(graph, labels);
    double total = 0;
    double ones = 0;
    for (int v = 0; v < graph.size(); ++v) {
      total += graph.weights[at(v)];
      ones += graph.weights[at(v)] * (labels[at(v)] & 1U);
    }
    // Weights count in units of the mean vertex, which is exact if they are all equal.
    const double unit = total / graph.size();
    int lowest = 0;
    int highest = 0;
    for (region& part : regions_) {
      part.units = unit > 0 ? static_cast<int>(std::rint(part.weight / unit)) : 0;
      (part.units < 0 ? lowest : highest) += part.units;
    }
    const auto width = static_cast<std::size_t>(highest - lowest) + 1;
    if (regions_.size() < 2 || regions_.size() * width > 32 * graph.arcs.size()) return;
    fill_table(width, -lowest);
    int best = -lowest;
    for (int sum = 0; sum <= highest - lowest; ++sum) {
      const double side = ones + unit * (sum + lowest);
      if ((std::max)(side, total - side) <= limit &&
          gain_before(regions_.size())[sum] > gain_before(regions_.size())[best])
        best = sum;
    }
    for (std::size_t k = regions_.size(); k-- > 0;) {
      if (gain_before(k + 1)[best] == gain_before(k)[best]) continue;
      best -= regions_[k].units;
      for (std::size_t i = regions_[k].begin; i < regions_[k].end; ++i)
        labels[at(members_[i])] ^= 3U;
    }
  }

 private:
  static constexpr int unreached = -(1 << 30);

  struct region {
    std::size_t begin = 0;
    std::size_t end = 0;
    /// The cut falls by `gain`, and side 1 grows by `weight`, if the region is flipped.
    int gain = 0;
    double weight = 0;
    int units = 0;
  };

  void find_regions(const level& graph, const side_list& labels) {
    // The sides' names do not matter, so the regions are whichever vertices are fewer.
    const auto unequal = [](std::uint8_t label) { return label == 1 || label == 2; };
    const bool wanted = 2 * std::ranges::count_if(labels, unequal) < graph.size();
    seen_.assign(labels.size(), 0);
    members_.clear();
    regions_.clear();
    for (int first = 0; first < graph.size(); ++first) {
      if (unequal(labels[at(first)]) != wanted || seen_[at(first)] != 0) continue;
      region part{.begin = members_.size()};
      members_.push_back(first);
      seen_[at(first)] = 1;
      for (part.end = part.begin; part.end < members_.size(); ++part.end) {
        const int v = members_[part.end];
        part.weight += (labels[at(v)] & 1U) == 0 ? graph.weights[at(v)] : -graph.weights[at(v)];
        for (const auto [to, weight] : graph.arcs_of(v)) {
          if (unequal(labels[at(to)]) != wanted) {
            part.gain += ((labels[at(v)] ^ labels[at(to)]) & 1U) != 0 ? weight : -weight;
          } else if (seen_[at(to)] == 0) {
            seen_[at(to)] = 1;
            members_.push_back(to);
          }
        }
      }
      regions_.push_back(part);
    }
  }

  /// Returns, for each sum of units, the most gain from the regions before `k`.
  int* gain_before(std::size_t k) { return table_.data() + k * width_; }

  void fill_table(std::size_t width, int start) {
    width_ = width;
    table_.resize((regions_.size() + 1) * width);
    std::fill_n(table_.begin(), width, unreached);
    table_[at(start)] = 0;
    for (std::size_t k = 0; k < regions_.size(); ++k) {
      const int* const before = gain_before(k);
      int* const after = gain_before(k + 1);
      std::copy_n(before, width, after);
      const int units = regions_[k].units;
      const int gain = regions_[k].gain;
      const int end = static_cast<int>(width) + (std::min)(0, units);
      for (int sum = (std::max)(0, units); sum < end; ++sum)
        after[sum] = (std::max)(before[sum], before[sum - units] + gain);
    }
  }

  std::vector<std::uint8_t> seen_;
  std::vector<int> members_;
  std::vector<region> regions_;
  std::vector<int> table_;
  std::size_t width_ = 0;
};

}  // namespace evolute::bisection::detail
