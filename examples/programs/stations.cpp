// Plans a network of base stations for the users of a file.

#include <evolute/problems/stations.hpp>

#include <nlohmann/json.hpp>

#include "cli/solve.hpp"
#include "stations/front.hpp"

#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <string>

namespace {

namespace ev = evolute;
namespace stations = evolute::stations;
using result_type = ev::result<Eigen::VectorXd>;

struct model_flags {
  stations::instance_settings settings;
  std::string objective = "cost";
  std::string path_loss = "hata";
  std::optional<double> capacity;
  stations::cost231_hata hata;
  stations::log_distance law;

  void declare(cli::command_line& program) {
    stations::link_budget& radio = settings.radio;
    program.option("--objective", objective, "What to optimise", {"cost", "efficiency"});
    program.option("--coverage", settings.coverage, "The share of users to connect, from 0 to 1");
    program.option("--site-cost", settings.site_cost,
                   "The cost of a site that states none, in watts");
    program.option("--max-stations", settings.max_stations,
                   "The most stations; 0 for as many as needed");
    program.option("--capacity", capacity, "The most users at one station");
    program.option("--path-loss", path_loss, "The path-loss model",
                   {"hata", "free-space", "log-distance"});
    program.option("--frequency", hata.megahertz, "MHz (hata, free-space)");
    program.option("--station-height", hata.station_height, "Metres (hata)");
    program.option("--user-height", hata.user_height, "Metres (hata)");
    program.option("--clutter", hata.clutter, "dB: 3 in a city centre, 0 in a suburb (hata)");
    program.option("--loss-at-1km", law.at_1km, "dB (log-distance)");
    program.option("--loss-per-decade", law.per_decade,
                   "dB for ten times the distance (log-distance)");
    program.option("--antenna-gain", radio.antenna_gain, "dB");
    program.option("--amplifier-gain", radio.amplifier_gain, "dB");
    program.option("--cable-loss", radio.cable_loss, "dB");
    program.option("--body-loss", radio.body_loss, "dB");
    program.option("--noise", radio.noise_dbm, "dBm");
    program.option("--threshold", radio.threshold, "The least SINR, in dB");
    program.option("--interference", radio.interference,
                   "The share of other stations' power that interferes");
    program.option("--min-watts", radio.min_watts, "A station's least power");
    program.option("--max-watts", radio.max_watts, "A station's most power");
    program.option("--min-distance", radio.min_km, "Shorter distances count as this, in km");
  }

  stations::instance_settings resolve(const cli::command_line& program) {
    const auto only_if = [&](bool applies, std::initializer_list<const char*> flags) {
      for (const char* flag : flags) {
        ev::require(applies || !program.given(flag), "--path-loss",
                    fmt::format("be a model that uses {}", flag), path_loss);
      }
    };
    only_if(path_loss == "hata", {"--station-height", "--user-height", "--clutter"});
    only_if(path_loss != "log-distance", {"--frequency"});
    only_if(path_loss == "log-distance", {"--loss-at-1km", "--loss-per-decade"});
    if (path_loss == "hata") law = hata;
    if (path_loss == "free-space") law = stations::free_space{hata.megahertz};
    settings.radio.path_loss = law;
    if (path_loss == "hata") {
      settings.radio.check();
      for (const std::string& text :
           hata.warnings(settings.radio.reach_km(settings.radio.max_watts)))
        program.note(text);
    }
    settings.capacity = capacity.value_or(ev::infinity);
    if (objective == "efficiency") settings.objective = stations::objective::efficiency;
    return settings;
  }
};

using algorithm = ev::any_algorithm<stations::instance>;

const cli::algorithms<stations::instance> algorithms{
    {"auto",
     [](const stations::instance& problem) -> algorithm { return stations::automatic(problem); }},
    {"mrga",
     [](const stations::instance& problem) -> algorithm { return stations::mrga(problem); }},
    {"rga", [](const stations::instance& problem) -> algorithm { return stations::rga(problem); }},
    {"de", [](const stations::instance&) -> algorithm { return stations::de(); }},
    {"qpso", [](const stations::instance&) -> algorithm { return stations::qpso(); }}};

double share_connected(const stations::instance& problem, const stations::network& built) {
  return problem.assess(built).connected / problem.total_weight();
}

void describe(const stations::instance& problem, const stations::network& built,
              cli::json& report) {
  const stations::region& area = problem.area();
  const stations::assessment value = problem.assess(built);
  report["users"] = area.users.size();
  report["connected"] = value.connected;
  report["coverage"] = value.connected / problem.total_weight();
  report["coverage_limit"] = stations::coverage_limit(problem);
  report["built"] = built.size();
  report["watts"] = value.active_watts;
  cli::json& list = report["solution"]["stations"] = cli::json::array();
  for (const stations::station& one : built) {
    const auto [east, north] = stations::input_coordinates(area, one.at);
    cli::json entry{{"x", east}, {"y", north}, {"watts", one.watts}};
    if (area.map) entry.update({{"lat", north}, {"lon", east}});
    if (problem.has_sites()) entry["site"] = cli::id(area.sites[one.site].id);
    list.push_back(entry);
  }
}

std::string explain(const stations::instance& problem, const stations::network& built) {
  const auto percent = [](double share) {
    return fmt::format("{}%", std::floor(share * 1e4 + 1e-9) / 100);
  };
  const double wanted = problem.settings().coverage;
  const double limit = stations::coverage_limit(problem);
  if (built.size() > problem.settings().max_stations) {
    return fmt::format("no network of at most {} stations was found",
                       problem.settings().max_stations);
  }
  const std::string found =
      "the best network found connects " + percent(share_connected(problem, built));
  if (limit < wanted) {
    return fmt::format(
        "a coverage of {} cannot be reached: at most {} of the users can connect; {}",
        percent(wanted), percent(limit), found);
  }
  return fmt::format("a coverage of {} was not reached: {}, with {} of at most {} stations",
                     percent(wanted), found, built.size(), problem.settings().max_stations);
}

}  // namespace

