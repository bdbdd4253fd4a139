#include <filesystem>
#include <string>
#include <vector>

#include <evolute/problems/tsp/generate.hpp>
#include <evolute/problems/tsp/read.hpp>
#include <evolute/problems/tsp/route_file.hpp>
#include <evolute/problems/tsp/tour_file.hpp>

#include "support/catch.hpp"
#include "support/data.hpp"

namespace tsp = evolute::tsp;

namespace {

std::string tsplib_text(const std::string& type, int size, const std::string& body) {
  return "NAME: t\nTYPE: TSP\nDIMENSION: " + std::to_string(size) + "\nEDGE_WEIGHT_TYPE: " + type +
         "\n" + body;
}

const std::string square_section = "NODE_COORD_SECTION\n1 0 0\n2 0 1\n3 1 1\n4 1 0\n";

}  // namespace

TEST_CASE("each TSPLIB weight type gives its worked distance") {
  const auto [type, from, to, expected] =
      GENERATE(table<std::string, std::string, std::string, double>({
          {"EUC_2D", "0 0", "1.5 2", 3},  // 2.5 rounds up
          {"EUC_3D", "0 0 0", "2 3 6", 7},
          {"CEIL_2D", "0 0", "3 4.1", 6},
          {"ATT", "0 0", "30 40", 16},
          {"MAN_2D", "0 0", "1.2 -2.3", 4},
          {"MAN_3D", "0 0 0", "1 2 3", 6},
          {"MAX_2D", "0 0", "1.2 -2.5", 3},
          {"MAX_3D", "0 0 0", "1 2 -9", 9},
          {"GEO", "-0.30 0", "0.30 0", 112},  // one degree, across the equator
          {"GEO", "0 0", "0.90 0", 167},      // 90 minutes
          {"XRAY1", "350 0 0", "10 5 5", 2000},
          {"XRAY2", "0 0 0", "10 30 5", 2000},
      }));
  const auto cities =
      tsp::parse(tsplib_text(type, 2, "NODE_COORD_SECTION\n1 " + from + "\n2 " + to));
  CAPTURE(type);
  CHECK(cities.distance(0, 1) == expected);
  CHECK(cities.distance(1, 0) == expected);
  CHECK(cities.distance(1, 1) == 0);
}

TEST_CASE("each TSPLIB layout gives the same matrix") {
  const auto [format, weights] = GENERATE(table<std::string, std::string>({
      {"FULL_MATRIX", "9 12 13 14 12 9 23 24 13 23 9 34 14 24 34\n9"},
      {"UPPER_ROW", "12 13 14 23 24\n34"},
      {"LOWER_COL", "12 13 14 23 24 34"},
      {"LOWER_ROW", "12 13 23 14 24 34"},
      {"UPPER_COL", "12 13 23 14 24 34"},
      {"UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"},
      {"LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"},
      {"LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"},
      {"UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"},
  }));
  const auto cities = tsp::parse(tsplib_text(
      "EXPLICIT", 4, "EDGE_WEIGHT_FORMAT: " + format + "\nEDGE_WEIGHT_SECTION\n" + weights));
  CHECK(cities.symmetric());
  for (int a = 0; a < 4; ++a) {
    for (int b = a + 1; b < 4; ++b) CHECK(cities.distance(b, a) == 10 * (a + 1) + b + 1);
  }
}

TEST_CASE("TSPLIB as other programs write it") {
  const auto cities = tsp::parse(
      "name : a b\r\nCOMMENT : time: 12:30\r\nwrapped comment\r\nDimension 3\r\n"
      "EDGE_WEIGHT_TYPE:euc_2d\r\nNODE_COORD_SECTION :\r\n0003\t3 4\r\n\r\n1 0 0\r\n2 3e0 0.0");
  CHECK(cities.name() == "a b");
  CHECK(cities.cost({0, 1, 2}) == 12);
  CHECK(tsp::parse(tsplib_text("EUC_2D", 2, "NODE_COORD_SECTION\n0 0 0\n1 3 4\n")).id(0) == "0");
}

TEST_CASE("damaged TSPLIB files are refused") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {tsplib_text("EUC_2D", 3, square_section), "input:9: a keyword should stand here"},
      {tsplib_text("EUC_2D", 5, square_section + "     \nEOF\n"), "ends after 4 cities"},
      {tsplib_text("EUC_2D", 2'000'000'000, square_section), "DIMENSION must be a whole number"},
      {tsplib_text("EUC_2D", 40'000'000, square_section), "too short"},
      {tsplib_text("EXPLICIT", 90'000, "EDGE_WEIGHT_FORMAT: UPPER_ROW\nEDGE_WEIGHT_SECTION\n1"),
       "too short"},
      {tsplib_text("EUC_2D", 2, "NODE_COORD_SECTION\n1 0 0\n1 3 4\n"), "listed twice"},
      {tsplib_text("EUC_2D", 2, "NODE_COORD_SECTION\n1 0 0\n2 3,5 4\n"), "x must be a number"},
      {tsplib_text("EUC_2D", 2, "NODE_COORD_SECTION\n1 0 0 7\n2 3 4 7\n"), "unexpected '7'"},
      {tsplib_text("SPECIAL", 4, square_section), "EDGE_WEIGHT_TYPE must be"},
      {tsplib_text("EUC_2D", 4, ""), "no NODE_COORD_SECTION"},
      {"TYPE: CVRP\nDIMENSION: 4\n", "TYPE must be TSP or ATSP"},
      {tsplib_text("EUC_2D", 4, square_section + "FIXED_EDGES_SECTION\n1 2 2 3 3 1\n-1"),
       "close a cycle"},
      {tsplib_text("EUC_2D", 4, square_section + "FIXED_EDGES_SECTION\n1 2 1 3 1 4\n-1"),
       "one way in"},
  }));
  CHECK_THROWS_WITH(tsp::parse(text), mentions(message));
}

