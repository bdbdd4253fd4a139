#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/columns.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/io/times.hpp>

// The header and the columns of an edge list, and its dialects.

namespace evolute::bisection::detail {

inline std::vector<io::role> edge_roles() {
  return {{"source", "source from src node1 origin sender u", "source from src origin sender",
           io::look::anything},
          {"target", "target to dst node2 destination dest receiver recipient v",
           "target to dst destination dest receiver", io::look::anything},
          {"weight", "weight w cost value capacity count", "weight count"}};
}

/// Single letters are not known, as they are vertices more often than columns.
inline io::table_settings edge_table(const io::read_settings& settings) {
  io::table_settings table =
      io::table_for(edge_roles(), settings, {.guess_header = false, .comment_marks = "#%"});
  std::erase_if(table.known_columns, [](const std::string& name) { return name.size() == 1; });
  return table;
}

/// Returns the kinds of characters in a name, with runs cut short: "Ann" and "Bobby" give "Aa".
inline std::string name_shape(std::string_view name) {
  std::string shape;
  for (const char c : name) {
    const char kind = io::detail::is_digit(c)                                ? '0'
                      : c >= 'A' && c <= 'Z'                                 ? 'A'
                      : io::detail::is_letter(c) || !io::detail::is_ascii(c) ? 'a'
                                                                             : c;
    if (!shape.ends_with(kind)) shape += kind;
  }
  return shape + (name.size() == 1 ? "!" : "");
}

/// Holds what speaks for the first row of a list of names being a header or an edge.
struct first_row_evidence {
  bool recurs = false;  ///< one of its names stands in another row
  bool alike = false;   ///< both are spelled as other names are
};

inline first_row_evidence weigh_first_row(const io::table& rows, std::size_t first) {
  first_row_evidence evidence;
  const std::array names{rows.text(first, 0), rows.text(first, 1)};
  std::array alike{false, false};
  for (std::size_t row = first + 1; row < rows.rows() && !evidence.recurs; ++row) {
    for (std::size_t column = 0; column < 2; ++column) {
      const std::string_view other = rows.text(row, column);
      evidence.recurs = evidence.recurs || other == names[0] || other == names[1];
      for (std::size_t end = 0; end < 2 && row < io::detail::sample_rows; ++end) {
        alike[end] = alike[end] || name_shape(other) == name_shape(names[end]);
      }
    }
  }
  evidence.alike = alike[0] && alike[1];
  return evidence;
}

/// Takes a header of unknown names off the table, if it has one. Returns a note where the choice is
/// not plain, and throws where it cannot be made.
inline std::string find_unknown_header(io::table& rows) {
  if (rows.has_header() || rows.rows() < 2 || rows.columns() < 2) return {};
  // Words above a column of numbers are a title and a header.
  constexpr std::size_t most_above = 3;
  std::size_t above = 0;
  for (std::size_t column = 0; column < rows.columns(); ++column) {
    const auto is_number = [&](std::size_t row) {
      return io::detail::begins_with_figure(rows.text(row, column));
    };
    std::size_t words = 0;
    while (words < rows.rows() && words <= most_above && !is_number(words)) ++words;
    bool numbers = words > 0 && words < rows.rows() && words <= most_above &&
                   !rows.text(words - 1, column).empty();
    for (std::size_t row = words; numbers && row < (std::min)(rows.rows(), io::detail::sample_rows);
         ++row)
      numbers = is_number(row);
    if (numbers && (column >= 2 || !weigh_first_row(rows, words - 1).recurs))
      above = (std::max)(above, words);
  }
  if (above > 0) {
    rows.use_header(above - 1);
    return {};
  }
  std::size_t first = 0;
  while (first + 2 < rows.rows() && rows.width(first) == 1) ++first;
  const std::array names{rows.text(first, 0), rows.text(first, 1)};
  if (rows.width(first) < 2 || io::detail::is_numeric(names[0]) ||
      io::detail::is_numeric(names[1]) || io::detail::is_numeric(rows.text(first, 2)))
    return {};
  first_row_evidence evidence = weigh_first_row(rows, first);
  if (evidence.recurs) return {};
  const auto is_term = [](std::string_view name) {
    return std::ranges::any_of(io::detail::words_of(name), [](std::string word) {
      while (!word.empty() && io::detail::is_digit(word.back())) word.pop_back();
      return io::detail::has_word(
          "source target from to src dst origin destination node vertex name id start end head "
          "tail parent child sender receiver left right first second",
          word);
    });
  };
  const std::string both = io::excerpt(names[0]) + " and " + io::excerpt(names[1]) + " in line " +
                           std::to_string(rows.line(first));
  const bool is_pair = io::lower_case(names[0]) == "u" && io::lower_case(names[1]) == "v";
  if (is_pair) evidence.alike = false;
  const bool coded = std::ranges::any_of(names[0], io::detail::is_digit) || names[0].size() == 1;
  if (evidence.alike && coded && (!is_term(names[0]) || is_term(rows.text(first + 1, 0)))) {
    return both + " are taken for an edge; if they name the columns, give --header yes";
  }
  if (evidence.alike && !(is_term(names[0]) && is_term(names[1]))) {
    rows.fail(first,
              both + " may name the columns or be an edge; give --header yes or --header no");
  }
  rows.use_header(first);
  return both + " are taken for the header; if they are an edge, give --header no";
}

struct edge_columns {
  std::size_t from = 0;
  std::size_t to = 1;
  std::optional<std::size_t> weight{};
};

/// Returns whether a column of numbers is an id, a class or a time rather than an amount.
inline bool labels_edges(const io::column_finder& columns, std::size_t column) {
  const io::table& rows = columns.rows();
  const auto first = io::parse_number(rows.text(0, column));
  return columns.mentions(column,
                          "id key index no nr timestamp ts date year month type kind label class "
                          "layer group sign color colour") ||
         (rows.has_header() && rows.key(column).empty()) ||
         (first && (rows.has_header() || column > 2) &&
          (io::detail::epoch_scale(std::array{*first}) > 0 ||
           io::detail::is_compact_date(rows.text(0, column))));
}

/// Ends without a known name are the first two columns. The weight is then the only other amount.
inline edge_columns find_edge_columns(io::column_finder& columns) {
  const io::table& rows = columns.rows();
  const bool mapped = columns.is_mapped("source") && columns.is_mapped("target");
  if (rows.columns() < 2 || (!rows.has_header() && !mapped && rows.columns() > 4)) {
    rows.fail(0,
              "this is no graph in METIS, Johnson, Matrix Market or DIMACS format, and an edge "
              "list without a header has two to four columns, not " +
                  std::to_string(rows.columns()) +
                  "; choose with --map source=NUMBER --map target=NUMBER");
  }
  if (!mapped && rows.rows() + 1 == rows.columns() && rows.rows() > 1 &&
      rows.column_name(1) == rows.text(0, 0) && rows.column_name(2) == rows.text(1, 0)) {
    rows.fail_header("this is an adjacency matrix; write one row for each edge, or Matrix Market");
  }
  const auto next_free = [&](const char* role) {
    for (std::size_t column = 0; column < rows.columns(); ++column) {
      const bool is_index =
          column == 0 && rows.columns() > 2 && rows.has_header() &&
          io::detail::is_one_of(rows.key(0), {"", "id", "edge", "edgeid", "index"});
      if (columns.is_free(column) && !is_index) return columns.assign(role, column);
    }
    return columns.require(role);
  };
  const auto from = columns.find("source");
  const auto to = columns.find("target");
  edge_columns found;
  found.from = from ? *from : next_free("source");
  found.to = to ? *to : next_free("target");
  if (rows.has_header() && (!from || !to))
    columns.note("the ends of an edge are taken by their places (see --map)");
  std::vector<std::size_t> amounts;
  for (std::size_t column = 0; column < rows.columns(); ++column) {
    if (columns.is_free(column) && columns.holds_numbers(column) && !labels_edges(columns, column))
      amounts.push_back(column);
  }
  const bool is_third = !rows.has_header() && !amounts.empty() && amounts[0] == 2;
  if (columns.candidates("weight").empty() && (amounts.size() == 1 || is_third)) {
    found.weight = columns.assign("weight", amounts[0]);
    if (rows.has_header())
      columns.note(io::excerpt(rows.column_name(amounts[0])) +
                   " is taken for the weight, as the only other column of amounts");
  } else {
    found.weight = columns.find_optional("weight");
  }
  return found;
}

/// Returns the two words of a first line such as "% asym positive"; empty if there is none.
inline std::string konect_kind(std::string_view text) {
  io::scanner in(text.substr(0, 200), {});
  if (!in.seek_token() || in.token() != "%" || !io::detail::has_word("sym asym bip", in.peek()) ||
      in.tokens_on_line() != 2)
    return {};
  std::string kind(in.token());
  return kind.append(" ").append(in.token());
}

/// Returns KONECT's rows as a plain table. In a bipartite network each column numbers its own
/// vertices.
inline std::string konect_rows(const io::document& from, bool bipartite) {
  std::string text;
  for (io::scanner in(from.text(), from.name()); in.next_line(); text += '\n') {
    if (in.rest().starts_with('%')) continue;
    for (int column = 0; !in.at_line_end(); ++column) {
      text.append(column > 0 ? " " : "")
          .append(!bipartite || column > 1 ? ""
                  : column == 0            ? "L"
                                           : "R")
          .append(in.token());
    }
  }
  return text;
}

/// Returns whether the first row ends in a Python dictionary, as networkx writes it.
inline bool has_attributes(std::string_view text) {
  io::scanner in(text, {});
  while (in.seek_token() && in.rest().starts_with('#')) in.skip();
  return in.rest().ends_with('}') && !in.rest().starts_with('{') &&
         (in.rest().ends_with("{}") || in.rest().find("{'") != std::string_view::npos);
}

/// Returns the rows with each dictionary replaced by its 'weight', which is 1 where it has none.
/// Sets `ignored` to the first dictionary that has other keys and no weight.
inline std::string without_attributes(const io::document& from, std::string& ignored) {
  std::string text;
  for (io::scanner in(from.text(), from.name()); in.next_line(); text += '\n') {
    const std::string_view line = in.rest();
    const std::size_t open = line.find('{');
    text += line.substr(0, open);
    if (open == std::string_view::npos) continue;
    constexpr std::string_view key = "'weight':";
    const std::size_t at = line.find(key, open);
    if (at == std::string_view::npos && ignored.empty() && !line.ends_with("{}"))
      ignored = line.substr(open);
    std::string_view weight = at == std::string_view::npos ? "1" : line.substr(at + key.size());
    weight = weight.substr(0, weight.find_first_of(",})"));
    // NumPy 2 writes np.float64(0.5).
    text += io::trim(weight.substr(weight.find('(') + 1));
  }
  return text;
}

}  // namespace evolute::bisection::detail
