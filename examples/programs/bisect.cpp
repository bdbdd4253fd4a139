// Splits a graph into two balanced sides with few edges between them.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include <evolute/problems/bisection.hpp>

#include <nlohmann/json.hpp>

#include "cli/mating.hpp"
#include "cli/solve.hpp"

namespace {

namespace ev = evolute;
namespace bisection = evolute::bisection;

using algorithm = ev::any_algorithm<bisection::instance>;
using mating_name = std::optional<std::string>;

const cli::algorithms<bisection::instance, mating_name> algorithms{
    {"auto",
     [](const bisection::instance& problem, const mating_name& mating) -> algorithm {
       if (!mating) return bisection::automatic(problem);
       return cli::with_mating<bisection::instance>(
           *mating, bisection::simple_hybrid_mating(),
           [&](auto policy) { return bisection::automatic(problem, policy); });
     }},
    {"hungarian", [](const bisection::instance&, const mating_name& mating) -> algorithm {
       return cli::with_mating<bisection::instance>(
           mating.value_or("adaptive"), bisection::simple_hybrid_mating(),
           [](auto policy) { return bisection::hungarian(policy); });
     }}};

const cli::choices<bisection::graph_format> formats{
    {"detect", bisection::graph_format::detect},
    {"metis", bisection::graph_format::metis},
    {"johnson", bisection::graph_format::johnson},
    {"matrix-market", bisection::graph_format::matrix_market},
    {"dimacs", bisection::graph_format::dimacs},
    {"edge-list", bisection::graph_format::edge_list}};

const cli::choices<bisection::repeated_edges> repeat_rules{
    {"detect", bisection::repeated_edges::detect},
    {"sum", bisection::repeated_edges::sum},
    {"largest", bisection::repeated_edges::largest}};

void describe(const bisection::instance& problem, const ev::bit_string& sides, cli::json& report) {
  const bisection::graph& graph = problem.graph();
  report["vertices"] = graph.size();
  report["edges"] = graph.edge_count();
  report["side_0_weight"] = problem.total_weight() - problem.weight(sides);
  report["side_1_weight"] = problem.weight(sides);
  report["side_limit"] = problem.side_limit();
  cli::json& solution = report["solution"];
  for (std::size_t v = 0; v < sides.size(); ++v) solution["side"].push_back(sides[v] ? 1 : 0);
  for (int v = 0; graph.has_ids() && v < graph.size(); ++v) {
    solution["ids"].push_back(cli::id(graph.id(v)));
  }
}

}  // namespace

int main(int argc, char** argv) {
  cli::command_line program("bisect",
                            "Splits a graph into two balanced sides with a small cut. --output "
                            "writes a METIS partition, or by its extension .csv.",
                            cli::names(algorithms));
  std::string file;
  std::string format = "detect";
  std::string mating = "adaptive";
  std::string repeats = "detect";
  bisection::read_settings reading;
  bisection::instance_settings balance;
  program.input("file", file, "The graph; without it, a random geometric one");
  program.option("--format", format, "The file's format", cli::names(formats));
  program.table_options(reading.table, "source, target, weight", "Of the weights");
  program.option("--repeats", repeats, "The weight of an edge that is listed more than once",
                 cli::names(repeat_rules));
  program.option("--imbalance", balance.imbalance, "How much heavier a side may be: 0.03 for 3%");
  program.option("--mating", mating, "How parents are paired; auto pairs at random without it",
                 cli::mating_names());

  return program.run(argc, argv, [&] {
    reading.format = cli::chosen(formats, format);
    reading.repeats = cli::chosen(repeat_rules, repeats);
    const bisection::instance problem(
        file.empty() ? bisection::generate() : program.take(bisection::load(file, reading)),
        balance);
    const bisection::graph& graph = problem.graph();
    return cli::solve(
        program, problem,
        cli::chosen(algorithms, program.flags().algorithm)(
            problem, program.given("--mating") ? mating_name(mating) : std::nullopt),
        {.title = "Cut of " + graph.name(),
         .describe = [&](const ev::result<ev::bit_string>& end,
                         cli::json& report) { describe(problem, end.best, report); },
         .format =
             [&](const ev::bit_string& sides) {
               return program.output_extension() == ".csv"
                          ? bisection::format_partition_table(graph, sides)
                          : bisection::format_partition(sides);
             },
         .read = [&](const std::string& path) { return bisection::read_partition(path, graph); },
         .draw = [&](const ev::bit_string& sides, ev::io::svg_canvas& canvas,
                     ev::io::frame area) { bisection::draw(graph, sides, canvas, area); }});
  });
}
