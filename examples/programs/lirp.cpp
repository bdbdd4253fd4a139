// Location, inventory and routing with returns; see docs/problems/lirp.md.

#include <fmt/format.h>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>

#include <evolute/problems/lirp.hpp>

#include <nlohmann/json.hpp>

#include "cli/solve.hpp"

namespace {

namespace lirp = evolute::lirp;

struct lirp_flags {
  std::string file;
  std::string sites;
  std::string distances;
  std::string model;
  lirp::read_settings reading;
  std::optional<double> vehicle_capacity;
  std::optional<double> route_cost;
  std::optional<std::size_t> inventory_seed;
  std::size_t customers = 100;
  std::size_t site_count = 10;
  lirp::inventory_settings inventory;
};

template <class Problem>
cli::algorithms<Problem> algorithms() {
  using algorithm = evolute::any_algorithm<Problem>;
  return {{"auto", [](const Problem& problem) -> algorithm { return lirp::automatic(problem); }},
          {"haco", [](const Problem&) -> algorithm { return lirp::haco(); }},
          {"aco", [](const Problem&) -> algorithm { return lirp::aco(); }}};
}

lirp::supply_chain load(cli::command_line& program, lirp_flags& flags) {
  if (flags.file.empty() && !(flags.sites + flags.distances).empty()) {
    throw std::invalid_argument("--sites and --distances need a file of customers too");
  }
  evolute::require(std::max(flags.customers, flags.site_count) <= 1'000'000,
                   "--customers and --site-count", "be at most 1000000",
                   std::max(flags.customers, flags.site_count));
  lirp::supply_chain data;
  if (flags.file.empty()) {
    data = lirp::generate({.customers = static_cast<int>(flags.customers),
                           .sites = static_cast<int>(flags.site_count),
                           .rounding = program.rounding()});
  } else {
    const evolute::io::document file(flags.file);
    if (!flags.distances.empty()) flags.reading.distances.emplace(flags.distances);
    data = flags.sites.empty()
               ? program.take(lirp::load(file, flags.reading), {"distances"})
               : program.take(lirp::load(file, evolute::io::document(flags.sites), flags.reading),
                              {"sites", "distances"});
  }
  if (!flags.sites.empty() && !flags.vehicle_capacity) {
    program.note("the files give no vehicle capacity; taking 500 (see --vehicle-capacity)");
  }
  data.vehicle_capacity = flags.vehicle_capacity.value_or(data.vehicle_capacity);
  data.route_cost = flags.route_cost.value_or(data.route_cost);
  if (!flags.inventory_seed) return data;
  return lirp::with_inventory(std::move(data), *flags.inventory_seed, program.rounding());
}

template <class Model>
void describe(const lirp::planning_problem<Model>& problem, const lirp::plan& routes,
              cli::json& report) {
  cli::json& list = report["solution"]["routes"] = cli::json::array();
  std::set<int> open;
  for (const lirp::route& tour : routes) {
    cli::json stops = cli::json::array();
    for (const int stop : tour.customers) stops.push_back(cli::id(problem.customer_at(stop).id));
    const lirp::route_account account = problem.account(tour);
    list.push_back({{"site", cli::id(problem.site_at(tour.site).id)},
                    {"customers", std::move(stops)},
                    {"demand", problem.totals(tour).demand},
                    {"orders_per_year", account.orders_per_year},
                    {"order_size", account.order_size}});
    open.insert(tour.site);
  }
  cli::json& sites = report["open_sites"] = cli::json::array();
  for (const int base : open) sites.push_back(cli::id(problem.site_at(base).id));
  const lirp::cost_breakdown costs = problem.breakdown(routes);
  report["costs"] = {{"sites", costs.sites},
                     {"handling", costs.handling},
                     {"transport", costs.transport},
                     {"ordering", costs.ordering},
                     {"holding", costs.holding}};
}

template <class Model>
std::string summary(const lirp::planning_problem<Model>& problem, lirp::plan routes) {
  std::ranges::sort(routes, {}, [](const lirp::route& tour) {
    return std::pair(tour.site, tour.customers.front());
  });
  constexpr std::size_t most = 30;
  std::string text;
  for (std::size_t k = 0; k < std::min(routes.size(), most); ++k) {
    text += fmt::format("site {} (demand {:.6g}", problem.site_at(routes[k].site).id,
                        problem.totals(routes[k]).demand);
    if (const auto account = problem.account(routes[k]); account.orders_per_year > 0) {
      text += fmt::format(", {:.1f} orders a year of {:.0f}", account.orders_per_year,
                          account.order_size);
    }
    text += "):";
    for (const int stop : routes[k].customers) text += " " + problem.customer_at(stop).id;
    text += '\n';
  }
  return routes.size() <= most ? text
                               : text + fmt::format("and {} more routes\n", routes.size() - most);
}

template <class Model>
int solve(const cli::command_line& program, lirp::supply_chain data, const std::string& model_name,
          Model model) {
  using problem_type = lirp::planning_problem<Model>;
  const problem_type problem(lirp::instance(std::move(data)), model);
  const bool geojson =
      program.wants_geojson(problem.data().distances == lirp::distance_rule::great_circle);
  const bool from_cvrplib =
      !program.accounts().empty() && program.accounts()[0].second.format == "CVRPLIB";
  const std::string extension = program.output_extension();
  const bool as_cvrplib =
      extension == ".sol" || (from_cvrplib && extension != ".csv" && problem.site_count() == 1);
  evolute::require(!as_cvrplib || problem.site_count() == 1, "--output",
                   "not be a CVRPLIB solution, which names no sites", program.flags().output);
  const auto format = [&](const lirp::plan& routes) {
    if (geojson) return lirp::format_geojson(problem, routes);
    return as_cvrplib ? lirp::format_cvrplib_solution(problem, routes)
                      : lirp::format_plan(problem, routes);
  };
  return cli::solve(
      program, problem, cli::chosen(algorithms<problem_type>(), program.flags().algorithm)(problem),
      {.title = fmt::format("{}: {} customers, {} sites", problem.data().name,
                            problem.customer_count(), problem.site_count()),
       .describe =
           [&](const auto& result, cli::json& report) {
             report["model"] = model_name;
             describe(problem, result.best, report);
           },
       .summary = [&](const lirp::plan& routes) { return summary(problem, routes); },
       .format = format,
       .read = [&](const std::string& path) { return lirp::read_plan(path, problem); },
       .draw = [&](const lirp::plan& routes, auto& canvas,
                   auto area) { lirp::draw(problem, routes, canvas, area); },
       .explain =
           [](const auto& result) {
             return fmt::format("the best plan exceeds the capacities by a demand of {:.6g}",
                                result.violation);
           },
       .tag = model_name});
}

}  // namespace

