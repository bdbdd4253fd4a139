#include <cmath>
#include <string>

#include <evolute/problems/lirp.hpp>

#include "support/catch.hpp"
#include "support/data.hpp"

namespace lirp = evolute::lirp;

namespace {

// The site and two customers form a 3-4-5 triangle.
const std::string two_customers =
    "id,x,y,demand,good_returns,defect_returns\nnear,3,0,10,2,1\n=far,3,4,20,4,0\n";
const std::string one_site =
    "id,x,y,fixed_cost,order_cost,dispatch_cost,supply_cost,inspect_cost,repack_cost,capacity\n"
    "hub,0,0,1000,18,22,8,17,3,\n";

lirp::supply_chain triangle(const std::string& customers = two_customers,
                            const std::string& sites = one_site) {
  return lirp::parse(customers, "customers", sites, "sites");
}

}  // namespace

TEST_CASE("the three models give the costs worked by hand") {
  const lirp::instance data(triangle());
  const lirp::plan out{{0, {0, 1}}};
  const double handling = 300 * (8 * (30 - 6 + 1) + 3 * 6 + (2 + 17) * 7);

  const lirp::planning_problem<lirp::haul_model> haul(data);
  const double stock = std::sqrt(2 * 300 * 2 * 40 * 37);
  CHECK(haul.cost(out) == Approx(1000 + handling + 210 * (10 * 4 + 20 * 5) + stock));
  CHECK(haul.cost({{0, {1, 0}}}) == Approx(1000 + handling + 210 * (20 * 4 + 10 * 3) + stock));
  CHECK(haul.account(out[0]).orders_per_year == Approx(std::sqrt(300 * 2 * 37 / 80.0)));
  CHECK(haul.account(out[0]).order_size == Approx(std::sqrt(300 * 40 * 37)));
  CHECK(haul.breakdown(out).total() == Approx(haul.cost(out)));

  const lirp::planning_problem<lirp::trip_model> trips(data);
  CHECK(trips.cost(out) == Approx(1000 + handling + std::sqrt(2 * 300 * 2 * (40 + 0.7 * 12) * 37)));
  CHECK(trips.breakdown(out).total() == Approx(trips.cost(out)));

  const lirp::planning_problem<lirp::classic_model> classic(data);
  CHECK(classic.cost(out) == 1012);
  CHECK(classic.breakdown({{0, {0}}, {0, {1}}}).total() == 1016);
}

TEST_CASE("capacities that cannot hold are named, and overloads are the violation") {
  auto data = triangle();
  data.vehicle_capacity = 15;
  CHECK_THROWS_WITH(lirp::instance(data),
                    "the demand of customer =far must fit the vehicle capacity of 15, but is 20");
  data.vehicle_capacity = 26;
  data.sites[0].capacity = 25;
  CHECK_THROWS_WITH(lirp::instance(data),
                    "the total site capacity must cover the total demand of 30, but is 25");
  data.sites.push_back(data.sites[0]);
  const lirp::planning_problem<lirp::classic_model> problem{lirp::instance(data)};
  CHECK(problem.violation({{0, {0, 1}}}) == 4 + 5);
  CHECK(problem.violation({{0, {0}}, {1, {1}}}) == 0);
  CHECK_THROWS_WITH(problem.check({{0, {0}}}), mentions("visits to customer =far"));
}

TEST_CASE("Prodhon's and Barreto's formats") {
  const std::string text =
      "2\r\n1\r\n\r\n0 0\r\n\r\n1 1\r\n3 4\r\n\r\n70\r\n140\r\n10\r\n20\r\n500\r\n1000\r\n";
  const lirp::planning_problem<lirp::classic_model> prins{lirp::instance(lirp::parse(text + "0"))};
  CHECK(prins.cost({{0, {0, 1}}}) == 500 + 1000 + 142 + 361 + 500);
  CHECK(lirp::instance(lirp::parse(text + "1")).distance(0, 2) == Approx(std::sqrt(2)));
  CHECK_THROWS_WITH(lirp::parse(text), mentions("ends where the flag"));
  CHECK_THROWS_WITH(lirp::parse(text + "1 7"), mentions("goes on after"));
  CHECK_THROWS_WITH(lirp::parse("40000000\n1\n0 0"), mentions("too short"));
  CHECK_THROWS_WITH(lirp::parse(two_customers), mentions("needs a second file"));

  const auto pair =
      triangle(" 1  34  31  20.0\r\n 2  29  32  15.0\r\n", " 1  25  19  280.0  100.0  0.74\r\n");
  CHECK(pair.customers[1].demand == 15);
  CHECK(pair.sites[0].capacity == 280);
  CHECK(pair.sites[0].fixed_cost == 100);
  CHECK(!pair.has_inventory());
  CHECK(lirp::with_inventory(pair, 3).has_inventory());
  CHECK(triangle("id,x,y,demand\n1,0,0,5\n").customers[0].good_returns == 0);
  CHECK_THROWS_WITH(triangle(two_customers, "x,y\n0,0\n"), mentions("no column 'order_cost'"));
  CHECK_THROWS_WITH(triangle("id,lat,lon,demand\n1,0,0,5\n"), mentions("both have"));
}

