#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <evolute/operators/selection.hpp>
#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// Selects by roulette on `1.1 max f - f`, where f adds the cost of the dearest schedule for each
/// violating job.
struct penalty_roulette {
  static constexpr policy_role role = policy_role::selection;

  static auto bind(const instance& data) {
    double penalty = 1;
    for (int index = 0; index < data.size(); ++index) {
      double dearest = 0;
      for (int line = 0; line < data.lines(); ++line)
        dearest = (std::max)(dearest, std::abs(data.cost(index, line)));
      penalty += dearest;
    }
    return [penalty, wheel = roulette_selection{}.bind(data), penalised = std::vector<score>()](
               std::span<const score> scores, std::span<std::size_t> chosen,
               const cost_order auto& better, rng& random) mutable {
      penalised.clear();
      for (const score& each : scores)
        penalised.push_back({each.cost + penalty * each.violation, 0});
      wheel(penalised, chosen, better, random);
    };
  }
};

}  // namespace evolute::scheduling
