// A program written against release 1.1, which must build and pass unchanged with every later one.
// It resumes the checkpoints in library/. With the argument `write`, that release made them.
#include <evolute/evolute.hpp>
#include <evolute/io/checkpoint.hpp>
#include <evolute/problems/forecast.hpp>
#include <evolute/problems/scheduling.hpp>

#include "support/files.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace released_1_1 {

namespace ev = evolute;

/// What a run showed when it was saved, by name.
using summary = std::map<std::string, double>;

void expect(bool holds, const std::string& what) {
  if (!holds) throw std::runtime_error(what);
}

bool close(double a, double b) { return a == b || std::abs(a - b) <= 1e-9 * std::abs(b); }

/// A number that depends on every item of a solution and on its place.
template <class Solution>
double digest(const Solution& x) {
  double sum = 0;
  for (decltype(x.size()) i = 0; i < x.size(); ++i) {
    sum += std::sqrt(static_cast<double>(i) + 2) * static_cast<double>(x[i]);
  }
  return sum;
}

/// When a run is saved.
struct moment {
  std::uint64_t evaluations = 0;
  std::uint64_t budget = 0;
  /// With this number of rounds of ask and tell after that, it is saved with candidates waiting.
  int rounds = -1;
};

template <class Problem, class Search>
summary summarize(const Problem& problem, Search& run, bool waiting) {
  if (waiting) run.ask();
  const auto end = run.result();
  const auto mark = [&](const auto& x) {
    if constexpr (requires { static_cast<double>(x[0]); }) {
      return digest(x);
    } else {
      return ev::evaluate(problem, x).cost;
    }
  };
  summary seen{{"generations", static_cast<double>(end.generations)},
               {"evaluations", static_cast<double>(end.evaluations)},
               {"cost", end.cost},
               {"violation", end.violation},
               {"best", mark(end.best)}};
  for (const auto& point : end.front)
    seen["front"] += mark(point.solution) + digest(point.objectives);
  if constexpr (requires { run.state().members().begin()->solution; }) {
    for (const auto& member : run.state().members()) seen["members"] += mark(member.solution);
  }
  if (waiting) {
    for (const auto& candidate : run.ask()) seen["waiting"] += mark(candidate);
  }
  return seen;
}

struct archive {
  std::filesystem::path folder;
  bool writing = false;
  int passed = 0;
  int failed = 0;

  template <class Problem, class Algorithm>
  void run(const std::string& name, const Problem& problem, const Algorithm& algorithm, moment at,
           bool noisy = false) {
    attempt(name, [&] {
      const std::filesystem::path path = folder / (name + ".checkpoint");
      ev::search search(problem, algorithm, ev::max_evaluations(at.budget),
                        {.seed = 3, .front_size = ev::multi_objective_problem<Problem> ? 10U : 0U});
      if (writing) {
        advance(problem, search, at);
      } else {
        ev::restore(search, file_bytes(path));
      }
      summary seen = summarize(problem, search, at.rounds >= 0);
      if (noisy) seen.erase("members");  // CMA-ES does not save a generation that it has scored.
      compare(name, seen);
      if (writing) std::ofstream(path, std::ios::binary) << ev::snapshot(search);
      const ev::progress before = search.progress();
      while (!search.done()) search.step();
      const auto end = search.result();
      expect(end.evaluations > before.evaluations, "the run does not go on");
      expect(end.evaluations <= at.budget, "the run exceeds its budget");
      if (noisy) return;
      expect(close(ev::evaluate(problem, end.best).cost, end.cost), "the best has another cost");
      expect(!ev::cost_order_of(problem)(ev::score{before.cost, before.violation},
                                         ev::score{end.cost, end.violation}),
             "the run got worse");
    });
  }

  template <class Problem, class Search>
  static void advance([[maybe_unused]] const Problem& problem, Search& search, moment at) {
    while (!search.done() && search.progress().evaluations < at.evaluations) search.step();
    if constexpr (!ev::multi_objective_problem<Problem>) {
      for (int round = 0; round < at.rounds; ++round) {
        std::vector<ev::score> scores;
        for (const auto& candidate : search.ask())
          scores.push_back(ev::evaluate(problem, candidate));
        search.tell(scores);
      }
    }
  }

  /// A later release may show more than was noted.
  void compare(const std::string& name, summary seen) const {
    std::fstream notes(folder / (name + ".txt"), writing ? std::ios::out : std::ios::in);
    if (writing) {
      for (const auto& [what, value] : seen)
        notes << what << ' ' << std::setprecision(17) << value << '\n';
      return;
    }
    std::string what;
    for (double value = 0; notes >> what >> value;)
      expect(close(seen[what], value), what + " differs");
    expect(!what.empty() && notes.eof(), "the notes cannot be read");
  }

