#pragma once

#include <concepts>
#include <cstdint>
#include <functional>
#include <vector>

#include <evolute/core/score.hpp>

namespace evolute {

/// A variable of a mip_model has bounds and the coefficient `cost` in the objective. The default is
/// a binary variable.
struct mip_variable {
  double cost = 0;
  double lower = 0;
  double upper = 1;
  bool integer = true;
};

/// A term of a mip_row is `coefficient` times the variable with the index `variable`.
struct mip_term {
  int variable = 0;
  double coefficient = 1;
  friend bool operator==(const mip_term&, const mip_term&) = default;
};

/// A row states that `lower <= sum of the terms <= upper`. No variable stands in it twice.
struct mip_row {
  std::vector<mip_term> terms{};
  double lower = -infinity;
  double upper = infinity;
  friend bool operator==(const mip_row&, const mip_row&) = default;
};

/// A mixed-integer linear program, whose cost is minimised.
struct mip_model {
  std::vector<mip_variable> variables{};
  std::vector<mip_row> rows{};

  /// Returns the variable's index. The default is a binary one.
  int add(const mip_variable& variable) {
    variables.push_back(variable);
    return static_cast<int>(variables.size()) - 1;
  }
};

/// A solver stops at the first of these limits that it reaches. The default is no limit.
struct mip_limits {
  double seconds = infinity;
  /// The limit on the nodes of the search tree. Unlike time, it gives the same result in every run.
  std::uint64_t nodes = ~std::uint64_t{0};
  /// Polled during the solve, which stops once it is true.
  std::function<bool()> interrupted{};
};

/// `optimal` and `infeasible` are proofs. `stopped` says that a limit was reached, or that the
/// model is beyond the solver's precision.
enum class mip_status : std::uint8_t { optimal, infeasible, stopped };

/// A solver returns its status, its best solution and the bound that it has proved.
struct mip_result {
  mip_status status = mip_status::stopped;
  /// The best solution found; empty if there is none.
  std::vector<double> values{};
  /// The proved dual bound. It is never the incumbent's cost unless that is optimal, and it is
  /// infinity if the model is infeasible.
  double lower_bound = -infinity;
};

/// A MIP solver is a back end that solves a mip_model. It prints nothing, and may be called from
/// several threads.
template <class Solver>
concept mip_solver =
    std::copy_constructible<Solver> &&
    requires(const Solver& solver, const mip_model& model, const mip_limits& limits) {
      { solver.solve(model, limits) } -> std::same_as<mip_result>;
    };

}  // namespace evolute
