#include <string>

#include <evolute/io/scanner.hpp>
#include <evolute/io/text.hpp>

#include "support/catch.hpp"

namespace io = evolute::io;
using namespace std::string_literals;

namespace {

std::string utf16(std::u16string_view text, bool big_endian) {
  std::string bytes;
  for (const char16_t unit : text) {
    bytes += static_cast<char>(big_endian ? unit >> 8 : unit & 0xFF);
    bytes += static_cast<char>(big_endian ? unit & 0xFF : unit >> 8);
  }
  return bytes;
}

}  // namespace

TEST_CASE("every encoding and line end decodes to the same text") {
  const std::string expected = "Zo\xC3\xAB,1\n\xE2\x82\xAC,2\n";
  CHECK(io::decode(expected, "f") == expected);
  CHECK(io::decode("\xEF\xBB\xBF" + expected, "f") == expected);
  CHECK(io::decode("Zo\xEB,1\r\n\x80,2\r", "f") == expected);
  CHECK(io::decode("Zo\xEB,1\r\r\n\xE2\x82\xAC,2\n", "f") == expected);
  for (const bool big_endian : {false, true}) {
    CHECK(io::decode(utf16(u"\uFEFFZo\u00EB,1\r\n\u20AC,2\r\n", big_endian), "f") == expected);
    CHECK(io::decode(utf16(u"Zo\u00EB,1\r\n\u20AC,2\r\n", big_endian), "f") == expected);
    CHECK(io::decode(utf16(u"\uFEFF\U0001F600", big_endian), "f") == "\xF0\x9F\x98\x80");
  }
  CHECK(io::decode("\xFF\xFE\0\0x\0\0\0"s, "f") == "x");
  CHECK(io::decode("```csv\n1,2\n```\n", "f") == "\n1,2\n");
}

TEST_CASE("files that hold no text are named for what they are") {
  CHECK_THROWS_WITH(io::decode(" \r\n", "f.csv"), "f.csv: the file is empty");
  CHECK_THROWS_WITH(io::decode("PK\x03\x04....", "f"), mentions("save it as CSV"));
  CHECK_THROWS_WITH(io::decode("\x1F\x8B....", "f"), mentions("compressed"));
  CHECK_THROWS_WITH(io::decode(std::string(64, '\x01'), "f"), mentions("not a text file"));
  CHECK_THROWS_WITH(io::decode("\xFF\xFEx", "f"), mentions("cut short"));
  CHECK_THROWS_WITH(io::read_file("no-such-file"), mentions("no-such-file: cannot open"));
  CHECK_THROWS_WITH(io::read_file("."), mentions("folder"));
}

TEST_CASE("a number is the whole token, and finite") {
  CHECK(io::parse_number("+.5") == 0.5);
  CHECK(io::parse_number("-1.2e+03") == -1200);
  CHECK(io::parse_integer("0012") == 12);
  CHECK(io::parse_integer("1.2e1") == 12);
  CHECK(!io::parse_integer("1.5"));
  CHECK(!io::parse_integer("99999999999999999999"));
  for (const char* bad : {"", "+", "+-1", "1x", "1,5", "nan", "inf", "1e999", "0x10", "1 2"}) {
    CHECK(!io::parse_number(bad));
  }
}

TEST_CASE("the scanner keeps blank lines, drops comments and names the line of a fault") {
  io::scanner in("% note\n1\t2.5 % more\n\n x\n", "f", "%");
  REQUIRE(in.next_line());
  CHECK(in.tokens_on_line() == 2);
  CHECK(in.index("a", 3) == 0);
  CHECK(in.number("b") == 2.5);
  CHECK_THROWS_WITH(in.number("c"), "f:2: the line ends where c should be");
  REQUIRE(in.next_line());
  CHECK(in.at_line_end());
  CHECK_THROWS_WITH(in.next_number("d"), "f:4: d must be a number, but is 'x'");
  CHECK_THROWS_WITH(in.next_number("e"), mentions("the file ends where e should be"));
}
