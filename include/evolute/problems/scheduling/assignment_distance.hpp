#pragma once

#include <algorithm>
#include <vector>

#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// Measures the share of the jobs that two schedules put on different lines.
class assignment_distance {
 public:
  double operator()(const schedule& one, const schedule& other) {
    lines_.resize(one.size());
    for (const auto& [index, line] : one) lines_[detail::at(index)] = line;
    const auto moved = std::ranges::count_if(
        other, [&](const gene& each) { return lines_[detail::at(each.job)] != each.line; });
    return static_cast<double>(moved) / static_cast<double>(one.size());
  }

 private:
  std::vector<int> lines_;
};

}  // namespace evolute::scheduling
