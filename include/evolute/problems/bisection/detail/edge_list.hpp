#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include <evolute/io/table.hpp>
#include <evolute/problems/bisection/detail/graph_builder.hpp>

namespace evolute::bisection::detail {

/// Rows of `from to [weight]`, perhaps below column names or a line `vertices edges`.
class edge_list_reader {
 public:
  edge_list_reader(std::string_view text, const std::string& name)
      : bytes_(text.size()),
        rows_(text, name,
              {.known_columns = {"source", "target", "from", "to", "src", "dst", "node1", "node2",
                                 "weight"},
               .guess_header = false,
               .comment_marks = "#%"}),
        builder_(name) {
    find_columns();
  }

  graph read() && {
    // A few rows of words above numbers are a title and column names.
    while (!rows_.has_header() && first_ < (std::min)(rows_.rows(), std::size_t{3}) &&
           !integer(first_, from_) && !integer(first_, to_)) {
      ++first_;
    }
    std::vector<std::int64_t> ends;
    std::optional<std::pair<std::size_t, std::size_t>> word;
    for (std::size_t row = first_; row < rows_.rows(); ++row) {
      for (const std::size_t column : {from_, to_}) {
        if (const auto id = integer(row, column)) {
          ends.push_back(*id);
        } else if (!word) {
          word = {row, column};
        }
      }
    }
    if (ends.size() <= rows_.rows() - first_) return with_names();
    if (word) {  // among mostly numbers, a slip rather than a name
      rows_.fail(word->first, io::detail::must_be("a vertex", "a whole number like the others",
                                                  rows_.text(word->first, word->second)));
    }
    return has_size_line(ends) ? with_size_line(ends) : with_ids(ends);
  }

 private:
  [[nodiscard]] std::optional<std::int64_t> integer(std::size_t row, std::size_t column) const {
    return io::parse_integer(rows_.text(row, column));
  }

  void find_columns() {
    if (rows_.has_header()) {
      from_ = rows_.column({"source", "from", "src", "node1", "u"});
      to_ = rows_.column({"target", "to", "dst", "node2", "v"});
      weight_ = rows_.find_column({"weight", "w", "cost", "value", "capacity"});
    } else if (rows_.columns() == 3) {
      weight_ = 2;
    } else if (rows_.columns() != 2) {
      rows_.fail(0,
                 "this is no graph in METIS, Johnson, Matrix Market or DIMACS format, and an "
                 "edge list has two or three columns, not " +
                     std::to_string(rows_.columns()));
    }
  }

  /// Whether the first row is `vertices edges`: it counts the other rows and bounds their ids.
  [[nodiscard]] bool has_size_line(const std::vector<std::int64_t>& ends) const {
    if (rows_.has_header() || ends.size() < 4) return false;
    const auto [low, high] = std::minmax_element(ends.begin() + 2, ends.end());
    const auto below = static_cast<std::int64_t>(ends.size() / 2 - 1);
    const bool bounds_ids = *low >= 0 && *high <= ends[0] - (*low == 0 ? 1 : 0);
    if (bounds_ids && ends[1] == below) return true;
    const bool lacks_weight = weight_ && rows_.text(first_, *weight_).empty();
    if (bounds_ids && (lacks_weight || ends[1] > ends[0] + 1)) {
      rows_.fail(first_, "this line seems to announce " + std::to_string(ends[1]) + " edges, but " +
                             std::to_string(below) + " follow; if it is an edge, move it down");
    }
    return false;
  }

  graph with_size_line(const std::vector<std::int64_t>& ends) {
    if (ends[0] > static_cast<std::int64_t>(io::max_items)) {
      rows_.fail(first_, "the graph has more than " + std::to_string(io::max_items) + " vertices");
    }
    const auto size = static_cast<int>(ends[0]);
    builder_.require_plausible(size, bytes_, rows_.line(first_));
    const int base = std::find(ends.begin() + 2, ends.end(), 0) == ends.end() ? 1 : 0;
    for (int vertex = 0; base == 0 && vertex < size; ++vertex) {
      builder_.details.ids.push_back(std::to_string(vertex));
    }
    for (std::size_t k = 2; k < ends.size(); k += 2) {
      add(first_ + k / 2, static_cast<int>(ends[k]) - base, static_cast<int>(ends[k + 1]) - base);
    }
    return builder_.build(size);
  }

