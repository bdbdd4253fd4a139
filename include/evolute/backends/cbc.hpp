#pragma once

// The COIN-OR Cbc solver. Link the CMake target evolute::cbc.

#include <CbcEventHandler.hpp>
#include <CbcHeuristic.hpp>
#include <CbcHeuristicDiveCoefficient.hpp>
#include <CbcModel.hpp>
#include <CglGomory.hpp>
#include <CglKnapsackCover.hpp>
#include <CglMixedIntegerRounding2.hpp>
#include <ClpEventHandler.hpp>
#include <CoinError.hpp>
#include <CoinPackedMatrix.hpp>
#include <OsiClpSolverInterface.hpp>
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <numeric>
#include <stdexcept>
#include <thread>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/numerics/detail/verified_mip.hpp>
#include <evolute/numerics/mip.hpp>

namespace evolute {

namespace detail {

/// Cbc looks at its limits only between nodes, and one linear program can take minutes, so the
/// simplex is stopped too. Cbc may take a stopped program for an infeasible one: from then on,
/// nothing that it says of bounds is believed.
class cbc_watch {
 public:
  explicit cbc_watch(const mip_limits& limits) : limits_(&limits) {}

  bool expired() {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
    expired_ = expired_ || spent.count() >= limits_->seconds ||
               (limits_->interrupted && limits_->interrupted());
    return expired_;
  }

  [[nodiscard]] bool has_expired() const { return expired_; }

  double bound = -infinity;  ///< the last one from before the stop

 private:
  const mip_limits* limits_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  bool expired_ = false;
};

class simplex_stopper : public ClpEventHandler {
 public:
  explicit simplex_stopper(cbc_watch& watch) : watch_(&watch) {}
  int event(Event which) override { return which == endOfIteration && watch_->expired() ? 0 : -1; }
  [[nodiscard]] ClpEventHandler* clone() const override { return new simplex_stopper(*this); }

 private:
  cbc_watch* watch_;
};

class tree_stopper : public CbcEventHandler {
 public:
  explicit tree_stopper(cbc_watch& watch) : watch_(&watch) {}

  using CbcEventHandler::event;
  CbcAction event(CbcEvent which) override {
    if (which != node && which != treeStatus) return noAction;
    if (watch_->expired()) return stop;
    // Heuristics run small trees of their own. A bound that Cbc has not set reads as the incumbent.
    const double bound = model_->getBestPossibleObjValue();
    if (model_->parentModel() == nullptr && bound < (std::min)(model_->getObjValue(), 1e49)) {
      watch_->bound = (std::max)(watch_->bound, bound);
    }
    return noAction;
  }

  [[nodiscard]] CbcEventHandler* clone() const override { return new tree_stopper(*this); }