  template <class Check>
  void attempt(const std::string& name, const Check& check) {
    try {
      check();
      ++passed;
    } catch (const std::exception& error) {
      std::cout << name << ": " << error.what() << '\n';
      ++failed;
    }
  }
};

/// Each item adds an amount that depends on its place and value, and on the item before it.
struct chained_sum {
  int salt = 0;

  [[nodiscard]] int link(std::size_t place, int before, int item) const {
    return ((static_cast<int>(place) + salt + 3) * (item + 2) * 7 + before * (item + 5) * 11) % 31;
  }
  template <class Solution>
  int operator()(const Solution& x) const {
    int sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i) sum += link(i, i > 0 ? x[i - 1] : 0, x[i]);
    return sum;
  }
};

struct label_changes {
  static double change(std::vector<int> x, ev::relabel_move move) {
    const int before = chained_sum{}(x);
    x[move.item] = move.to;
    return chained_sum{}(x)-before;
  }
};

void rotate_three(std::vector<int>& x, ev::rng& random) {
  const std::size_t first = random.below(x.size() - 2);
  std::swap(x[first], x[first + 1]);
  std::swap(x[first + 1], x[first + 2]);
}

struct own_moves {
  using solution_type = std::vector<int>;
  static double cost(const solution_type& x) { return chained_sum{}(x); }
  static solution_type random_solution(ev::rng& random) {
    return ev::labelings(12, 4).sample(random);
  }
  static auto neighborhoods() {
    return ev::edits{[](solution_type& x, ev::rng& random) {
      x[random.below(x.size())] = random.below(4);
      rotate_three(x, random);
    }};
  }
};

