// time_limits [WORD...]: how far each algorithm overruns a time limit of one second, beyond its
// longest call of the problem. Only the rows that contain all the words are run. It fails if one
// overruns by more than a tenth of a second.
#include <evolute/evolute.hpp>

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <span>
#include <string>
#include <thread>
#include <utility>
#include <vector>

namespace time_limits {

namespace ev = evolute;
using namespace std::chrono_literals;
using steady = std::chrono::steady_clock;
using seconds = std::chrono::duration<double>;

constexpr seconds limit = 1s;
constexpr seconds allowed_overrun = 100ms;

/// What the problem's calls cost: nothing at first, and `each` from the time `from` on.
struct load {
  const char* name;
  seconds from = 1h;
  seconds each = 0s;
  /// The time is spent in the repair, and not in the objective.
  bool in_repair = false;
};
constexpr load cheap{"cheap"};
constexpr load costly{"costly", 0s, 30ms};
constexpr load turning{"turning costly", 900ms, 150ms};
constexpr load costly_repair{"costly repair", 0s, 30ms, true};

/// The run that is being timed.
struct stopwatch {
  load current = cheap;
  steady::time_point started{};

  void spend(bool repairing, double points = 1) const {
    if (current.each == 0s || current.in_repair != repairing) return;
    if (steady::now() - started >= current.from) std::this_thread::sleep_for(current.each * points);
  }
};

struct ripples {
  const stopwatch* watch = nullptr;
  double centre = 0.3;

  double operator()(const auto& x) const {
    if (watch != nullptr) watch->spend(false);
    double sum = 0;
    double before = 0;
    for (decltype(x.size()) i = 0; i < x.size(); ++i) {
      const double gap = x[i] - centre;
      sum += gap * gap + static_cast<double>(i % 7) * std::abs(gap - before);
      before = gap;
    }
    return sum;
  }
};

template <class Stated>
struct with_repair : Stated {
  with_repair(Stated stated, const stopwatch& given) : Stated(std::move(stated)), watch(&given) {}
  void repair(typename Stated::solution_type& x, ev::rng& random) const {
    watch->spend(true);
    Stated::repair(x, random);
  }
  const stopwatch* watch;
};

template <class Problem>
using algorithms = std::vector<std::pair<std::string, ev::any_algorithm<Problem>>>;

struct table {
  std::vector<std::string> words;
  stopwatch watch{};
  seconds worst = 0s;

