#pragma once

#include <benchmark/benchmark.h>

#include <string>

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