void discrete_default(archive& files) {
  const ev::memetic_annealing usual;
  const ev::memetic_annealing three({.chains = 3});
  const ev::discrete_problem orders(ev::permutations(10), chained_sum{});
  files.run("memetic_first", orders, usual, {1, 600});
  files.run("memetic_early", orders, usual, {200, 2000});
  files.run("memetic_on_trial", orders, usual, {200, 2000, 7});
  files.run("memetic_chains", orders, three, {500, 3000});
  files.run("memetic_chains_on_trial", orders, three, {500, 3000, 5});
  files.run("memetic_in_any", orders, ev::any_algorithm<std::decay_t<decltype(orders)>>(usual),
            {200, 2000});
  files.run("memetic_in_islands", orders, ev::islands({.count = 2}, usual), {200, 1000});
  const auto packing =
      ev::discrete_problem(ev::subsets(20), chained_sum{}, ev::at_most(chained_sum{4}, 270));
  files.run("memetic_constrained", packing.maximized(), usual, {500, 3000});
  files.run("memetic_population", packing, ev::memetic_annealing({.chains = 1}), {7000, 30'000});
  files.run("memetic_refining", packing, ev::memetic_annealing({.chains = 1}), {24'000, 30'000});
  files.run("memetic_fixed_subsets", ev::discrete_problem(ev::subsets(20, 7), chained_sum{}), usual,
            {200, 2000});
  const ev::discrete_problem labels(ev::labelings(12, 4), chained_sum{});
  files.run("memetic_labelings", labels, usual, {200, 2000});
  files.run("memetic_changes", labels.with_changes(label_changes{}), usual, {200, 2000});
  files.run("memetic_own_moves", own_moves{}, usual, {200, 2000});
  files.run("noise_discrete", labels, ev::noise_tolerant(usual), {200, 1000}, true);
}

void local_searches(archive& files) {
  const ev::discrete_problem labels(ev::labelings(12, 4), chained_sum{});
  files.run("descent", labels, ev::descent(), {1, 1000, 7});
  files.run("annealing", labels, ev::simulated_annealing(), {200, 2000});
  files.run("annealing_on_trial", labels, ev::simulated_annealing(), {200, 2000, 7});
  files.run("annealing_by_hand", labels,
            ev::simulated_annealing({.first_temperature = 9, .last_temperature = 1}), {200, 2000});
  files.run("late_acceptance", labels, ev::late_acceptance({.history = 10}), {200, 2000, 7});
  files.run("tabu", labels, ev::tabu_local_search(), {200, 2000, 7});
  files.run("iterated", labels, ev::iterated_local_search(), {200, 2000, 7});
  const auto ruin = [](std::vector<int>& x, ev::rng& random) { return random.below(x.size()); };
  const auto recreate = [](std::vector<int>& x, std::size_t item, ev::rng& random) {
    x[item] = random.below(4);
  };
  files.run("large_neighborhood", labels,
            ev::large_neighborhood_search({}, ev::rebuilds(ruin, recreate)), {200, 2000});
}

struct wavy_bowl {
  double centre = 1.25;
  double operator()(const Eigen::VectorXd& x) const {
    return (x.array() - centre).square().sum() + std::sin(5 * x[0]);
  }
};

void boxes(archive& files) {
  const ev::box<> plain(3, -4.0, 4.0);
  const ev::continuous_problem bowl(plain, wavy_bowl{});
  files.run("trust_region", bowl, ev::trust_region(), {15, 60, 0});
  files.run("lbfgs", bowl, ev::sqp(), {15, 60, 0});
  files.run("surrogate_cma_es", bowl, ev::surrogate_cma_es(), {40, 100, 0});
  files.run("noise_box", bowl, ev::noise_tolerant(), {150, 400, 0}, true);
  for (const unsigned spent : {1U, 8U, 25U, 90U, 500U, 1100U}) {
    files.run("portfolio_costly_" + std::to_string(spent), bowl,
              ev::portfolio{.expected_evaluations = 1500}, {spent, spent + 60, 0});
  }
  for (const unsigned spent : {100U, 800U, 1500U, 2500U}) {
    files.run("portfolio_" + std::to_string(spent), bowl, ev::portfolio{}, {spent, 3500, 0});
  }
  const auto in = [](const ev::box<>& bounds) {
    return ev::continuous_problem(bounds, wavy_bowl{});
  };
  files.run("portfolio_integers", in(plain.with_integers({0, 1, 2})), ev::portfolio{},
            {60, 150, 0});
  files.run("portfolio_styles",
            in(ev::box({0.1, 0.0, 0.0}, {10.0, 3.0, 1.0})
                   .with_log_scale({0})
                   .with_step(1, 0.5)
                   .with_categories(2, {3, 1, 2})),
            ev::portfolio{}, {40, 120, 0});
  files.run("portfolio_unbounded", in(ev::around({3, 4}, 2)), ev::portfolio{}, {20, 100, 0});
  const ev::continuous_problem limited(plain, wavy_bowl{}, ev::at_most(wavy_bowl{-1}, 4));
  files.run("sqp", limited, ev::sqp(), {15, 60, 0});
  files.run("portfolio_constrained", limited, ev::portfolio{}, {30, 200, 0});
}

void fronts(archive& files) {
  const ev::continuous_problem bowls(ev::box(3, -4.0, 4.0),
                                     ev::objectives(wavy_bowl{}, wavy_bowl{-1}));
  files.run("pareto_box", bowls, ev::pareto_search(), {100, 300, 0});
  files.run("nsga2", bowls, ev::nsga2({.population = 8}), {40, 100, 0});
  files.run("nsga3", bowls, ev::nsga3({.population = 8}), {40, 100, 0});
  files.run("moead", bowls, ev::moead({.population = 8}), {40, 100, 0});
  const ev::discrete_problem choices(ev::subsets(20),
                                     ev::objectives(chained_sum{}, ev::maximized(chained_sum{9})),
                                     ev::at_most(chained_sum{4}, 330));
  files.run("pareto_discrete", choices, ev::pareto_search(), {100, 300, 0});
  files.run("pareto_between_generations", choices,
            ev::pareto_search({.population = 8, .offspring = 6}), {50, 150});
}

void ready_made(archive& files) {
  const auto jobs = ev::scheduling::generate({.jobs = 6, .lines = 2, .share_b = 0.3});
  files.run("vallada_ruiz", jobs, ev::scheduling::vallada_ruiz(), {84, 100, 0});
  files.attempt("forecast_horizon", [&] {
    namespace forecast = ev::forecast;
    const forecast::series data = forecast::generate({.points = 120, .period = 12});
    const std::filesystem::path path = files.folder / "forecast_horizon.model";
    if (files.writing) {
      const forecast::instance problem(data.values, {.window = 2, .rules = 2});
      const auto best =
          ev::solve(problem, forecast::automatic(problem), ev::max_generations(20)).best;
      std::ofstream(path) << forecast::format_model(
          forecast::for_horizon(problem.decode(best), data, {4}));
    }
    expect(file_bytes(path).starts_with("evolute-forecast-model 2\n"), "the format differs");
    const forecast::model model = forecast::read_model(path);
    files.compare("forecast_horizon", {{"horizon", static_cast<double>(model.horizon())},
                                       {"one_step", digest(model.one_step(data.values, 117))},
                                       {"extension", digest(model.extend(data.values, 4))}});
  });
}

}  // namespace released_1_1

int main(int argc, char** argv) {
  released_1_1::archive files{.folder = EVOLUTE_SOURCE_DIR "/tests/release/1_1/library",
                              .writing = argc > 1 && std::string(argv[1]) == "write"};
  released_1_1::discrete_default(files);
  released_1_1::local_searches(files);
  released_1_1::boxes(files);
  released_1_1::fronts(files);
  released_1_1::ready_made(files);
  std::cout << files.passed << " passed, " << files.failed << " failed\n";
  return files.failed == 0 ? 0 : 1;
}
