// bench/run linear_assignment: our solver on uniform random matrices, and SciPy's
// linear_sum_assignment on the same ones if the Python in $PYTHON, or /usr/bin/python3, has it.

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdlib>
#include <string>
#include <vector>

#include <evolute/core/random.hpp>
#include <evolute/io/atomic_file.hpp>
#include <evolute/numerics/linear_assignment.hpp>

#include "support/process.hpp"

namespace {

/// Many of them, so that the branch predictor cannot learn one by heart.
std::vector<Eigen::MatrixXd> random_matrices(Eigen::Index size) {
  evolute::rng random;
  std::vector<Eigen::MatrixXd> matrices(size < 100 ? 200 : 4);
  for (Eigen::MatrixXd& matrix : matrices) {
    matrix = Eigen::MatrixXd::NullaryExpr(size, size, [&] { return random.uniform(); });
  }
  return matrices;
}

void evolute_assignment(benchmark::State& state) {
  const auto matrices = random_matrices(state.range(0));
  std::size_t next = 0;
  for ([[maybe_unused]] auto step : state) {
    benchmark::DoNotOptimize(evolute::linear_assignment(matrices[next++ % matrices.size()]).total);
  }
}

constexpr const char* scipy_script = R"(
import sys, time, numpy
from scipy.optimize import linear_sum_assignment as solve
size = int(sys.argv[2])
matrices = list(numpy.fromfile(sys.argv[1]).reshape(-1, size, size))
total = sum(m[solve(m)].sum() for m in matrices)
start = time.perf_counter()
for m in matrices * 10:
    solve(m)
print((time.perf_counter() - start) / len(matrices) / 10)
print(total)
)";

void scipy_assignment(benchmark::State& state) {
  std::string bytes;
  double total = 0;
  for (const Eigen::MatrixXd& matrix : random_matrices(state.range(0))) {
    bytes.append(reinterpret_cast<const char*>(matrix.data()), matrix.size() * sizeof(double));
    total += evolute::linear_assignment(matrix).total;
  }
  const scratch_folder folder;
  evolute::io::write_atomically(folder / "matrices", bytes);
  const char* const python = std::getenv("PYTHON");
  std::vector<double> printed;
  run_command(shell_word(python != nullptr ? python : "/usr/bin/python3") + " -c " +
                  shell_word(scipy_script) + " " + shell_word(folder / "matrices") + " " +
                  std::to_string(state.range(0)),
              [&](const std::string& line) { printed.push_back(std::stod(line)); });
  if (printed.size() != 2 || std::abs(printed[1] - total) > 1e-9 * total) {
    state.SkipWithError(printed.size() != 2 ? "SciPy is not installed" : "the optima differ");
    return;
  }
  for ([[maybe_unused]] auto step : state) state.SetIterationTime(printed[0]);
}

BENCHMARK(evolute_assignment)->Arg(50)->Arg(1000)->Unit(benchmark::kMicrosecond);
BENCHMARK(scipy_assignment)
    ->Arg(50)
    ->Arg(1000)
    ->Unit(benchmark::kMicrosecond)
    ->UseManualTime()
    ->Iterations(1);

}  // namespace

BENCHMARK_MAIN();
