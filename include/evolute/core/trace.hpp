#pragma once

#include <evolute/core/progress.hpp>

#include <vector>

namespace evolute {

/// An observer that keeps the progress at each improvement, and at the end of the run.
struct trace {
  std::vector<progress> points{};

  void operator()(const progress& now) {
    if (points.empty() || now.cost != points.back().cost ||
        now.violation != points.back().violation || now.stopped_by != stop_reason::none) {
      points.push_back(now);
    }
  }
};

}  // namespace evolute