int main(int argc, char** argv) {
  cli::command_line program("lirp",
                            "Opens sites, builds routes and sizes orders, with returns. --output "
                            "writes CSV, or by its extension .geojson or .sol.",
                            cli::names(algorithms<lirp::planning_problem<lirp::classic_model>>()));
  lirp_flags flags;
  program.input(
      "file", flags.file,
      "Customers (CSV or Barreto's format), or a network in Prodhon's format or CVRPLIB's");
  program.input("--sites", flags.sites, "Sites, in the format of the customers");
  program.input("--distances", flags.distances,
                "A matrix over sites and customers, labelled with their ids");
  program.flag("--exact-distances", flags.reading.exact_distances,
               "Do not round the distances of a CVRPLIB file");
  program.table_options(flags.reading.table,
                        "id, x, y, lat, lon, position, demand, fixed_cost, capacity, ...",
                        "Of the coordinates or distances; deg makes x,y longitude and latitude");
  program.option("--model", flags.model,
                 "Default: lirp, or clrp for a network without inventory costs",
                 {"lirp", "lirp-trips", "clrp"});
  program.option("--vehicle-capacity", flags.vehicle_capacity,
                 "Demand a route; default: the file's, or 500");
  program.option("--route-cost", flags.route_cost,
                 "Cost of a route under clrp; default: the file's, or 0");
  program.option("--days", flags.inventory.days, "Working days a year");
  program.option("--holding-cost", flags.inventory.holding_cost,
                 "Cost of holding a unit for a year");
  program.option("--return-cost", flags.inventory.return_cost, "Cost of a returned unit");
  program.option("--distance-cost", flags.inventory.distance_cost, "Cost of a unit of travel");
  program.option("--inventory-seed", flags.inventory_seed,
                 "Draw returns, inventory costs and fixed costs at random");
  program.option("--customers", flags.customers,
                 "Customers of the generated network, without a file");
  program.option("--site-count", flags.site_count, "Sites of the generated network");
  return program.run(argc, argv, [&] {
    lirp::supply_chain data = load(program, flags);
    if (flags.model == "clrp" || (flags.model.empty() && !data.has_inventory())) {
      return solve(program, std::move(data), "clrp", lirp::classic_model{});
    }
    if (!data.has_inventory()) {
      throw std::invalid_argument("--model " + flags.model +
                                  " needs returns and inventory costs, which " + flags.file +
                                  " lacks; add those columns, or draw them with --inventory-seed");
    }
    return flags.model == "lirp-trips"
               ? solve(program, std::move(data), "lirp-trips", lirp::trip_model{flags.inventory})
               : solve(program, std::move(data), "lirp", lirp::haul_model{flags.inventory});
  });
}
