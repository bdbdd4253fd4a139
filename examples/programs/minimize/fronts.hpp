#pragma once

#include <evolute/core/any_algorithm.hpp>
#include <evolute/core/box.hpp>
#include <evolute/core/detail/front_keeper.hpp>
#include <evolute/core/run_settings.hpp>

#include <nlohmann/json.hpp>

#include "cli/report.hpp"

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <vector>

namespace minimize {

/// The flags of a problem with several objectives.
struct front_flags {
  std::optional<std::size_t> objectives;
  std::size_t size = 0;

  void declare(cli::command_line& program);
  /// Throws setting_error if a flag is given that does not go with one objective, or with several.
  static void check(const cli::command_line& program, bool several);
};

/// A test function or a user's program with several objectives, so that the algorithms are compiled
/// for one type only.
struct front_problem {
  using solution_type = Eigen::VectorXd;

  evolute::box<> box{1, 0.0, 0.0};
  std::vector<std::string> variable_names{};
  /// For each objective, whether it is maximised.
  std::vector<bool> maximized{};
  std::function<void(const solution_type&, std::span<double>)> values{};
  std::function<double(const solution_type&)> excess = [](const solution_type&) { return 0.0; };
  /// A variable's value as the user writes it, and the point that such values stand for.
  std::function<cli::json(std::size_t, double)> shown = [](std::size_t, double x) { return x; };
  std::function<std::optional<solution_type>(const std::vector<std::string>&)> parsed{};
  /// Whatever else tells this problem from another in a checkpoint.
  std::string identity{};

  [[nodiscard]] const evolute::box<>& bounds() const { return box; }
  [[nodiscard]] std::size_t objective_count() const { return maximized.size(); }
  [[nodiscard]] bool maximizes_objective(std::size_t k) const { return maximized[k]; }
  void objectives(const solution_type& x, std::span<double> out) const { values(x, out); }
  [[nodiscard]] double violation(const solution_type& x) const { return excess(x); }
  void check(const solution_type& x) const { box.check(x); }
  auto fields() { return std::tie(box, maximized, identity); }
};

/// The algorithm of --algorithm and --population, without islands.
evolute::any_algorithm<front_problem> choose_for_front(const std::string& name,
                                                       std::size_t population,
                                                       std::size_t objectives,
                                                       std::size_t batch = 1);

/// The points of the file of --start, which is a front that --output has written.
std::vector<Eigen::VectorXd> read_front(const cli::command_line& program,
                                        const front_problem& problem);

/// What a run has to show. The problem must outlive it.
cli::outcome show_front(const front_problem& problem, const evolute::result<Eigen::VectorXd>& end);

/// Solves a ZDT or DTLZ function, and returns the exit status. 0 dimensions are its usual number.
int solve_test_front(const cli::command_line& program, const std::string& name,
                     std::size_t dimensions, const front_flags& own, std::size_t population);

}  // namespace minimize
