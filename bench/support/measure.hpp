#pragma once

#include <benchmark/benchmark.h>

#include <string>

#include <evolute/operators/policy.hpp>

/// Registers a Google Benchmark that calls `work`.
template <class Work>
void measure(const std::string& name, Work work) {
  benchmark::RegisterBenchmark(name.c_str(), [work](benchmark::State& state) mutable {
    for ([[maybe_unused]] auto step : state) {
      work();
      benchmark::ClobberMemory();
    }
  });
}

/// The same for a policy at work on a copy of `start`; a crossover takes its parents last. The
/// problem and the solutions must outlive the benchmark.
template <class Policy, class Problem, class Solution, class... Parents>
void measure_policy(const std::string& name, const Policy& policy, const Problem& problem,
                    const Solution& start, const Parents&... parents) {
  const evolute::context run;
  measure(name, [&, run, copy = start, random = evolute::rng(),
                 call = evolute::detail::bind_policy(policy, problem, run)]() mutable {
    evolute::detail::call_policy(call, run, parents..., copy = start, random);
  });
}
