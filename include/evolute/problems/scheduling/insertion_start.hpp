#pragma once

#include <evolute/operators/policy.hpp>
#include <evolute/problems/scheduling/detail/line_sequences.hpp>

namespace evolute::scheduling {

/// Builds a schedule by multiple insertion: it takes the jobs in a random order, and puts each at
/// its best position on any line.
struct insertion_start {
  static constexpr policy_role role = policy_role::initializer;

  static auto bind(const instance& data) {
    return [lines = detail::line_sequences(data)](schedule& genes, rng& random,
                                                  const context& run) mutable {
      genes = lines.data().random_solution(random);
      evolute::shuffle(genes, random);
      lines.load({});
      for (const auto& [index, line] : genes) {
        const auto best =
            run.interrupted()
                ? detail::line_sequences::insertion{.line = line,
                                                    .position = lines.jobs(line).size()}
                : lines.best(index);
        lines.insert(index, best.line, best.position);
      }
      lines.store(genes);
    };
  }
};

}  // namespace evolute::scheduling
