// Splits a graph into two balanced sides with few edges between them.

#include <cstddef>
#include <map>
#include <string>
#include <vector>

#include <evolute/problems/bisection.hpp>

#include "bisect/picture.hpp"
#include "cli/mating.hpp"
#include "cli/solve.hpp"

namespace {

namespace ev = evolute;
namespace bisection = evolute::bisection;

bisection::graph_format format_named(const std::string& name) {
  using enum bisection::graph_format;
  const std::map<std::string, bisection::graph_format> formats{
      {"detect", detect},   {"metis", metis},
      {"johnson", johnson}, {"matrix-market", matrix_market},
      {"dimacs", dimacs},   {"edge-list", edge_list}};
  return formats.at(name);
}

void describe(const bisection::instance& problem, const ev::bit_string& sides, cli::json& report) {
  const bisection::graph& network = problem.network();
  report["vertices"] = network.size();
  report["edges"] = network.edge_count();
  report["side_0_weight"] = problem.total_weight() - problem.weight(sides);
  report["side_1_weight"] = problem.weight(sides);
  report["side_limit"] = problem.side_limit();
  cli::json& solution = report["solution"];
  for (std::size_t v = 0; v < sides.size(); ++v) solution["side"].push_back(sides[v] ? 1 : 0);
  for (int v = 0; network.has_ids() && v < network.size(); ++v) {
    solution["ids"].push_back(cli::id(network.id(v)));
  }
}

ev::any_algorithm<bisection::instance> choose(const cli::command_line& program,
                                              const std::string& mating) {
  const auto mated = [&](auto preset) {
    return cli::with_mating<bisection::instance>(mating, bisection::simple_hybrid_mating(), preset);
  };
  if (program.flags().algorithm == "hungarian") {
    return mated([](auto policy) { return bisection::hungarian(policy); });
  }
  if (!program.given("--mating")) return bisection::automatic();
  return mated([](auto policy) { return bisection::automatic(policy); });
}

}  // namespace

int main(int argc, char** argv) {
  cli::command_line program("bisect", "Splits a graph into two balanced sides with a small cut.",
                            {"hungarian"});
  std::string file;
  std::string format = "detect";
  std::string mating = "adaptive";
  bisection::instance_settings balance;
  program.input("file", file, "The graph; without it, a random geometric one");
  program.option("--format", format, "The file's format",
                 {"detect", "metis", "johnson", "matrix-market", "dimacs", "edge-list"});
  program.option("--imbalance", balance.imbalance, "How much heavier a side may be: 0.03 for 3%");
  program.option("--mating", mating, "How parents are paired; auto pairs at random without it",
                 cli::mating_names());

  return program.run(argc, argv, [&] {
    const bisection::instance problem(
        file.empty() ? bisection::generate() : bisection::read(file, format_named(format)),
        balance);
    const bisection::graph& network = problem.network();
    return cli::solve(
        program, problem, choose(program, mating),
        {.title = "Cut of " + network.name(),
         .describe = [&](const ev::result<ev::bit_string>& end,
                         cli::json& report) { describe(problem, end.best, report); },
         .format = bisection::format_partition,
         .read = [&](const std::string& path) { return bisection::read_partition(path, network); },
         .draw = [&](const ev::bit_string& sides, ev::io::svg_canvas& canvas,
                     ev::io::frame area) { draw_bisection(network, sides, canvas, area); }});
  });
}
