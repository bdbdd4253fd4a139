// Any table, cell by cell. Its text must survive being written as CSV and read again.

#include <evolute/io/csv_writer.hpp>
#include <evolute/io/points.hpp>

#include "fuzz.hpp"

void fuzz(std::string_view bytes) {
  namespace io = evolute::io;
  const io::table rows(bytes, "input", io::point_table());
  io::csv_writer csv;
  csv.row("id", "x", "name");
  for (std::size_t row = 0; row < rows.rows(); ++row) csv.row(row, 1, rows.text(row, 0));
  const auto again = accepted([&] { return io::table(csv.text(), "output", io::point_table()); });
  expect(again.rows() == rows.rows());
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    expect(again.text(row, 2) == rows.text(row, 0));
    for (std::size_t column = 0; column < rows.columns(); ++column) {
      expect(std::isfinite(rows.try_number(row, column).value_or(0)));
    }
  }
  expect(io::read_points(rows).ids.size() == rows.rows());
}
