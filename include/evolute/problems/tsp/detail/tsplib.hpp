#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/problems/tsp/instance.hpp>

namespace evolute::tsp::detail {

/// Takes the word that starts a line, in lower case, and the colon after it.
inline std::string read_keyword(io::scanner& in) {
  const std::string_view word = in.peek().substr(0, in.peek().find_first_of(":="));
  in.skip(word.size());
  if (in.rest().starts_with(':') || in.rest().starts_with('=')) in.skip(1);
  return io::lower_case(word);
}

/// Returns whether the text has a TSPLIB keyword where no table would.
inline bool is_tsplib(std::string_view text) {
  io::scanner in(text, {});
  for (int line = 0; line < 200 && in.seek_token(); ++line, in.skip()) {
    if (io::detail::is_one_of(read_keyword(in),
                              {"dimension", "edge_weight_type", "node_coord_section",
                               "edge_weight_section", "tour_section"})) {
      return true;
    }
  }
  return false;
}

/// Returns whether the section goes on, which it does if the next token is no keyword.
inline bool more_numbers(io::scanner& in) {
  return in.seek_token() && !io::detail::is_letter(in.rest()[0]);
}

class tsplib_reader {
 public:
  tsplib_reader(std::string_view text, const std::string& name) : in_(text, name, "#") {}

  instance read() && {
    while (in_.seek_token()) {
      if (io::parse_number(in_.peek())) {
        in_.fail("a keyword should stand here, not " + io::excerpt(in_.rest()) +
                 "; is DIMENSION too small?");
      }
      const std::string keyword = read_keyword(in_);
      if (keyword == "eof") break;
      if (keyword.ends_with("_section")) {
        read_section(keyword);
      } else {
        read_field(keyword);
        in_.skip();
      }
    }
    return build();
  }

 private:
  struct weight_type {
    std::string_view name;
    weight_kind kind;
    std::size_t dimensions;
  };

  void read_field(const std::string& keyword) {
    const std::string value = io::lower_case(in_.peek());
    if (keyword == "name") {
      details_.name = in_.rest();
    } else if (keyword == "type") {
      if (value != "tsp" && value != "atsp") {
        in_.fail(io::detail::must_be("TYPE", "TSP or ATSP", in_.rest()));
      }
    } else if (keyword == "dimension") {
      if (size_ > 0) in_.fail("DIMENSION is given twice");
      size_ = in_.count("DIMENSION");
    } else if (keyword == "edge_weight_type") {
      read_weight_type(value);
    } else if (keyword == "edge_weight_format") {
      format_ = value;
    } else if (size_ > 0 &&
               !io::detail::is_one_of(keyword, {"comment", "node_coord_type", "display_data_type",
                                                "capacity", "edge_data_format"})) {
      // Above DIMENSION an unknown line is a title or a wrapped comment; below, it may be data.
      in_.fail("unknown keyword " + io::excerpt(keyword));
    }
  }

  void read_weight_type(std::string_view value) {
    using enum weight_kind;
    constexpr std::array<weight_type, 12> types{{{"explicit", matrix, 0},
                                                 {"euc_2d", rounded_euclidean, 2},
                                                 {"euc_3d", rounded_euclidean, 3},
                                                 {"ceil_2d", ceiled_euclidean, 2},
                                                 {"att", pseudo_euclidean, 2},
                                                 {"man_2d", manhattan, 2},
                                                 {"man_3d", manhattan, 3},
                                                 {"max_2d", maximum, 2},
                                                 {"max_3d", maximum, 3},
                                                 {"geo", geo, 2},
                                                 {"xray1", xray1, 3},
                                                 {"xray2", xray2, 3}}};
    if (type_) in_.fail("EDGE_WEIGHT_TYPE is given twice");
    for (const weight_type& type : types) {
      if (type.name == value) type_ = type;
    }
    if (!type_) {
      in_.fail(io::detail::must_be("EDGE_WEIGHT_TYPE",
                                   "EXPLICIT, EUC_2D, EUC_3D, CEIL_2D, ATT, MAN_2D, MAN_3D, "
                                   "MAX_2D, MAX_3D, GEO, XRAY1 or XRAY2",
                                   in_.rest()));
    }
  }

  void read_section(const std::string& keyword) {
    if (size_ == 0) in_.fail("DIMENSION must come before the first section");
    if (!type_) in_.fail("EDGE_WEIGHT_TYPE must come before the first section");
    if (keyword == "node_coord_section" && type_->kind != weight_kind::matrix) {
      if (!coordinates_.empty()) in_.fail("NODE_COORD_SECTION is given twice");
      coordinates_ = read_points(type_->dimensions);
    } else if (keyword == "node_coord_section" || keyword == "display_data_section") {
      details_.display_points.clear();
      for (const point& city : read_points(0))
        details_.display_points.push_back({city[0], city[1]});
    } else if (keyword == "edge_weight_section") {
      read_matrix();
    } else if (keyword == "fixed_edges_section") {
      fixed_edges_line_ = in_.line_number();
      while (more_numbers(in_) && in_.peek() != "-1") {
        const int from = read_city();
        details_.fixed_edges.push_back({from, read_city()});
      }
      if (in_.peek() == "-1") in_.token();
    } else {
      in_.fail(io::excerpt(keyword) + " is no part of a travelling salesman instance");
    }
  }