  graph with_names() {
    first_ = 0;
    std::vector<std::string_view> ends;
    for (std::size_t row = 0; row < rows_.rows(); ++row) {
      for (const std::size_t column : {from_, to_}) {
        ends.push_back(rows_.text(row, column));
        if (ends.back().empty()) rows_.fail(row, "an edge needs two vertices");
      }
    }
    graph built = with_ids(ends);
    refuse_slips(built, ends);
    // Any two columns of text would pass for names; a graph shows by the names that recur.
    if (rows_.rows() > 3 && static_cast<std::size_t>(built.size()) == ends.size()) {
      rows_.fail(0,
                 "this is in none of the graph formats: as an edge list, no two of its edges would "
                 "share a vertex");
    }
    return built;
  }

  /// A few names that differ only in letter case or a final full stop are probably one vertex each.
  /// Many are a scheme, as in base 64.
  void refuse_slips(const graph& built, const std::vector<std::string_view>& ends) const {
    const auto plain = [&](int vertex) {
      std::string name = io::lower_case(built.id(vertex));
      if (name.ends_with('.')) name.pop_back();
      return name;
    };
    std::vector<std::pair<std::size_t, int>> hashed;
    for (int vertex = 0; vertex < built.size(); ++vertex) {
      hashed.emplace_back(std::hash<std::string>{}(plain(vertex)), vertex);
    }
    std::sort(hashed.begin(), hashed.end());
    std::vector<std::pair<int, int>> alike;
    for (std::size_t k = 1; k < hashed.size(); ++k) {
      const std::pair both{hashed[k - 1].second, hashed[k].second};
      if (hashed[k - 1].first == hashed[k].first && plain(both.first) == plain(both.second))
        alike.push_back(both);
    }
    if (alike.empty() || alike.size() > 1 + hashed.size() / 20) return;
    const auto [one, other] = (std::ranges::min)(alike);
    const auto seen = std::ranges::find(ends, built.id(one)) - ends.begin();
    rows_.fail(static_cast<std::size_t>(seen) / 2,
               io::excerpt(built.id(one)) + " and " + io::excerpt(built.id(other)) +
                   " may be one vertex or two; spell them alike, or more apart");
  }

  /// The vertices are the ids that occur, in rising order.
  template <class Id>
  graph with_ids(const std::vector<Id>& ends) {
    std::vector<int> vertices(ends.size());
    std::vector<std::string>& ids = builder_.details.ids;
    if constexpr (std::is_integral_v<Id>) {
      const auto [low, high] = std::ranges::minmax(ends);
      if (low >= 0 && static_cast<std::size_t>(high) < 4 * ends.size()) {  // dense: no sorting
        std::vector<int> vertex_of(static_cast<std::size_t>(high) + 1);
        for (const Id id : ends) vertex_of[static_cast<std::size_t>(id)] = 1;
        for (std::size_t id = 0; id < vertex_of.size(); ++id) {
          if (std::exchange(vertex_of[id], static_cast<int>(ids.size())) != 0) {
            ids.push_back(std::to_string(id));
          }
        }
        for (std::size_t k = 0; k < ends.size(); ++k) {
          vertices[k] = vertex_of[static_cast<std::size_t>(ends[k])];
        }
        return with_vertices(vertices);
      }
    }
    std::vector<std::pair<Id, std::size_t>> sorted;
    for (const Id& id : ends) sorted.emplace_back(id, sorted.size());
    std::sort(sorted.begin(), sorted.end());
    for (std::size_t k = 0; k < sorted.size(); ++k) {
      if (k == 0 || sorted[k].first != sorted[k - 1].first) {
        ids.push_back(evolute::detail::to_text(sorted[k].first));
      }
      vertices[sorted[k].second] = static_cast<int>(ids.size()) - 1;
    }
    return with_vertices(vertices);
  }

  graph with_vertices(const std::vector<int>& ends) {
    for (std::size_t k = 0; k < ends.size(); k += 2) add(first_ + k / 2, ends[k], ends[k + 1]);
    return builder_.build(static_cast<int>(builder_.details.ids.size()));
  }

  void add(std::size_t row, int from, int to) {
    builder_.add({from, to, weight_ ? rows_.number(row, *weight_, io::non_negative) : 1},
                 rows_.line(row));
  }

  std::size_t bytes_;
  io::table rows_;
  graph_builder builder_;
  std::size_t from_ = 0;
  std::size_t to_ = 1;
  std::optional<std::size_t> weight_;
  std::size_t first_ = 0;  ///< the first row below any title
};

}  // namespace evolute::bisection::detail
