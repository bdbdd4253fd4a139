// A network in Prodhon's format or CVRPLIB's, or customers and sites; then a plan; then a matrix.

#include <evolute/problems/lirp/plan_file.hpp>
#include <evolute/problems/lirp/read.hpp>

#include <optional>

#include "fuzz.hpp"

void fuzz(std::string_view bytes) {
  namespace lirp = evolute::lirp;
  lirp::read_settings settings{.table = next_settings(bytes)};
  const evolute::io::document first(next_file(bytes), "first");
  const std::string_view sites = next_file(bytes);
  const std::string_view plan_text = next_file(bytes);
  if (!bytes.empty()) settings.distances.emplace(bytes, "matrix");
  lirp::supply_chain data =
      (sites.empty() ? lirp::load(first, settings)
                     : lirp::load(first, evolute::io::document(sites, "sites"), settings))
          .value;
  std::optional<lirp::planning_problem<lirp::classic_model>> problem;
  try {
    problem.emplace(lirp::instance(std::move(data)));
  } catch (const evolute::setting_error&) {
    return;  // the capacities cannot hold
  }
  lirp::plan routes;
  for (int stop = 0; stop < problem->customer_count(); ++stop) {
    routes.push_back({stop % problem->site_count(), {stop}});
  }
  expect(std::isfinite(problem->cost(routes)));
  const std::string written = lirp::format_plan(*problem, routes);
  expect(accepted([&] { return lirp::parse_plan(written, *problem); }) == routes);
  problem->check(lirp::parse_plan(plan_text, *problem));
}
