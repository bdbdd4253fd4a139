#pragma once

#include <evolute/core/detail/index.hpp>

#include <cstddef>
#include <utility>
#include <vector>

namespace evolute::tsp {

/// Counts the number of edges of one tour that the other lacks, whatever their direction.
class edge_distance {
 public:
  double operator()(const std::vector<int>& a, const std::vector<int>& b) {
    if (a.empty()) return 0;
    next_.resize(a.size());
    for (int previous = a.back(); const int city : a)
      next_[evolute::detail::at(std::exchange(previous, city))] = city;
    std::size_t lacking = 0;
    for (int previous = b.back(); const int city : b) {
      lacking += static_cast<std::size_t>(next_[evolute::detail::at(previous)] != city) &
                 static_cast<std::size_t>(next_[evolute::detail::at(city)] != previous);
      previous = city;
    }
    return static_cast<double>(lacking);
  }

 private:
  std::vector<int> next_;
};

}  // namespace evolute::tsp
