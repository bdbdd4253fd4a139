// compile_time [REPEATS]: the processor time that `g++ -O2` takes to compile small programs, as a
// multiple of that for a small Eigen program. Each is the least of the repeats.
#include "support/process.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <limits>
#include <stdexcept>
#include <string>
#include <vector>

namespace {

struct program {
  const char* name;
  const char* header;
  const char* statements;
};

constexpr std::array<program, 5> programs{{
    {"Eigen", "Eigen/Dense",
     "std::cout << (Eigen::VectorXd::Ones(10).array() - 2).square().sum();"},
    {"continuous", "evolute/continuous.hpp",
     "using namespace evolute; std::cout << solve(continuous_problem(box(10, -5.0, 5.0),"
     "[](const auto& x) { return (x.array() - 1).square().sum(); }), max_evaluations(999)).cost;"},
    {"two cost functions", "evolute/continuous.hpp",
     "using namespace evolute; std::cout << solve(continuous_problem(box(10, -5.0, 5.0),"
     "[](const auto& x) { return (x.array() - 1).square().sum(); }), max_evaluations(999)).cost"
     "<< solve(continuous_problem(box(10, -5.0, 5.0),"
     "[](const auto& x) { return x[0] * x[1]; }), max_evaluations(999)).cost;"},
    {"discrete", "evolute/discrete.hpp",
     "using namespace evolute; std::cout << solve(discrete_problem(labelings(10, 3),"
     "[](const auto& x) { return x[0] - x[1]; })).cost;"},
    {"front", "evolute/pareto.hpp",
     "using namespace evolute; std::cout << solve(continuous_problem(box(3, 0.0, 1.0), objectives("
     "[](const auto& x) { return x[0]; }, [](const auto& x) { return x[1]; }))).front.size();"},
}};

double seconds_of_children() {
  rusage usage{};
  getrusage(RUSAGE_CHILDREN, &usage);
  return static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
         (1e-6 * static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec));
}

double seconds_to_compile(const program& one, bool linked) {
  const auto include = std::filesystem::path(__FILE__).parent_path() / "../../include";
  const std::string source = fmt::format("#include <{}>\n#include <iostream>\nint main() {{ {} }}",
                                         one.header, one.statements);
  const std::string command = fmt::format(
      "printf %s {} | g++ -std=c++20 -O2 -pthread {} -I{} $(pkg-config --cflags eigen3) -c -o "
      "/dev/null -x c++ -",
      shell_word(source), linked ? "-DEVOLUTE_COMPILED" : "", shell_word(include.string()));
  const double before = seconds_of_children();
  if (!run_command(command, [](const std::string&) {}))
    throw std::runtime_error(std::string(one.name) + " does not compile");
  return seconds_of_children() - before;
}

}  // namespace

int main(int argc, char** argv) {
  constexpr double unknown = std::numeric_limits<double>::infinity();
  std::vector<std::array<double, 2>> least(programs.size(), {unknown, unknown});
  for (int repeats = argc > 1 ? std::stoi(argv[1]) : 3; repeats > 0; --repeats) {
    for (std::size_t k = 0; k < programs.size(); ++k) {
      for (const std::size_t linked : {0U, 1U})
        least[k][linked] = std::min(least[k][linked], seconds_to_compile(programs[k], linked == 1));
    }
  }
  const double unit = std::min(least[0][0], least[0][1]);
  fmt::print("Eigen: {:.2f} s\n| Program | Header-only | evolute::compiled |\n", unit);
  for (std::size_t k = 1; k < programs.size(); ++k)
    fmt::print("| {} | {:.2f} | {:.2f} |\n", programs[k].name, least[k][0] / unit,
               least[k][1] / unit);
}