TEST_CASE("a CVRPLIB file gives rounded distances, and its depot need not come first") {
  const lirp::instance problem(lirp::parse(
      "NAME : small\nTYPE : CVRP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 10\n"
      "NODE_COORD_SECTION\n1 3 4\n2 0 0\n3 1 1\nDEMAND_SECTION\n1 7\n2 0\n3 5\n"
      "DEPOT_SECTION\n2\n-1\nEOF\n"));
  REQUIRE(problem.customer_count() == 2);
  CHECK(problem.cost({{0, {0}}, {0, {1}}}) == 2 * 5 + 2 * 1);
  CHECK(problem.cost({{0, {0, 1}}}) == 5 + 4 + 1);
  CHECK(problem.violation({{0, {0, 1}}}) == 7 + 5 - 10);
}

TEST_CASE("plans are written, read back and drawn") {
  const lirp::planning_problem<lirp::haul_model> problem{lirp::instance(triangle())};
  const lirp::plan routes{{0, {1}}, {0, {0}}};
  const std::string text = lirp::format_plan(problem, routes);
  CHECK_THAT(text, mentions(",'=far,"));
  CHECK(lirp::parse_plan(text, problem) == routes);
  CHECK_THROWS_WITH(lirp::parse_plan("route,site,customer\n1,hub,near\n", problem),
                    mentions("no route serves"));
  CHECK_THROWS_WITH(lirp::parse_plan("route,site,customer\n1,hut,near\n", problem),
                    "input:2: the instance has no site 'hut'");
  evolute::io::svg_canvas canvas(100, 100);
  lirp::draw(problem, routes, canvas, {0, 0, 100, 100});
  CHECK_THAT(canvas.finish(), mentions("<title>=far</title>"));
}

TEST_CASE("every public network has its listed size") {
  const auto folder = data_file("lrp");
  if (!folder) return;
  const evolute::io::table listed(evolute::io::read_file(*folder / "best_known.csv"), "list");
  for (std::size_t row = 0; row < listed.rows(); ++row) {
    const std::string_view file = listed.text(row, 1);
    const std::size_t plus = file.find('+');
    const auto data = plus == std::string_view::npos ? lirp::read(*folder / file)
                                                     : lirp::read(*folder / file.substr(0, plus),
                                                                  *folder / file.substr(plus + 1));
    CHECK(static_cast<double>(data.customers.size()) == listed.number(row, 2));
    CHECK(static_cast<double>(data.sites.size()) == listed.number(row, 3));
  }
}

TEST_CASE("a capacity under another name is not passed over") {
  CHECK_THROWS_WITH(
      lirp::parse("x,y,demand\n0,0,1\n", "c", "x,y,fixed_cost,capacidad\n1,1,5,9\n", "s"),
      mentions("s:1: 'capacidad' may be the sites' capacity"));
  CHECK(lirp::parse("x,y,demand\n0,0,1\n", "c", "x,y,daily_capacity\n1,1,9\n", "s")
            .sites[0]
            .capacity == 9);
}

TEST_CASE("a plan is written as a table, as a CVRPLIB solution and as GeoJSON") {
  // One route has the order quantities of the worked example above.
  const lirp::instance stocked(triangle());
  const evolute::io::table rows(lirp::format_plan(stocked, {{0, {1, 0}}}), "plan");
  REQUIRE(rows.rows() == 2);
  CHECK(rows.text(1, rows.column({"customer"})) == "near");
  CHECK(rows.number(1, rows.column({"orders_per_year"})) == Approx(std::sqrt(300 * 2 * 37 / 80.0)));
  CHECK(rows.number(1, rows.column({"order_size"})) == Approx(std::sqrt(300 * 40 * 37)));

  lirp::supply_chain data{.customers = {{"a", {3, 0}, 1}, {"b\"", {3, 4}, 2}, {"c", {0, 1}, 4}},
                          .sites = {{.id = "hub"}}};
  const lirp::plan routes{{0, {1, 0}}, {0, {2}}};
  const lirp::instance plane(data);
  const std::string solution = lirp::format_cvrplib_solution(plane, routes);
  CHECK(solution == "Route #1: 2 1\nRoute #2: 3\nCost 14\n");
  CHECK(lirp::parse_plan(solution, plane) == routes);
  CHECK_THROWS_WITH(lirp::format_geojson(plane, routes), mentions("lat,lon"));

  data.distances = lirp::distance_rule::great_circle;
  data.sites.push_back({.id = "spare"});
  const lirp::instance globe(data);
  const std::string map = lirp::format_geojson(globe, routes);
  CHECK_THAT(map, mentions(R"("coordinates":[[0,0],[3,4],[3,0],[0,0]])"));
  // Two degrees of a great circle are 222.39 km.
  CHECK_THAT(map, mentions(R"("route":2,"site":"hub","demand":4,"length":222.3)"));
  CHECK_THAT(map, mentions(R"("kind":"closed site","site":"spare")"));
  CHECK(lirp::parse_plan(map, globe) == routes);
  CHECK_THROWS_WITH(lirp::format_cvrplib_solution(globe, routes), mentions("be 1"));
}
