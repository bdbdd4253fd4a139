#pragma once

#include <string>

#include <evolute/io/calendar.hpp>

namespace evolute::scheduling {

/// Turns an instance's times back into the terms of its file. The default leaves them as they are.
struct calendar {
  io::time_style style{};
  /// The second at which the instance's time is 0.
  double origin = 0;
  /// The number of seconds in one unit of the instance's time.
  double unit = 1;
  /// If times are numbers, this is the number of seconds in the unit of the file's releases and due
  /// times.
  double file_unit = 1;

  /// Returns whether times are dates or times of day, and not numbers.
  [[nodiscard]] bool is_dated() const { return style.kind != io::time_kind::number; }
  /// Returns a time of the instance in seconds if is_dated(), and else in the file's unit.
  [[nodiscard]] double in_file(double time) const { return (origin + time * unit) / file_unit; }
  /// The inverse of in_file.
  [[nodiscard]] double from_file(double time) const { return (time * file_unit - origin) / unit; }
  /// Returns a time of the instance as the file would spell it.
  [[nodiscard]] std::string format(double time) const { return style.format(in_file(time)); }
};

}  // namespace evolute::scheduling
