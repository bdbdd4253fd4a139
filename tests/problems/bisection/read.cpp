#include <cstddef>
#include <string>
#include <vector>

#include <evolute/problems/bisection/generate.hpp>
#include <evolute/problems/bisection/partition_file.hpp>
#include <evolute/problems/bisection/read.hpp>

#include "support/catch.hpp"
#include "support/data.hpp"

namespace bisection = evolute::bisection;

TEST_CASE("one graph in every format") {
  const bisection::graph expected(4, std::vector<bisection::edge>{{0, 1}, {1, 2}, {0, 2}, {2, 3}});
  const std::string text = GENERATE(
      "4 4\n2 3\n1 3\n1 2 4\n3\n", "4 4\n2 3 % first\n1 3\n1 2 4\n3\n% written by a mesher\n%\n",
      "% c\r\n4\t4 000 % header\r\n2\t3\r\n% c\r\n1 3 2\r\n1 2 4\r\n3\r\n\r\n",
      "1 (0,0) 2 2 3\n2 (0, 1) 2 1 3\n3 (1,1) 3 1 2 4\n4 (1,0) 1 3\n",
      "%%MatrixMarket matrix coordinate pattern symmetric\n% c\n4 4 5\n1 1\n2 1\n3 2\n3 1\n4 3\n",
      "%%MatrixMarket matrix coordinate real general\n4 4 6\n2 1 -1\n1 2 .5\n3 2 1\n3 1 1\n4 3 "
      "1\n4 1 0\n",
      "c x\np edge 4 5\ne 1 2\ne 2 1\ne 2 3\ne 1 3\ne 3 4\n", "1 2\n2 3\n1 3\n3 4\n",
      "4 4\n1 2\n2 3\n1 3\n3 4\n", "4 4\n0 1 1\n1 2 1\n0 2 1\n2 3 1\n",
      "# arcs\n10\t200\n200\t10\n200\t3000\n10\t3000\n3000\t40000\n",
      "Weight;Target;Source\n1;a;b\n1;b;c\n1;a;c\n1;c;d e\n", "a b\nb c\na c\nc d\n",
      "u,v\n1,2\n2,3\n1,3\n3,4\n");
  CAPTURE(text);
  CHECK((bisection::parse(text).fields() == expected.fields()));
}

TEST_CASE("METIS weights and isolated vertices") {
  const auto weighted = bisection::parse("3 1 111\n9 5 3 2.5\n9 0\n9 7 1 2.5\n");
  CHECK(weighted.vertex_weight(2) == 7);
  CHECK(weighted.edge_weights(0)[0] == 2.5);
  CHECK(weighted.has_edge_weights());
  CHECK(!bisection::parse("2 1 10\n1 2\n1 1\n").has_vertex_weights());
  const auto sparse = bisection::parse("5 1\n\n3\n2");
  CHECK(sparse.size() == 5);
  CHECK(sparse.neighbors(1)[0] == 2);
}

TEST_CASE("damaged graphs are refused") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"3 2\n2 3\n1\n\n", "input:2: vertex 1 lists 3, which does not list it"},
      {"3 7\n2 3\n1\n1\n", "input:1: the header announces 7 edges, but the lists hold 2"},
      {"3 2\n2 3\n1\n", "ends after 2 of the header's 3"},
      {"2 1\n2\n1\n1\n", "more lines"},
      {"2 1\n3\n1\n", "a neighbour must be a whole number from 1 to 2"},
      {"2 1 10 2\n1 1 2\n1 1 1\n", "2 weights a vertex"},
      {"4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 2\n", "does not list it"},
      {"9000000000 1\n2\n1\n", "the number of vertices must be"},
      {"p edge 40000000 1\ne 1 2\n", "claims 40000000 vertices"},
      {"p edge 3 3\ne 1 2\ne 2 3\n", "announces 3 edges"},
      {"%%MatrixMarket matrix coordinate real general\n2 3 0\n", "square"},
      {"%%MatrixMarket matrix coordinate pattern general\n2 2 2\n1 2\n", "ends after 1"},
      {"1 2 5\n2 3 1\n1 2 6\n", "input:3: this edge has another weight in line 1"},
      {"1 2 5\n2 3 -1\n", "must be at least 0"},
      {"4 9\n1 2\n2 3\n", "seems to announce 9 edges"},
      {"a,b\nc,d\ne,f\ng,h\n", "none of the graph formats"},
      {"Ann,Bob\nBob,Cy\nCy,ANN\n", "input:3: 'ANN' and 'Ann' may be one vertex or two"},
      {"1 2\n2 3x\n3 4\n", "input:2: a vertex must be a whole number"},
  }));
  CHECK_THROWS_WITH(bisection::parse(text), mentions(message));
}

TEST_CASE("generated graphs have the degree asked for") {
  for (const bool geometric : {false, true}) {
    const auto graph = bisection::generate({.vertices = 4000, .degree = 6, .geometric = geometric});
    CHECK(static_cast<double>(graph.edge_count()) == Approx(12'000).epsilon(0.05));
    CHECK(graph.coordinates().empty() != geometric);
  }
  CHECK(bisection::generate({.vertices = 5, .degree = 9, .geometric = false}).edge_count() == 10);
}

TEST_CASE("every public graph has its listed size") {
  const auto folder = data_file("graphs");
  if (!folder) return;
  const evolute::io::table listed(evolute::io::read_file(*folder / "best_known.csv"), "list");
  for (std::size_t row = 0; row < listed.rows(); ++row) {
    const auto file = *folder / listed.text(row, 0);
    CAPTURE(file);
    if (file.filename() == "test.mgraph") {
      CHECK_THROWS_WITH(bisection::read(file), mentions("2 weights a vertex"));
      continue;
    }
    const auto graph = bisection::read(file);
    CHECK(graph.size() == listed.number(row, 1));
    CHECK(static_cast<double>(graph.edge_count()) == listed.number(row, 2));
  }
  CHECK((bisection::read(*folder / "add20.graph").fields() ==
         bisection::read(*folder / "add20.edges.txt").fields()));
}

TEST_CASE("a partition is written as METIS does, or as a table of names") {
  const bisection::instance problem{
      bisection::graph(3, std::vector<bisection::edge>{{0, 1}}, {.ids = {"a", "b,c", "=d"}})};
  evolute::bit_string sides(3);
  sides.flip(1);
  CHECK(bisection::format_partition(problem, sides) == "0\n1\n0\n");
  const std::string table = bisection::format_partition_table(problem.graph(), sides);
  CHECK(table == "vertex,side\na,0\n\"b,c\",1\n'=d,0\n");
  CHECK(bisection::parse_partition(table, problem) == sides);
  CHECK_THROWS_AS(bisection::format_partition(problem, evolute::bit_string(2)),
                  evolute::setting_error);
}
