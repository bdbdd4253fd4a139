#include <array>
#include <string>
#include <vector>

#include <evolute/io/csv_writer.hpp>
#include <evolute/io/points.hpp>
#include <evolute/io/table.hpp>

#include "support/catch.hpp"

namespace io = evolute::io;

namespace {

io::point_list points_of(const std::string& text) {
  return io::read_points(io::table(text, "f", io::point_table()));
}

std::vector<double> last_column(const std::string& text) {
  const io::table rows(text, "f");
  return rows.numbers(rows.columns() - 1);
}

}  // namespace

TEST_CASE("a table reads the same however it was saved") {
  const std::string text = GENERATE(
      "id,x,y\na,1.5,2\nb,-3,1234.25\n", "ID;X;Y\r\na;1,5;2\r\nb;-3;1234,25",
      "id;x;y\na;1,5;2\nb;-3;1.234,25\n",
      "id;x;y\na;1,5;2\nb;\xE2\x88\x92"
      "3;1\xC2\xA0"
      "234,25\n",
      "id,x,y\na,1.5,2\nb,-3,\"1,234.25\"\n", "id\tx\ty\na\t1.5\t2\nb\t-3\t1234.25\n",
      "id x y\n a  1.5 2 # first\nb\t-3 1234.25\n", "id|x|y\na|1.5|2\nb|-3|1234.25\n",
      "sep=;\nid;x;y\na;1.5;2\nb;-3;1234.25\n",
      "Our shops, 2024,\nCount,2,\n,,\nid,x,y\na,1.5,2\n,,\n\nb,-3,1234.25\n,,\n",
      "# Source: a survey\n\"id\", \"x\", \"y\"\n\"a\", \"1.5\", \"2\"\n# gap\nb, -3, 1234.25,\n",
      "Y (km),Remarks,X [km],Name\n2,\"two\nlines\",1.5,a\n1234.25,5\" pipe,-3,b\n",
      "id,x,y\n,km,km\na,1.5,2\nb,-3,1234.25\nTotal,-1.5,1236.25\n",
      "id,x,y\na,1.5,2\nb,-3,1234.25\n\nSource\n", "# id,x,y\na,1.5,2\nb,-3,1234.25\n",
      "a,1.5,2\nb,-3,1234.25\n", "Shops\n\na,1.5,2\nb,-3,1234.25\n");
  CAPTURE(text);
  const auto points = points_of(text);
  CHECK(points.ids == std::vector<std::string>{"a", "b"});
  CHECK(points.coordinates == std::vector<std::array<double, 2>>{{1.5, 2}, {-3, 1234.25}});
}

TEST_CASE("a doubtful table is refused with its line and cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"x,y\n1,2\n3,n/a\n", "f:3: y must be a number, but is 'n/a'"},
      {"x,y\n1,2\n3\n", "f:3: y must be a number, but is empty"},
      {"id,x,y\na,1,2\nNew York\n", "f:3: x must be a number"},
      {"x,y\n1,2\n1,5,2,5\n3,4\n", "f:3: the row has 4 fields"},
      {"x;y\n1.234;2\n", "f:2: x is '1.234', where the mark may be"},
      {"x,y\n\"1,234\",2\n", "may be decimal or group thousands"},
      {"x,y\n1,1e16\n", "y must be at most"},
      {"id,x,y\n\"a,1,2\nb,3,4\n", "f:2: a quote"},
      {"id,x,y\nb,1,2\na,1,2\nb,3,4\n", "f:4: id 'b' is already in line 2"},
      {"id,x,y\n1,1,2\n#2,3,4\n", "may be a comment or a value"},
      {"id,x,y\na,1,2\nTotal,3,4\n", "holds no column's sum"},
      {"x,y,X\n1,2,3\n", "two columns are named 'x'"},
      {"1,2\nx,y\n3,4\n", "f:1: a row of numbers stands above the header"},
      {"x,z\n1,2\n", "needs columns x,y or lat,lon; the header has 'x', 'z'"},
      {"lat,lon\n100,2\n", "lat must be at most 90"},
      {"5,1,2\n9,3,4\n", "may be an id or a coordinate"},
      {"x,y\n", "no rows of data"},
  }));
  CHECK_THROWS_WITH(points_of(text), mentions(message));
}

TEST_CASE("latitude and longitude come back with east first") {
  const auto points = points_of("Latitude,Lng\n52.5,13.4\n");
  CHECK(points.geographic);
  CHECK(points.coordinates[0] == std::array{13.4, 52.5});
  CHECK(points.ids[0] == "1");
  CHECK(points_of("x (M),y (M)\n1,2\n").unit == "m");
}

TEST_CASE("a series needs no known column names") {
  const std::vector<double> expected{12.5, 13};
  CHECK(last_column("12.5\n13\n") == expected);
  CHECK(last_column("Traffic in bits\n12.5\n\n13\n") == expected);
  CHECK(last_column("load\n12,5\n13\n") == expected);
  CHECK(last_column("load\n12,5\n13,0\n") == expected);
  CHECK(last_column("Report\n\nwhen,load\n2014-04-10 00:04,12.5\n2014-04-10 00:09,13\n") ==
        expected);
  CHECK(last_column("1/2/04 9:30;12.5\n1/2/04 9:35;13\n;\nBits, from a UK network;\n") == expected);
  CHECK(io::table("12,5\n13,0\n", "f").commas_may_be_decimal());
  CHECK_THROWS_WITH(last_column("NaN\n1\n2\n"), mentions("f:1: column 1 must be a number"));
  CHECK_THROWS_WITH(last_column("1\noops\n2\n"), mentions("f:2:"));
}

TEST_CASE("written text stays text, and reads back") {
  CHECK(io::csv_field("=1+1") == "'=1+1");
  CHECK(io::csv_field("-3") == "-3");
  CHECK(io::csv_field("say \"hi\"") == "\"say \"\"hi\"\"\"");
  const std::vector<std::string> ids{"=cmd()", "a,b", "\"q\"",      "<b>",
                                     "#7",     "'x",  "two\nlines", "@a;b"};
  io::csv_writer csv;
  csv.row("id", "x", "y");
  for (const std::string& id : ids) csv.row(id, 0.1 + 0.2, -7);
  const auto points = points_of(csv.text());
  CHECK(points.ids == ids);
  CHECK(points.coordinates.back() == std::array{0.1 + 0.2, -7.0});
}

TEST_CASE("stray control characters do not get into ids") {
  using namespace std::string_literals;
  CHECK(points_of("id,x,y\na\0\x1B!,1,2\n"s).ids == std::vector<std::string>{"a  !"});
}

TEST_CASE("an id is found although it was saved as a decimal") {
  const io::id_index index("site", 3, [](int k) { return k == 2 ? "1.0" : std::to_string(k); });
  CHECK(index.find("0.0") == 0);
  CHECK(index.find("1.0") == 2);
  CHECK(!index.find("2.0"));
}
