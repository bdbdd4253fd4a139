#include <evolute/problems/forecast.hpp>

#include "support/catch.hpp"
#include "support/data.hpp"
#include "support/files.hpp"

#include <cmath>
#include <string>
#include <vector>

namespace forecast = evolute::forecast;

namespace {

// Files of format 1, as it was first released. They must load for ever: never rewrite them.
const std::string fuzzy_fixture = R"(evolute-forecast-model 1
model auto
window 10 2 1 1
sign kept
inputs 2
  plain 1 1 0 0 -5 5 0 1
  compressed 1 2 3 3 -1 1 0 2
linear 3
  0.5 0.25 3
network fuzzy 1 2 wavelet min linear
parameters 8
  1 2 0 1
  1 0.5 -1 0
start 4
  1 2 0 1
checksum 11373139716103224471
)";

const std::string arima_fixture = R"(evolute-forecast-model 1
model arima
arima 1 0
autoregression 1
  0.5
moving-average 1
  -0.25
start 2
  0.5 0.25
checksum 9340501074043611483
)";

const std::string perceptron_fixture = R"(evolute-forecast-model 1
model bp
window 10 2 0 0
sign free
inputs 1
  plain 1 1 0 0 -50 50 0 2
linear 0
network perceptron 1 1
parameters 4
  0.5 1 2 3
start 4
  0.5 1 2 3
checksum 17911530355616813235
)";

const std::string radial_fixture = R"(evolute-forecast-model 1
model rbf
window 10 2 0 0
sign free
inputs 1
  plain 1 1 0 0 -50 50 0 2
linear 0
network radial 1 1 1.5
parameters 3
  2 1 4
start 1
  2
checksum 2227308282620493085
)";

}  // namespace

TEST_CASE("models of format 1 forecast as worked out by hand") {
  const std::vector values{7.0, 9.0, 11.0};
  const auto next = [&](const std::string& text) {
    return forecast::parse_model(text).extend(values, 1)[0];
  };
  const double fired = std::cos(0.5) * std::exp(-0.5);
  CHECK(next(fuzzy_fixture) ==
        Approx(11 + 2 * (0.75 + 2 * std::asinh(1) + (1.5 * fired - 1) / (fired + 1))));
  CHECK(next(arima_fixture) == Approx(11 + 0.5 * 2 - 0.25 * 1.5));
  CHECK(next(perceptron_fixture) == Approx(10 + 2 * (3 + 2 * std::tanh(1))));
  CHECK(next(radial_fixture) == Approx(16));
}

TEST_CASE("each kind of model is written in the layout of format 1") {
  const scratch_folder folder;
  for (const std::string& text :
       {fuzzy_fixture, arima_fixture, perceptron_fixture, radial_fixture}) {
    forecast::write_model(folder / "model", forecast::parse_model(text));
    CHECK(file_bytes(folder / "model") == text);
  }
}

TEST_CASE("a damaged or newer model is refused") {
  CHECK_THROWS_WITH(forecast::parse_model("evolute-forecast-model 3\nanything"),
                    mentions("format 3") && mentions("newer"));
  CHECK_THROWS_WITH(forecast::parse_model("1,2\n"), mentions("no saved forecast model"));
  CHECK_THROWS_WITH(forecast::parse_model(arima_fixture + "more"), mentions("unexpected"));
  for (std::size_t k = 0; k + 1 < fuzzy_fixture.size(); ++k) {
    CHECK_THROWS_AS(forecast::parse_model(fuzzy_fixture.substr(0, k)), evolute::io::input_error);
    std::string changed = fuzzy_fixture;
    changed[k] = changed[k] == '7' ? '8' : '7';
    CHECK_THROWS_AS(forecast::parse_model(changed), evolute::io::input_error);
  }
}

