#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/operators/selection.hpp>
#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// The child keeps a stretch of the first parent's genes in place, and has the other jobs with the
/// order and the lines of the second. With one point, the stretch is the beginning.
struct gene_order_crossover {
  static constexpr policy_role role = policy_role::crossover;
  double two_point_rate = 0.5;

  [[nodiscard]] auto bind(const instance& /*data*/) const {
    evolute::detail::require_probability("gene_order_crossover.two_point_rate", two_point_rate);
    return
        [rate = two_point_rate, kept = std::vector<bool>()](
            const schedule& first, const schedule& second, schedule& child, rng& random) mutable {
          std::size_t begin = random.chance(rate) ? random.below(first.size()) : 0;
          std::size_t end = random.below(first.size());
          if (end < begin) std::swap(begin, end);
          kept.assign(first.size(), false);
          for (std::size_t k = begin; k <= end; ++k) kept[detail::at(first[k].job)] = true;
          child = first;
          std::size_t place = 0;
          for (const gene& each : second) {
            if (place == begin) place = end + 1;
            if (!kept[detail::at(each.job)]) child[place++] = each;
          }
        };
  }
};

/// Gives one job a random line.
struct line_mutation {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.1;

  [[nodiscard]] auto bind(const instance& data) const {
    evolute::detail::require_probability("line_mutation.rate", rate);
    return [&data, chance = rate](schedule& genes, rng& random) {
      if (!random.chance(chance)) return;
      gene& chosen = genes[random.below(genes.size())];
      chosen.line = data.random_line(chosen.job, random);
    };
  }
};

/// Exchanges the places of two genes.
struct gene_swap {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.1;

  void check() const { evolute::detail::require_probability("gene_swap.rate", rate); }

  void operator()(schedule& genes, rng& random) const {
    if (genes.size() < 2 || !random.chance(rate)) return;
    const std::size_t one = random.below(genes.size());
    std::swap(genes[one], genes[random.other_than(one, genes.size())]);
  }
};

/// Roulette on `1.1 max f - f`, where f adds the cost of the dearest schedule for each violating
/// job.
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

/// The share of the jobs that two schedules put on different lines.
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
