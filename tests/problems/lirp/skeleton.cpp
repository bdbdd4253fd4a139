#include <evolute/problems/lirp.hpp>

#include "support/skeleton.hpp"

TEST_CASE("the lirp folder has the common skeleton") {
  namespace folder = evolute::lirp;
  skeleton::check(
      folder::instance(folder::generate({.customers = 8, .sites = 2})),
      [](const auto&... arguments) { folder::write_plan(arguments...); },
      [](const auto& path, const auto& instance) { return folder::read_plan(path, instance); });
}

TEST_CASE("an instance alone is priced by the model that its data asks for") {
  namespace lirp = evolute::lirp;
  lirp::supply_chain chain = lirp::generate({.customers = 4, .sites = 2});
  chain.route_cost = 15;
  const lirp::plan routes{{0, {2, 0}}, {1, {1, 3}}};
  const lirp::instance stocked(chain);
  CHECK(stocked.cost(routes) == lirp::planning_problem(stocked, lirp::haul_model{}).cost(routes));

  // A site whose orders cost nothing holds no stock.
  chain.sites[0].order_cost = chain.sites[0].dispatch_cost = 0;
  const lirp::instance mixed(chain);
  CHECK(mixed.breakdown(routes).total() == Approx(mixed.cost(routes)));

  chain.sites[1].order_cost = chain.sites[1].dispatch_cost = 0;
  const lirp::instance plain(chain);
  CHECK(plain.cost(routes) == lirp::planning_problem(plain, lirp::classic_model{}).cost(routes));
}

TEST_CASE("a class derived from an instance keeps its own cost") {
  struct fewest_routes : evolute::lirp::instance {
    using instance::instance;
    static double cost(const solution_type& routes) { return static_cast<double>(routes.size()); }
  };
  const fewest_routes problem(evolute::lirp::generate({.customers = 2, .sites = 1}));
  CHECK(evolute::evaluate(problem, evolute::lirp::plan{{0, {0, 1}}}).cost == 1);
}