TEST_CASE("a series is read in its usual forms") {
  for (const char* text :
       {"5\n3.5\n4\n", "load\n5,0\n3,5\n4,0\n", "1 5\n2 3.5\n3 4\n",
        "time,value\n3,4\n2,3.5\n1,5\n", "31/12/99 23:55;5\n1/1/00 0:00;3,5\n1/1/00 0:05;4\n",
        "01/31/2024,5\n02/01/2024,3.5\n02/02/2024,4\n",
        "2024-01-31 11:30:00 5\n2024-01-31 12:00:00 3.5\n2024-01-31 12:30:00 4\n",
        "2024-10-27T02:30+02:00,5\n2024-10-27T02:00+01:00,3.5\n2024-10-27T01:30Z,4\n",
        "host,when,bits\na,11:59 PM,5\na,12:00 AM,3.5\na,12:01 AM,4\n",
        "Month,Sales\nDec 2023,5\nJan 2024,3.5\nFeb 2024,4\n"}) {
    INFO(text);
    const forecast::series data = forecast::parse(text);
    CHECK(data.values == std::vector{5.0, 3.5, 4.0});
    CHECK(data.notes.size() == (std::string(text).starts_with("time") ? 1 : 0));
  }
  // Neither traffic as large as a time, nor a column of targets, is mistaken for something else.
  CHECK(forecast::parse("n,bits\n1,1700000000\n2,1700000500\n").values.back() == 1'700'000'500);
  CHECK(forecast::parse("t,value,target\n1,1,5\n2,2,5\n3,3,6\n4,4,6\n").values.size() == 4);
  const std::string two = "t,in,out\n1,5,6\n2,7,1\n";
  CHECK(forecast::parse(two, "s.csv", {.column = "OUT"}).values == std::vector{6.0, 1.0});
  CHECK(forecast::parse(two, "s.csv", {.column = "2"}).values == std::vector{5.0, 7.0});
  CHECK_THROWS_WITH(forecast::parse(two), mentions("choose the column") && mentions("'out'"));
}

TEST_CASE("gaps and missing values are named, and faults refused with their line") {
  const forecast::series data = forecast::parse("time,value\n0,\n10,1\n20,NaN\n30,3\n60,4\n70,5\n");
  REQUIRE(data.values.size() == 5);
  CHECK(std::isnan(data.values[1]));
  CHECK(data.gaps == std::vector<std::size_t>{3});
  REQUIRE(data.notes.size() == 3);
  CHECK_THAT(data.notes[1], mentions("missing") && mentions("line 4"));
  CHECK_THAT(data.notes[2], mentions("gaps") && mentions("line 6"));
  CHECK(forecast::parse("1\n2\n\n3\n4\n").gaps == std::vector<std::size_t>{2});
  CHECK_THROWS_WITH(forecast::parse("1\n2\n3x\n4\n"), mentions("input:3"));
  CHECK_THROWS_WITH(forecast::parse("12,5\n11,25\n13,0\n"), mentions("decimal"));
  CHECK(forecast::parse("time,value\n1,1\n4,4\n2,2\n3,3\n").values ==
        std::vector{1.0, 2.0, 3.0, 4.0});
  // The hour that a local clock repeats in autumn stays in the order of the file.
  CHECK(forecast::parse(
            "2024-10-27 02:00,1\n2024-10-27 02:30,2\n2024-10-27 02:00,3\n2024-10-27 02:30,4\n")
            .values == std::vector{1.0, 2.0, 3.0, 4.0});
}

TEST_CASE("the public traffic files read as they are") {
  const auto folder = data_file("traffic");
  if (!folder) return;
  const auto backbone = forecast::read(*folder / "internet-traffic-data-in-bits-fr.csv");
  CHECK((backbone.values.size() == 19'888 && backbone.values.back() == 6511.014 &&
         backbone.notes.empty()));
  CHECK(forecast::read(*folder / "bellcore_ethernet.txt").values.size() == 4000);
  const auto server = forecast::read(*folder / "ec2_network_in_257a54.csv");
  CHECK((server.values.size() == 4032 && server.gaps.size() == 2));
}