TEST_CASE("missing fixed edges are the violation") {
  const auto square = tsp::parse(
      tsplib_text("EUC_2D", 4, "FIXED_EDGES_SECTION\n1 3\n3 1\n2 4\n-1\n" + square_section));
  CHECK(square.violation({0, 1, 2, 3}) == 2);
  CHECK(square.violation({2, 1, 3, 0}) == 0);
  const tsp::instance one_way(3, {0, 1, 2, 3, 0, 4, 5, 6, 0}, {.fixed_edges = {{0, 1}}});
  CHECK(!one_way.symmetric());
  CHECK(one_way.cost({0, 1, 2}) == 10);
  CHECK(one_way.violation({1, 2, 0}) == 0);
  CHECK(one_way.violation({1, 0, 2}) == 1);
}

TEST_CASE("tables of points") {
  CHECK(tsp::parse("x,y\n0,0\n1,1\n").distance(0, 1) == Approx(1.41421356));
  CHECK(tsp::parse("x,y,z\n0,0,0\n2,3,6\n").distance(0, 1) == 7);
  const auto capitals = tsp::parse("city;lat;lon\nParis;48,8566;2,3522\nLondon;51,5074;-0,1278\n");
  CHECK(capitals.id(1) == "London");
  CHECK(capitals.distance(0, 1) == Approx(343.56).margin(0.05));
}

TEST_CASE("tours are written, read back and checked") {
  const auto cities = tsp::generate({.cities = 4, .clusters = 2});
  const std::vector tour{2, 0, 3, 1};
  CHECK(tsp::parse_tour(tsp::format_tour(cities, tour), cities) == tour);
  CHECK(tsp::parse_tour("2 0 3 1 2", cities) == tour);
  CHECK_THROWS_WITH(tsp::parse_tour("1 2 2 4", cities), mentions("city 2 twice"));
  CHECK_THROWS_WITH(tsp::parse_tour("1 2 3", cities), mentions("has 3 cities"));
  CHECK_THROWS_WITH(tsp::parse_tour("0 1 2 4", cities), mentions("both city 0 and city 4"));
  CHECK_THROWS_WITH(cities.check({0, 1, 1, 2}), mentions("differ"));
}

TEST_CASE("every TSPLIB file reads, and each published tour has its published length") {
  const auto folder = data_file("tsplib");
  if (!folder) return;
  const evolute::io::table optima(evolute::io::read_file(*folder / "optima.csv"), "optima");
  int tours = 0;
  for (std::size_t row = 0; row < optima.rows(); ++row) {
    const std::string name(optima.text(row, 0));
    CAPTURE(name);
    const auto cities = tsp::read(*folder / (name + (name == "br17" ? ".atsp" : ".tsp")));
    CHECK(cities.symmetric() == (name != "br17"));
    if (const auto tour = *folder / (name + ".opt.tour"); std::filesystem::exists(tour)) {
      CHECK(cities.cost(tsp::read_tour(tour, cities)) ==
            optima.number(row, optima.column({"optimum"})));
      ++tours;
    }
  }
  CHECK(tours >= 11);
}

TEST_CASE("a tour is written as TSPLIB specifies, and a route with its legs") {
  const tsp::instance cities({{0, 0, 0}, {3, 0, 0}, {3, 4, 0}}, tsp::weight_kind::euclidean,
                             {.name = "two\nlines", .ids = {"a", "b,c", "=d"}});
  const std::vector tour{1, 2, 0};
  CHECK(tsp::format_tour(cities, tour) ==
        "NAME : two lines.tour\nCOMMENT : Length 12\nTYPE : TOUR\nDIMENSION : 3\nTOUR_SECTION\n"
        "2\n3\n1\n-1\nEOF\n");
  const std::string rows =
      "stop,name,x,y,leg,total\n1,\"b,c\",3,0,0,0\n2,'=d,3,4,4,4\n3,a,0,0,5,9\n";
  const tsp::itinerary open(cities, {.open = true});
  CHECK(tsp::format_route(open, tour) == rows);
  CHECK_THAT(tsp::format_tour(open, tour), mentions("Open path of length 9\n"));
  const std::string closed = tsp::format_route(tsp::itinerary(cities), tour);
  CHECK(closed == rows + "4,\"b,c\",3,0,3,12\n");
  CHECK(tsp::parse_route(closed, cities) == tour);
  CHECK_THROWS_WITH(tsp::format_geojson(open, tour), mentions("lat,lon"));
}

TEST_CASE("a route in degrees is written as GeoJSON, longitude first") {
  const auto cities = tsp::parse("name,lat,lon\n\"a\"\"\",0,10\nb,0,11\nc,0,13\n");
  const std::vector tour{2, 0, 1};
  const std::string text = tsp::format_geojson(tsp::itinerary(cities), tour);
  CHECK_THAT(text, mentions(R"("LineString","coordinates":[[13,0],[10,0],[11,0],[13,0]])"));
  // A degree of a great circle is 111.195 km.
  CHECK_THAT(text, mentions(R"([10,0]},"properties":{"stop":2,"name":"a\"","leg_km":333.58)"));
  CHECK(tsp::parse_route(text, cities) == tour);
}
