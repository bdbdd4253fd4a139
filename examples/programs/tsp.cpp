// Finds a short tour through the cities of a TSPLIB or CSV file.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <evolute/problems/tsp.hpp>

#include "cli/mating.hpp"
#include "cli/solve.hpp"

namespace {

namespace ev = evolute;
namespace tsp = evolute::tsp;
using tour_type = tsp::instance::solution_type;

/// Cities without coordinates stand on a circle, in the order of the file.
std::vector<ev::io::point> places(const tsp::instance& cities) {
  std::vector<ev::io::point> points = cities.display_points();
  for (auto city = std::ssize(points); city < cities.size(); ++city) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(city) / cities.size();
    points.push_back({std::sin(angle), std::cos(angle)});
  }
  return points;
}

void draw_tour(const tsp::instance& cities, const tour_type& tour, ev::io::svg_canvas& canvas,
               ev::io::frame area) {
  std::vector<ev::io::point> points = places(cities);
  std::ranges::transform(points, points.begin(), ev::io::plot_scale(points, area, true));
  std::vector<ev::io::point> path{points[tour.back()]};
  for (const int city : tour) path.push_back(points[city]);
  const double size = std::clamp(40 / std::sqrt(cities.size()), 0.3, 3.0);
  canvas.polyline(path, {.stroke = ev::io::series_color(0), .width = 0.2 + size / 2});
  for (const auto& [from, to] : cities.fixed_edges()) {
    canvas.line(points[from], points[to], {.stroke = ev::io::series_color(1), .width = 2});
  }
  for (int city = 0; city < cities.size() && cities.size() <= 5000; ++city) {
    canvas.circle(points[city], size, {.fill = "#222"}, cities.id(city));
    if (cities.size() <= 60) {
      canvas.text({points[city][0] + 4, points[city][1] - 4}, cities.id(city), {.size = 10});
    }
  }
}

ev::any_algorithm<tsp::instance> choose(const cli::command_line& program, const std::string& mating,
                                        const tsp::instance& cities) {
  const std::string& name = program.flags().algorithm;
  if (name == "hungarian") {
    return cli::with_mating<tsp::instance>(mating, tsp::simple_hybrid_mating(cities),
                                           [](auto policy) { return tsp::hungarian(policy); });
  }
  if (program.given("--mating")) {
    ev::require(name == "auto", "--algorithm", "be auto or hungarian to use --mating", name);
    return cli::with_mating<tsp::instance>(
        mating, tsp::simple_hybrid_mating(cities, tsp::edge_distance{}),
        [&](auto policy) { return tsp::automatic(cities, policy); });
  }
  if (name == "aco") return tsp::max_min_colony(tsp::lin_kernighan{.depth = 1});
  return tsp::automatic(cities);
}

}  // namespace

int main(int argc, char** argv) {
  cli::command_line program("tsp", "Finds a short tour through all cities.", {"hungarian", "aco"});
  std::string file;
  std::string mating = "adaptive";
  std::size_t generated = 200;
  program.input("file", file, "TSPLIB, or CSV with x,y or lat,lon; without it, random cities");
  program.option("--mating", mating, "How parents are paired; auto pairs at random without it",
                 cli::mating_names());
  program.option("--cities", generated, "How many cities to generate without a file");

  return program.run(argc, argv, [&] {
    ev::require(generated <= ev::io::max_items, "--cities", "be within the size limit", generated);
    const tsp::instance cities =
        file.empty() ? tsp::generate({.cities = static_cast<int>(generated)}) : tsp::read(file);
    const auto describe = [&](const ev::result<tour_type>& end, cli::json& report) {
      report["cities"] = cities.size();
      cli::json& tour = report["solution"]["tour"];
      for (const int city : end.best) tour.push_back(cli::id(cities.id(city)));
    };
    return cli::solve(
        program, cities, choose(program, mating, cities),
        {.title = "Tour of " + cities.name(),
         .describe = describe,
         .format = [&](const tour_type& tour) { return tsp::format_tour(cities, tour); },
         .read = [&](const std::string& path) { return tsp::read_tour(path, cities); },
         .draw = [&](const tour_type& tour, ev::io::svg_canvas& canvas,
                     ev::io::frame area) { draw_tour(cities, tour, canvas, area); }});
  });
}
