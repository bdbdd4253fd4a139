// Finds a short tour or path through the cities of a TSPLIB file, a table or a distance matrix.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include <evolute/io/line_chart.hpp>
#include <evolute/problems/tsp.hpp>

#include "cli/mating.hpp"
#include "cli/solve.hpp"

namespace {

namespace ev = evolute;
namespace tsp = evolute::tsp;
using tour_type = tsp::instance::solution_type;
using algorithm = ev::any_algorithm<tsp::instance>;
using mating_name = std::optional<std::string>;

const cli::algorithms<tsp::instance, mating_name> algorithms{
    {"auto",
     [](const tsp::instance& cities, const mating_name& mating) -> algorithm {
       if (!mating) return tsp::automatic(cities);
       return cli::with_mating<tsp::instance>(
           *mating, tsp::simple_hybrid_mating(cities, tsp::edge_distance{}),
           [&](auto policy) { return tsp::automatic(cities, policy); });
     }},
    {"hungarian",
     [](const tsp::instance& cities, const mating_name& mating) -> algorithm {
       return cli::with_mating<tsp::instance>(mating.value_or("adaptive"),
                                              tsp::simple_hybrid_mating(cities),
                                              [](auto policy) { return tsp::hungarian(policy); });
     }},
    {"aco", [](const tsp::instance&, const mating_name& mating) -> algorithm {
       ev::require(!mating, "--algorithm", "be auto or hungarian to use --mating", "aco");
       return tsp::max_min_colony(tsp::lin_kernighan{.depth = 1});
     }}};

const cli::choices<tsp::city_format> formats{{"detect", tsp::city_format::detect},
                                             {"tsplib", tsp::city_format::tsplib},
                                             {"points", tsp::city_format::points},
                                             {"matrix", tsp::city_format::matrix}};

/// A short route is listed with its distances, and a long one by its names alone.
[[gnu::cold]] std::string summary(const tsp::itinerary& route, const tour_type& stops) {
  constexpr std::size_t most_rows = 40;
  constexpr std::size_t most_names = 1000;
  constexpr std::size_t line_width = 90;
  const auto column = [](const std::string& text) {
    return std::string(text.size() < 11 ? 11 - text.size() : 1, ' ') + text;
  };
  const std::vector<tsp::route_row> rows = tsp::route_rows(route, stops);
  std::string text =
      rows.size() <= most_rows ? "\n" + column("leg") + column("total") + "  stop\n" : "\ntour:";
  for (std::size_t k = 0; k < rows.size() && k < most_names; ++k) {
    const std::string name = route.cities().id(rows[k].city);
    if (rows.size() <= most_rows) {
      text += column(ev::io::rounded_text(rows[k].leg)) +
              column(ev::io::rounded_text(rows[k].total)) + "  " + name + "\n";
    } else {
      text += (k > 0 ? "," : "") +
              std::string(text.size() - text.rfind('\n') > line_width ? "\n  " : " ") + name;
    }
  }
  return rows.size() <= most_rows
             ? text
             : text + (rows.size() > most_names ? ", ... (all are in --output)\n" : "\n");
}

}  // namespace

int main(int argc, char** argv) {
  cli::command_line program("tsp",
                            "Finds a short tour or path through all cities. --output writes a "
                            "TSPLIB tour, or by its extension .csv or .geojson.",
                            cli::names(algorithms));
  std::string file;
  std::string format = "detect";
  std::string mating = "adaptive";
  std::string first;
  std::string last;
  std::size_t generated = 200;
  tsp::read_settings reading;
  tsp::route_ends ends;
  program.input(
      "file", file,
      "TSPLIB, a table with x,y or lat,lon, or a distance matrix; without it, random cities");
  program.option("--format", format, "The file's format", cli::names(formats));
  program.table_options(reading.table, "id, x, y, z, lat, lon, position, from, to, distance",
                        "Of the coordinates or distances; deg makes x,y longitude and latitude");
  program.flag("--open", ends.open, "No leg back to the first stop");
  program.option("--first", first, "The id of the first stop");
  program.option("--last", last, "The id of the last stop");
  program.option("--mating", mating, "How parents are paired; auto pairs at random without it",
                 cli::mating_names());
  program.option("--cities", generated, "How many cities to generate without a file");

  return program.run(argc, argv, [&] {
    ev::require(generated <= ev::io::max_items, "--cities", "be within the size limit", generated);
    reading.format = cli::chosen(formats, format);
    tsp::instance given = file.empty() ? tsp::generate({.cities = static_cast<int>(generated)})
                                       : program.take(tsp::load(file, reading));
    if (program.given("--first")) ends.first = tsp::city_named(given, first, "--first");
    if (program.given("--last")) ends.last = tsp::city_named(given, last, "--last");
    const tsp::itinerary route(std::move(given), ends);
    const tsp::instance& cities = route.cities();
    if (ends.open != route.ends().open)
      program.note("the route ends where it starts, so it is closed");
    if (route.ends().last && !ends.open)
      program.note("the route returns from --last to its first stop; --open leaves that leg out");
    const bool geojson = program.wants_geojson(cities.geographic());
    const auto describe = [&](const ev::result<tour_type>& end, cli::json& report) {
      cli::set(report, "cities", std::int64_t{cities.size()});
      if (route.ends().open) cli::set(report, "open", true);
      if (!cities.unit().empty()) cli::set(report, "unit", cities.unit());
      std::vector<std::string> ids;
      for (const int city : end.found ? route.stops(end.best) : tour_type{})
        ids.push_back(cities.id(city));
      cli::set_solution(report, "tour", ids);
    };
    const auto write = [&](const tour_type& tour) {
      if (geojson) return tsp::format_geojson(route, route.stops(tour));
      if (program.output_extension() == ".csv") return tsp::format_route(route, route.stops(tour));
      return tsp::format_tour(route, route.stops(tour));
    };
    return cli::solve(
        program, route.problem(),
        cli::chosen(algorithms, program.flags().algorithm)(
            route.problem(), program.given("--mating") ? mating_name(mating) : std::nullopt),
        {.title = (route.ends().open ? "Path through " : "Tour of ") + cities.name(),
         .describe = describe,
         .summary = [&](const tour_type& tour) { return summary(route, route.stops(tour)); },
         .format = write,
         .read = [&](const std::string& path) { return route.tour(tsp::read_route(path, cities)); },
         .draw = [&](const tour_type& tour, ev::io::svg_canvas& canvas,
                     ev::io::frame area) { tsp::draw(route, route.stops(tour), canvas, area); }});
  });
}
