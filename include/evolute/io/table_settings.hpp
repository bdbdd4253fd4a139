#pragma once

#include <evolute/core/rounding.hpp>

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace evolute::io {

/// Says how a reader has its table cut.
struct table_settings {
  /// Column names that the caller understands. A row with two of them is the header.
  std::vector<std::string> known_columns{};
  /// Without such a row, this takes the rows above the first number for title and header. Turn this
  /// off for a table that may hold no numbers.
  bool guess_header = true;
  /// With 0 the separator is detected; ' ' means runs of blanks, and '\n' a single column.
  char separator = 0;
  /// The decimal mark is '.' or ','; with 0 it is detected.
  char decimal_mark = 0;
  std::string comment_marks = "#";
  /// Says whether there is a header, if the user has said so.
  std::optional<bool> header{};
  /// Says whether a first line may hold the number of rows.
  bool count_line = false;
  /// Says whether rows may differ in length, as in a triangular matrix.
  bool ragged = false;
};

/// Says how a date of three numbers is read.
enum class date_order : std::uint8_t { detect, day_first, month_first, year_first };

/// Gives a role to a column.
struct column_choice {
  /// Where a reader takes two tables, "sites.x" names a role in one of them alone. The role
  /// "ignore" keeps a column from every role.
  std::string role{};
  /// A name, or a number from 1.
  std::string column{};
};

/// What a user can tell any reader of tables. The programs' flags have the same names.
struct read_settings {
  std::vector<column_choice> map{};
  /// The unit of the coordinates, durations, distances or values.
  std::string unit{};
  std::optional<bool> header{};
  date_order dates = date_order::detect;
  /// The rounding of a projection from degrees to a flat map.
  rounding_rule rounding = rounding_rule::as_compiled;
};

}  // namespace evolute::io