int main(int argc, char** argv) {
  cli::command_line program("stations", "Places base stations and sets their powers.",
                            cli::names(algorithms));
  std::string users;
  std::string sites;
  model_flags model;
  program.input(
      "users", users,
      "CSV with x,y (km) or lat,lon, and an optional weight; without it, generated towns");
  program.input("--sites", sites, "Candidate sites in the same form, with optional id and cost");
  ev::io::read_settings reading;
  program.table_options(reading, "id, x, y, lat, lon, position, weight, cost",
                        "Of x,y: km, m, mi, ft, or deg for longitude and latitude");
  model.declare(program);
  front_command front;
  front.declare(program);

  return program.run(argc, argv, [&] {
    ev::require(sites.empty() || !users.empty(), "--sites", "come with a file of users", sites);
    reading.rounding = program.rounding();
    const stations::instance problem(
        users.empty() ? stations::generate({.users = 2000,
                                            .towns = 5,
                                            .side = 45,
                                            .least_town = 5,
                                            .most_town = 14,
                                            .rounding = reading.rounding})
        : sites.empty()
            ? program.take(stations::load(users, reading))
            : program.take(stations::load(users, ev::io::document(sites), reading), {"sites"}),
        model.resolve(program));
    const bool as_front = front.wanted(program);
    const bool geojson = cli::wants_geojson(
        as_front ? front.network_path() : program.flags().output, problem.area().map.has_value());
    const auto format_network = [&](const stations::network& built) {
      return geojson ? stations::format_geojson(problem, built)
                     : stations::format_network(problem, built);
    };
    if (as_front) {
      const auto describe_network = [&](const stations::network& built, cli::json& report) {
        describe(problem, built, report);
      };
      return front.run(program, problem, describe_network, format_network);
    }
    const auto read = [&](const std::string& path) {
      return problem.encode(stations::read_network(path, problem));
    };
    const auto format = [&](const Eigen::VectorXd& x) { return format_network(problem.decode(x)); };
    return cli::solve(
        program, problem, cli::chosen(algorithms, program.flags().algorithm)(problem),
        {.title = fmt::format("Stations for {} users, by {}", problem.area().users.size(),
                              model.objective),
         .describe =
             [&](const result_type& end, cli::json& report) {
               describe(problem, end.found ? problem.decode(end.best) : stations::network{},
                        report);
             },
         .format = format,
         .read = read,
         .draw =
             [&](const Eigen::VectorXd& x, ev::io::svg_canvas& canvas, ev::io::frame area) {
               stations::draw(problem, problem.decode(x), canvas, area);
             },
         .explain =
             [&](const result_type& end) {
               return explain(problem, end.found ? problem.decode(end.best) : stations::network{});
             }});
  });
}