 private:
  cbc_watch* watch_;
};

inline void load_into_clp(const mip_model& model, OsiClpSolverInterface& solver) {
  const auto finite = [&](double value) {
    return std::clamp(value, -solver.getInfinity(), solver.getInfinity());
  };
  const auto columns = static_cast<int>(model.variables.size());
  std::vector<double> coefficients, row_lower, row_upper, costs, lower, upper;
  std::vector<int> indices, lengths;
  std::vector<CoinBigIndex> starts;
  for (const mip_row& row : model.rows) {
    starts.push_back(static_cast<CoinBigIndex>(indices.size()));
    lengths.push_back(static_cast<int>(row.terms.size()));
    for (const auto& [variable, coefficient] : row.terms) {
      indices.push_back(variable);
      coefficients.push_back(coefficient);
    }
    row_lower.push_back(finite(row.lower));
    row_upper.push_back(finite(row.upper));
  }
  starts.push_back(static_cast<CoinBigIndex>(indices.size()));
  for (const mip_variable& variable : model.variables) {
    costs.push_back(variable.cost);
    lower.push_back(finite(variable.lower));
    upper.push_back(finite(variable.upper));
  }
  const CoinPackedMatrix matrix(false, columns, static_cast<int>(lengths.size()), starts.back(),
                                coefficients.data(), indices.data(), starts.data(), lengths.data());
  solver.loadProblem(matrix, lower.data(), upper.data(), costs.data(), row_lower.data(),
                     row_upper.data());
  for (int column = 0; column < columns; ++column) {
    if (model.variables[static_cast<std::size_t>(column)].integer) solver.setInteger(column);
  }
}

/// Returns by how much a solution must beat the incumbent. If all costs are multiples of one step,
/// a node that cannot gain a whole step is pruned. Cbc finds such a step only among small costs,
/// and those of a conditioned model are large.
inline double least_gain(const mip_model& conditioned) {
  // A smaller step is too near the solver's errors, and the last 1% of a step allows for them.
  constexpr std::int64_t least_step = 64;
  constexpr double usable_share = 0.99;
  constexpr double without_step = 1e-6;
  std::int64_t step = 0;
  for (const mip_variable& variable : conditioned.variables) {
    if (variable.cost == 0) continue;
    if (!variable.integer || variable.cost != std::round(variable.cost)) return without_step;
    step = std::gcd(step, static_cast<std::int64_t>(variable.cost));
  }
  return step < least_step ? without_step : usable_share * static_cast<double>(step);
}

inline void equip(CbcModel& tree, const mip_model& conditioned) {
  CglGomory gomory;
  CglKnapsackCover covers;
  CglMixedIntegerRounding2 rounding_cuts;
  tree.addCutGenerator(&gomory, -99, "Gomory");
  tree.addCutGenerator(&covers, -1, "covers");
  tree.addCutGenerator(&rounding_cuts, -99, "rounding");
  CbcRounding rounding(tree);
  CbcHeuristicDiveCoefficient dive(tree);
  tree.addHeuristic(&rounding);
  tree.addHeuristic(&dive);
  tree.setMaximumCutPassesAtRoot(10);
  tree.setNumberStrong(5);
  tree.setNumberBeforeTrust(3);
  tree.setPrintFrequency(20);  // how often it refreshes its bound
  // The model is conditioned: see conditioned_mip for the sizes that these tolerances meet.
  tree.setCutoffIncrement(least_gain(conditioned));
  tree.setIntegerTolerance(1e-9);
}

inline mip_result branch_and_cut(const mip_model& model, const mip_limits& limits,
                                 cbc_watch& watch) {
  if (watch.expired()) return {};
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  load_into_clp(model, solver);
  solver.setHintParam(OsiDoScale, false, OsiHintDo);
  solver.getModelPtr()->scaling(0);
  const simplex_stopper simplex(watch);
  solver.getModelPtr()->passInEventHandler(&simplex);
  solver.resolve();  // unlike initialSolve, it leaves the handler of SIGINT alone
  if (watch.has_expired()) return {};
  if (solver.isProvenPrimalInfeasible())
    return {.status = mip_status::infeasible, .lower_bound = infinity};
  if (!solver.isProvenOptimal()) return {};
  watch.bound = solver.getObjValue();

  CbcModel tree(solver);
  tree.setLogLevel(0);
  tree.solver()->messageHandler()->setLogLevel(0);
  const tree_stopper stopper(watch);
  tree.passInEventHandler(&stopper);
  tree.setMaximumNodes(static_cast<int>((std::min<std::uint64_t>)(limits.nodes, 2'000'000'000)));
  equip(tree, model);
  tree.branchAndBound();

  mip_result result{.lower_bound = watch.bound};
  if (const double* best = tree.bestSolution())
    result.values.assign(best, best + model.variables.size());
  if (watch.has_expired() || tree.status() != 0) return result;
  result.status = result.values.empty() ? mip_status::infeasible : mip_status::optimal;
  result.lower_bound = result.values.empty() ? infinity : tree.getObjValue();
  return result;
}

}  // namespace detail

/// The mip_solver that calls Cbc. The model is scaled first, and each solution is checked against
/// the original. Where the spread of the numbers is beyond Cbc's precision, the status is
/// `stopped`, with whatever bound is safe. COIN-OR has global state, so the solves of a process
/// take turns.
///
/// It prints nothing, and keeps a time limit even within a simplex solve. Bounds and big-M
/// coefficients are tightened, and rows, continuous variables and costs are scaled. A term under
/// 1e-6 of the largest in its row is replaced by its bounds, which relaxes the model. An integer
/// variable that alone costs more than a known solution is fixed, so a huge cost that forbids a
/// choice does no harm. Rows are checked exactly for whole numbers, and otherwise to 1e-6 of a
/// continuous variable's unit.
///
/// - `optimal` is exact if only integer variables have costs and those are whole numbers, and
///   otherwise holds to 1e-6 of the sum of the absolute values of the objective's terms.
/// - `infeasible` says that the scaled and relaxed model has no solution.
/// - `stopped` follows a limit, a big-M that exceeds the rest of its row by a factor of 1e6 and
/// that
///   no bound can shrink, or costs that span more than ten powers of ten.
struct cbc_solver {
  [[nodiscard]] static mip_result solve(const mip_model& model, const mip_limits& limits = {}) {
    detail::check_mip(model);
    static std::mutex turn;
    detail::cbc_watch watch(limits);
    std::unique_lock lock(turn, std::defer_lock);
    while (!lock.try_lock()) {
      if (watch.expired()) return {};
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    try {
      const auto solve_scaled = [&](const mip_model& scaled) {
        return detail::branch_and_cut(scaled, limits, watch);
      };
      return detail::verified_mip(model, solve_scaled).solve();
    } catch (const CoinError& error) {
      throw std::runtime_error("Cbc failed in " + error.methodName() + ": " + error.message());
    }
  }
};

}  // namespace evolute
