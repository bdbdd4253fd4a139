#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>
#include <evolute/io/detail/decimal_text.hpp>

#include "support/catch.hpp"

#include <bit>
#include <clocale>
#include <cmath>
#include <cstdio>
#include <string>

// parse_decimal differs between standard libraries, so its fallback is tested under all of them.

TEST_CASE("a decimal number is rounded correctly, or refused") {
  const auto parse = GENERATE(&evolute::io::detail::parse_decimal,
                              &evolute::io::detail::parse_decimal_with_strtod);
  CHECK(parse("-1.25E+3") == -1250);
  CHECK(parse("5.") == 5);
  CHECK(parse(".1") == 0.1);
  CHECK(std::signbit(parse("-0").value()));
  CHECK(parse("0e99999999999999999999") == 0);
  CHECK(parse("0." + std::string(400, '0') + "3e401") == 3);
  CHECK(parse("1.7976931348623157e308") == 0x1.fffffffffffffp1023);
  CHECK(parse("4.9e-324") == 0x1p-1074);
  // 2^53 + 1 lies halfway between two doubles, so its last decimal decides.
  CHECK(parse("9007199254740993") == 0x1p53);
  CHECK(parse("9007199254740993.0000000000000000000001") == 0x1p53 + 2);
  for (const char* bad : {"", "-", ".", "+1", " 1", "1 ", "e5", "1e", "1e+", "1e+-2", "1.2.3",
                          "0x1p3", "inf", "nan", "1.8e308", "1e-400", "1e99999999999999999999"}) {
    INFO(bad);
    CHECK(!parse(bad));
  }

  evolute::rng random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto value = std::bit_cast<double>(random());
    if (std::isfinite(value)) REQUIRE(parse(evolute::detail::to_text(value)) == value);
  }
}

TEST_CASE("a decimal number does not depend on the locale") {
  if (std::setlocale(LC_NUMERIC, "de_DE.UTF-8") == nullptr) {
    std::puts("SKIPPED: numbers under a decimal comma, since the locale de_DE.UTF-8 is missing");
    return;
  }
  const auto with_point = evolute::io::detail::parse_decimal_with_strtod("1.5");
  const auto with_comma = evolute::io::detail::parse_decimal_with_strtod("1,5");
  std::setlocale(LC_NUMERIC, "C");
  CHECK(with_point == 1.5);
  CHECK(!with_comma);
}
