#include <evolute/problems/stations.hpp>

#include "support/catch.hpp"
#include "support/data.hpp"

#include <cstddef>
#include <string>
#include <vector>

namespace stations = evolute::stations;

TEST_CASE("users are read in km, metres and degrees") {
  const auto metres = stations::parse("X (m);Y (m);Demand\n1500;250,5;3\n", "u.csv");
  CHECK(metres.users[0].at[1] == Approx(0.2505));
  CHECK(metres.users[0].weight == 3);
  // A degree of longitude at 60 degrees north is half of 111.195 km.
  const auto degrees = stations::parse("lat,lon\n60,179.5\n60,-179.5\n", "u.csv");
  CHECK(degrees.users[1].at[0] - degrees.users[0].at[0] == Approx(55.6).margin(0.01));
  CHECK(stations::input_coordinates(degrees, degrees.users[1].at) == stations::place{-179.5, 60});
}

TEST_CASE("faulty station files are refused with their line") {
  const auto area = stations::parse("x,y\n0,0\n", "u.csv");
  CHECK_THROWS_WITH(stations::parse("x,y,weight\n0,0,1\n1,1,-2\n", "u.csv"),
                    mentions("3") && mentions("weight"));
  CHECK_THROWS_WITH(stations::parse("lat,lon\n0,0\n60,0\n", "u.csv"), mentions("flat map"));
  CHECK_THROWS_WITH(stations::parse_sites("lat,lon\n0,0\n", area), mentions("users are in x,y"));
  CHECK_THROWS_WITH(stations::parse_sites("id,x,y\na,0,0\na,1,1\n", area), mentions("already"));
  const stations::instance problem(area);
  CHECK_THROWS_WITH(stations::parse_network("x,y,watts\n0,0,11\n", problem), mentions("watts"));
  CHECK_THROWS_WITH(stations::parse_network("x,y,watts\n90,0,1\n", problem),
                    mentions("out of reach"));
}

TEST_CASE("a network reads back as it was written") {
  auto area = stations::parse("x,y\n0,0\n5,5\n", "u.csv");
  area.sites = stations::parse_sites("id,x,y\n=A1,0,0\n\"b,<c>\",5,5\n", area);
  const stations::instance problem(area);
  const stations::network built{{{0, 0}, 0.1, 0}, {{5, 5}, 1.0 / 3, 1}};
  const std::string text = stations::format_network(problem, built);
  CHECK_THAT(text, mentions("'=A1"));
  CHECK(problem.encode(stations::parse_network(text, problem)) == problem.encode(built));
}

TEST_CASE("a written network has each station's place, power, reach and users") {
  // The users are 22 km apart, so each station serves the one at its foot.
  const auto area = stations::parse("lat,lon,weight\n0,10,2\n0,10.2,5\n", "u.csv");
  const stations::instance problem(area);
  const stations::network built{{area.users[1].at, 2}, {area.users[0].at, 0.5}};
  const evolute::io::table rows(stations::format_network(problem, built), "network");
  const auto cell = [&](std::size_t row, const char* name) {
    return rows.number(row, rows.column({name}));
  };
  CHECK(std::vector{cell(0, "lon"), cell(0, "lat"), cell(0, "watts"), cell(0, "served"),
                    cell(1, "served")} == std::vector{10.2, 0.0, 2.0, 5.0, 2.0});
  const stations::link_budget& radio = problem.settings().radio;
  CHECK(radio.received_dbm(2, cell(0, "reach_km")) == Approx(radio.noise_dbm + radio.threshold));
  const std::string map = stations::format_geojson(problem, built);
  CHECK_THAT(map, mentions(R"("coordinates":[10.2,0]},"properties":{"watts":2,)") &&
                      mentions(R"("served":5})"));
  CHECK(stations::parse_network(map, problem)[1].watts == 0.5);
}

TEST_CASE("the public radio files read as they are") {
  const auto folder = data_file("radio");
  if (!folder) return;
  const auto melbourne =
      stations::read(*folder / "users-melbcbd-generated.csv", *folder / "site-optus-melbCBD.csv");
  CHECK(melbourne.users.size() == 816);
  CHECK(melbourne.sites.size() == 125);
  CHECK(melbourne.sites[0].id == "10003026");
  const auto hotspots = *folder / "NYC_Wi-Fi_Hotspot_Locations.csv";
  const auto york = stations::read(hotspots, hotspots);
  CHECK(york.users.size() == 1390);
  CHECK(york.map.has_value());
}