  template <class Problem>
  void run(const std::string& name, const Problem& problem, const algorithms<Problem>& all,
           std::initializer_list<load> loads) {
    for (const load& each : loads) {
      for (const auto& [method, algorithm] : all) {
        const std::string row = fmt::format("{:<30}{:<16}{:<26}", name, each.name, method);
        const auto is_in_row = [&](const std::string& word) { return row.find(word) != row.npos; };
        if (!std::ranges::all_of(words, is_in_row)) continue;
        watch = {each, steady::now()};
        const auto result = ev::solve(problem, algorithm, ev::time_limit(limit));
        const seconds overrun =
            std::max<seconds>(steady::now() - watch.started - limit - each.each, 0s);
        worst = std::max(worst, overrun);
        fmt::print("{}{:>10} evaluations {:7.3f} s{}\n", row, result.evaluations, overrun.count(),
                   overrun > allowed_overrun ? "  too late" : "");
        std::fflush(stdout);
      }
    }
  }
};

template <class Problem>
algorithms<Problem> on_a_box(const Problem& problem) {
  algorithms<Problem> all{{"portfolio", ev::portfolio{}},
                          {"cma_es", ev::cma_es()},
                          {"surrogate_cma_es", ev::surrogate_cma_es()},
                          {"lshade", ev::lshade()},
                          {"differential_evolution", ev::differential_evolution()},
                          {"particle_swarm", ev::particle_swarm()},
                          {"quantum_swarm", ev::quantum_swarm()},
                          {"bee_colony", ev::bee_colony()},
                          {"real_genetic_algorithm", ev::real_genetic_algorithm()},
                          {"noise_tolerant", ev::noise_tolerant()},
                          {"islands", ev::islands({.count = 8}, ev::portfolio{}, ev::lshade())}};
  if (problem.bounds().size() <= 1000) all.emplace_back("trust_region", ev::trust_region());
  if (problem.bounds().size() <= 1000 || !ev::itemized_problem<Problem>)
    all.emplace_back("sqp", ev::sqp());
  return all;
}

void boxes(table& rows) {
  const ripples cost{&rows.watch};
  const auto over = [&](const ev::box<>& bounds) { return ev::continuous_problem(bounds, cost); };
  const auto ten = over(ev::box(10, -5.0, 5.0));
  rows.run("box of 10", ten, on_a_box(ten), {cheap, costly, turning});
  for (const int size : {200, 1000, 10'000}) {
    const auto problem = over(ev::box(size, -5.0, 5.0));
    rows.run(fmt::format("box of {}", size), problem, on_a_box(problem), {cheap});
  }
  const auto whole = over(ev::box(8, 0.0, 99.0).with_integers({0, 1, 2, 3, 4, 5, 6, 7}));
  rows.run("integer box", whole, {{"portfolio", ev::portfolio{}}}, {cheap});
  constexpr std::size_t crowd = 50'000;
  rows.run("population of 50000", over(ev::box(100, -5.0, 5.0)),
           {{"cma_es", ev::cma_es({.population = crowd})},
            {"lshade", ev::lshade({.population = crowd})},
            {"particle_swarm", ev::particle_swarm({.particles = crowd})},
            {"quantum_swarm", ev::quantum_swarm({.particles = crowd})},
            {"bee_colony", ev::bee_colony({.sources = crowd})},
            {"real_genetic_algorithm", ev::real_genetic_algorithm({.population = crowd})}},
           {cheap});

  const auto limited = ev::continuous_problem(ev::box(1000, -5.0, 5.0), cost,
                                              ev::at_most(ripples{.centre = 2}, 900));
  rows.run("constrained box of 1000", limited, {{"portfolio", ev::portfolio{}}, {"sqp", ev::sqp()}},
           {cheap});
  const with_repair repaired(ten, rows.watch);
  rows.run("box of 10", repaired,
           {{"portfolio", ev::portfolio{}},
            {"lshade", ev::lshade()},
            {"real_genetic_algorithm", ev::real_genetic_algorithm()}},
           {costly_repair});
  const auto columns = [&](const auto& points, std::span<double> costs) {
    rows.watch.spend(false, static_cast<double>(costs.size()));
    for (Eigen::Index i = 0; i < points.cols(); ++i) costs[i] = ripples{}(points.col(i));
  };
  const auto batched = ev::continuous_problem(ten.bounds(), ev::batch_objective{columns});
  rows.run("batch objective", batched, {{"portfolio", ev::portfolio{}}, {"lshade", ev::lshade()}},
           {cheap, costly});
}

template <class Problem>
algorithms<Problem> local_searches(const Problem& /*problem*/) {
  return {{"memetic_annealing", ev::memetic_annealing()},
          {"memetic_annealing, 64", ev::memetic_annealing({.chains = 64})},
          {"descent", ev::descent()},
          {"simulated_annealing", ev::simulated_annealing()},
          {"late_acceptance", ev::late_acceptance()},
          {"tabu_local_search", ev::tabu_local_search()},
          {"iterated_local_search", ev::iterated_local_search()},
          {"noise_tolerant", ev::noise_tolerant(ev::memetic_annealing())},
          {"islands", ev::islands({.count = 8}, ev::memetic_annealing())}};
}

/// Ants walk the items of a permutation in their order.
struct item_graph {
  int items = 0;

  [[nodiscard]] int nodes() const { return items; }
  static double step_cost(int from, int to) { return 1 + std::abs(from - to); }
  static void decode(std::span<const int> walk, ev::permutation& x) {
    x.assign(walk.begin(), walk.end());
  }
  static void encode(const ev::permutation& x, std::vector<int>& walk) { walk = x; }
};

void discrete_spaces(table& rows) {
  const ripples cost{&rows.watch};
  for (const int size : {50, 20'000}) {
    const ev::discrete_problem orders(ev::permutations(size), cost);
    auto all = local_searches(orders);
    all.emplace_back("genetic_algorithm",
                     ev::genetic_algorithm(ev::order_crossover{}, ev::inversion_mutation{}));
    all.emplace_back("genetic with descent",
                     ev::genetic_algorithm(ev::order_crossover{}, ev::descent()));
    all.emplace_back("ant_colony", ev::ant_colony({}, item_graph{size}));
    rows.run(fmt::format("permutations of {}", size), orders, all, {cheap});
    if (size == 50) rows.run("permutations of 50", orders, all, {costly, turning});
  }
  for (const int labels : {1, 2}) {
    const ev::discrete_problem roster(ev::labelings(40'000, labels), cost);
    rows.run(fmt::format("labelings of 40000 by {}", labels), roster, local_searches(roster),
             {cheap});
  }
}

void fronts(table& rows) {
  const auto three =
      ev::objectives(ripples{&rows.watch}, ripples{.centre = 1}, ripples{.centre = -1});
  for (const int size : {10, 10'000}) {
    const ev::continuous_problem problem(ev::box(size, -5.0, 5.0), three);
    const algorithms<std::remove_const_t<decltype(problem)>> all{
        {"pareto_search", ev::pareto_search()},
        {"nsga2", ev::nsga2()},
        {"nsga3", ev::nsga3()},
        {"moead", ev::moead()}};
    rows.run(fmt::format("front, box of {}", size), problem, all, {cheap});
    if (size > 10) continue;
    rows.run("front, box of 10", problem, all, {costly, turning});
    rows.run("front, population of 2000", problem,
             {{"pareto_search", ev::pareto_search({.population = 2000})},
              {"nsga2", ev::nsga2({.population = 2000})},
              {"nsga3", ev::nsga3({.population = 2000})},
              {"moead", ev::moead({.population = 2000})}},
             {cheap});
  }
  for (const int size : {50, 20'000}) {
    rows.run(fmt::format("front, subsets of {}", size),
             ev::discrete_problem(ev::subsets(size), three),
             {{"pareto_search", ev::pareto_search()}}, {cheap, turning});
  }
  // Every solution is on this front, so the result is as large as it can be.
  const auto total = [](double sign) {
    return [sign](const auto& x) { return sign * std::accumulate(x.begin(), x.end(), 0); };
  };
  rows.run("front, labelings of 2000000",
           ev::discrete_problem(ev::labelings(2'000'000, 5), ev::objectives(total(1), total(-1))),
           {{"pareto_search", ev::pareto_search()}}, {cheap});
}

}  // namespace time_limits

int main(int argc, char** argv) {
  time_limits::table rows{{argv + 1, argv + argc}};
  time_limits::boxes(rows);
  time_limits::discrete_spaces(rows);
  time_limits::fronts(rows);
  fmt::print("The worst overrun is {:.3f} s.\n", rows.worst.count());
  return rows.worst > time_limits::allowed_overrun ? 1 : 0;
}