  int read_city() {
    return static_cast<int>(
        in_.expect("a city").integer("a city", first_id_, size_ + first_id_ - 1) - first_id_);
  }

  /// Reads lines of `id x y [z]`, in any order. With `dimensions` 0, z is optional.
  std::vector<point> read_points(std::size_t dimensions) {
    const auto count = static_cast<std::size_t>(size_);
    in_.require_room(3 * count, "the " + std::to_string(count) + " cities of DIMENSION");
    if (in_.seek_token() && in_.peek() == "0" && details_.fixed_edges.empty()) first_id_ = 0;
    std::vector<point> points(count);
    std::vector<bool> seen(count);
    for (std::size_t done = 0; done < count; ++done) {
      if (!more_numbers(in_)) {
        in_.fail("the section ends after " + std::to_string(done) + " cities, but DIMENSION is " +
                 std::to_string(count));
      }
      const auto city = static_cast<std::size_t>(read_city());
      if (seen[city]) in_.fail("this city is listed twice");
      seen[city] = true;
      points[city][0] = in_.number("x");
      points[city][1] = in_.number("y");
      if (dimensions == 3 || (dimensions == 0 && !in_.at_line_end())) {
        points[city][2] = in_.number("z");
      }
      in_.require_line_end();
    }
    return points;
  }

  void read_matrix() {
    if (type_->kind != weight_kind::matrix) {
      in_.fail("EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE: EXPLICIT");
    }
    if (!matrix_.empty()) in_.fail("EDGE_WEIGHT_SECTION is given twice");
    // One triangle by columns is the other by rows.
    const bool full = format_ == "full_matrix";
    const bool upper = io::detail::is_one_of(
        format_, {"upper_row", "upper_diag_row", "lower_col", "lower_diag_col"});
    const bool lower = io::detail::is_one_of(
        format_, {"lower_row", "lower_diag_row", "upper_col", "upper_diag_col"});
    if (!full && !upper && !lower) {
      in_.fail(io::detail::must_be("EDGE_WEIGHT_FORMAT",
                                   "FULL_MATRIX, or UPPER or LOWER with _ROW, _COL, _DIAG_ROW or "
                                   "_DIAG_COL",
                                   format_));
    }
    const std::size_t diagonal = format_.find("diag") == std::string::npos ? 0 : 1;
    const auto n = static_cast<std::size_t>(size_);
    const std::uint64_t wide = n;
    const std::uint64_t entries = full ? wide * wide : wide * (wide - 1) / 2 + diagonal * wide;
    in_.require_room(entries, "the " + std::to_string(entries) + " weights of its DIMENSION");
    matrix_.resize(n * n);
    for (std::size_t from = 0; from < n; ++from) {
      const std::size_t last = lower ? from + diagonal : n;
      for (std::size_t to = upper ? from + 1 - diagonal : 0; to < last; ++to) {
        if (!in_.seek_token() || io::lower_case(in_.rest().substr(0, 3)) == "eof") {
          in_.fail("the section ends before its " + std::to_string(entries) + " weights");
        }
        if (from == to) {  // ignored, so any stand-in for infinity will do
          in_.number("a weight", {-1e308, 1e308});
          continue;
        }
        matrix_[from * n + to] = in_.number("a weight");
        if (!full) matrix_[to * n + from] = matrix_[from * n + to];
      }
    }
  }

  instance build() {
    if (coordinates_.empty() && matrix_.empty()) {
      const bool is_explicit = type_ && type_->kind == weight_kind::matrix;
      throw io::input_error(in_.name(), 0,
                            is_explicit ? "the file has no EDGE_WEIGHT_SECTION"
                                        : "the file has no NODE_COORD_SECTION");
    }
    for (int city = 0; first_id_ == 0 && city < size_; ++city) {
      details_.ids.push_back(std::to_string(city));
    }
    try {
      return matrix_.empty() ? instance(std::move(coordinates_), type_->kind, std::move(details_))
                             : instance(size_, std::move(matrix_), std::move(details_));
    } catch (const setting_error& error) {
      throw io::input_error(in_.name(), fixed_edges_line_, error.what());
    }
  }

  io::scanner in_;
  int size_ = 0;
  int first_id_ = 1;  ///< 0 in the files of some generators
  std::optional<weight_type> type_;
  std::string format_;
  std::vector<point> coordinates_;
  std::vector<double> matrix_;
  instance_details details_;
  std::size_t fixed_edges_line_ = 0;
};

}  // namespace evolute::tsp::detail
