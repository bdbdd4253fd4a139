#pragma once

#include <evolute/io/document.hpp>
#include <evolute/io/scanner.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// The logs of MRTG and rrdtool as plain tables. Lines keep their numbers.
namespace evolute::forecast::detail {

struct monitor_export {
  std::string text{};
  io::account record{};
};

inline bool is_epoch(std::string_view word) { return io::parse_integer(word) > 100'000'000; }

/// An MRTG log has a line of the time and two counters, then rates from the newest to the oldest.
/// Older rates are averaged over longer steps, and only those at the finest step are a series.
inline std::optional<monitor_export> from_mrtg(const io::document& from) {
  io::scanner in(from.text(), from.name());
  if (!in.seek_token() || !is_epoch(in.peek()) || in.tokens_on_line() != 3) return std::nullopt;
  monitor_export log{
      .text = std::string(in.line_number() - 1, '\n') + "time in out max_in max_out\n",
      .record = from.open_account("MRTG log")};
  log.record.skip(in.line_number(), "the line of counters");
  // The first two steps are cut short by the time of the last poll.
  constexpr std::size_t first_whole_step = 3;
  std::int64_t before = 0;
  std::int64_t finest = 0;
  bool coarse = false;
  std::size_t rows = 0;
  for (; in.next_line(); log.text += '\n') {
    if (in.at_line_end()) continue;
    if (!is_epoch(in.peek()) || in.tokens_on_line() != 5) {
      if (rows == 0) return std::nullopt;
      in.fail("a line of an MRTG log has a time and four rates");
    }
    const std::int64_t time = *io::parse_integer(in.peek());
    if (rows == first_whole_step) finest = before - time;
    coarse = coarse || (rows > first_whole_step && (before - time) / 5 >= finest);
    if (coarse)
      log.record.skip(in.line_number(), "older rates, which are averaged over longer steps");
    if (!coarse) log.text += in.rest();
    before = time;
    ++rows;
  }
  return rows > 0 ? std::optional(std::move(log)) : std::nullopt;
}

/// `rrdtool fetch` writes the names of the sources, and then lines of "TIME: VALUE...".
inline std::optional<monitor_export> from_rrdtool(const io::document& from) {
  const auto is_stamp = [](std::string_view word) {
    return word.ends_with(':') && is_epoch(word.substr(0, word.size() - 1));
  };
  io::scanner in(from.text(), from.name());
  io::scanner second = in;
  second.expect("a series").skip();
  if (!second.seek_token() || !is_stamp(second.peek())) return std::nullopt;
  monitor_export log{.record = from.open_account("rrdtool fetch")};
  for (; in.next_line(); log.text += '\n') {
    if (is_stamp(in.peek())) {
      const std::string_view stamp = in.token();
      log.text.append(stamp.substr(0, stamp.size() - 1)).append("\t");
    } else if (!in.at_line_end() && in.line_number() < second.line_number()) {
      log.text += "time\t";
    }
    while (!in.at_line_end()) log.text.append(in.token()).append("\t");
  }
  return log;
}

}  // namespace evolute::forecast::detail
