#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <unordered_map>
#include <utility>
#include <vector>

#include <evolute/io/columns.hpp>
#include <evolute/io/quantities.hpp>
#include <evolute/io/unicode.hpp>
#include <evolute/problems/bisection/detail/edge_layout.hpp>
#include <evolute/problems/bisection/detail/graph_builder.hpp>

namespace evolute::bisection::detail {

/// Reads rows of `from to [weight]`, perhaps below column names or a line `vertices edges`.
class edge_list_reader {
 public:
  edge_list_reader(const io::document& from, const io::read_settings& settings,
                   repeated_edges repeats)
      : bytes_(from.text().size()),
        rows_(from, edge_table(settings)),
        builder_(from.name()),
        repeats_(repeats),
        header_given_(settings.header.has_value()) {
    const std::string header_note = header_given_ ? "" : find_unknown_header(rows_);
    io::column_finder columns(rows_, edge_roles(), settings);
    if (!header_note.empty()) columns.note(header_note);
    const edge_columns found = find_edge_columns(columns);
    from_ = found.from;
    to_ = found.to;
    weight_ = found.weight;
    record_ = columns.finish();
    record_.format = "edge list";
    if (weight_)
      weights_.emplace(rows_, settings.unit.empty() ? columns.unit_of(*weight_) : settings.unit);
    if (!weight_ && !settings.unit.empty())
      record_.notes.emplace_back("--unit has no effect without weights");
  }

  io::loaded<graph> read() && {
    graph built = read_graph();
    if (weights_) {
      record_.columns.back().unit = weights_->unit_name();
      if (weights_->converted())
        record_.notes.push_back("mixed units are converted to " + weights_->unit_name());
    }
    return {std::move(built), {std::move(record_)}};
  }

 private:
  graph read_graph() {
    std::vector<std::int64_t> ends;
    std::optional<std::pair<std::size_t, std::size_t>> word;
    bool padded = false;
    for (std::size_t row = 0; row < rows_.rows(); ++row) {
      for (const std::size_t column : {from_, to_}) {
        const std::string_view cell = rows_.text(row, column);
        if (cell.empty()) rows_.fail(row, "an edge needs two vertices");
        if (const auto id = io::parse_integer(cell)) {
          ends.push_back(*id);
          padded = padded || cell[0] == '+' ||
                   (cell.size() < 8 && cell.find_first_of("eE") != std::string_view::npos) ||
                   (cell.size() > 1 && cell[0] == '0' && io::detail::is_digit(cell[1]));
        } else if (!word) {
          word = {row, column};
        }
      }
    }
    // One word in a plain file of numbers is a slip rather than a name.
    if (word && ends.size() + 1 == 2 * rows_.rows() && rows_.rows() > 1 && !rows_.has_header() &&
        !header_given_) {
      rows_.fail(word->first, io::detail::must_be("a vertex", "a whole number like the others",
                                                  rows_.text(word->first, word->second)) +
                                  "; if it is a name, give --header no");
    }
    if (word && ends.size() > rows_.rows()) {
      record_.notes.push_back(io::excerpt(rows_.text(word->first, word->second)) +
                              " is taken for a name, though most vertices are numbers");
    }
    if (word) return with_names();
    if (has_size_line(ends)) return with_size_line(ends);
    if (!padded) return with_ids(ends);
    // 0101 is not 101, but the vertices still stand in the order of their numbers.
    std::vector<std::pair<std::int64_t, std::string_view>> spelled;
    for (std::size_t k = 0; k < ends.size(); ++k)
      spelled.emplace_back(ends[k], rows_.text(k / 2, k % 2 == 0 ? from_ : to_));
    return with_ids(spelled);
  }

  /// Returns whether the first row is `vertices edges`: it counts the other rows and bounds their
  /// ids.
  [[nodiscard]] bool has_size_line(const std::vector<std::int64_t>& ends) const {
    if (rows_.has_header() || header_given_ || ends.size() < 4) return false;
    const auto [low, high] = std::minmax_element(ends.begin() + 2, ends.end());
    const auto below = static_cast<std::int64_t>(ends.size() / 2 - 1);
    const bool bounds_ids = *low >= 0 && *high <= ends[0] - (*low == 0 ? 1 : 0);
    if (bounds_ids && ends[1] == below) return true;
    const bool lacks_weight = weight_ && rows_.text(0, *weight_).empty();
    if (bounds_ids && (lacks_weight || ends[1] > ends[0] + 1)) {
      rows_.fail(0, "this line seems to announce " + std::to_string(ends[1]) + " edges, but " +
                        std::to_string(below) + " follow; if it is an edge, give --header no");
    }
    return false;
  }

  graph with_size_line(const std::vector<std::int64_t>& ends) {
    if (ends[0] > static_cast<std::int64_t>(io::max_items)) {
      rows_.fail(0, "the graph has more than " + std::to_string(io::max_items) + " vertices");
    }
    const auto size = static_cast<int>(ends[0]);
    builder_.require_plausible(size, bytes_, rows_.line(0));
    const int base = std::find(ends.begin() + 2, ends.end(), 0) == ends.end() ? 1 : 0;
    for (int vertex = 0; base == 0 && vertex < size; ++vertex) {
      builder_.details.ids.push_back(std::to_string(vertex));
    }
    for (std::size_t k = 2; k < ends.size(); k += 2) {
      add(k / 2, static_cast<int>(ends[k]) - base, static_cast<int>(ends[k + 1]) - base);
    }
    record_.skip(rows_.line(0), "a line that counts vertices and edges");
    return builder_.build(size, repeats_, record_);
  }

  graph with_names() {
    std::vector<std::string_view> ends;
    for (std::size_t row = 0; row < rows_.rows(); ++row) {
      for (const std::size_t column : {from_, to_}) ends.push_back(rows_.text(row, column));
    }
    if (!std::ranges::all_of(ends, io::detail::is_all_ascii)) unify_forms(ends);
    graph built = with_ids(ends);
    refuse_slips(built, ends);
    // Any two columns of text would pass for names; a graph shows by the names that recur.
    if (rows_.rows() > 3 && static_cast<std::size_t>(built.size()) == ends.size() &&
        !header_given_) {
      rows_.fail(0,
                 "this is in none of the graph formats: as an edge list, no two of its edges would "
                 "share a vertex; if it is one, give --header yes or no");
    }
    return built;
  }

  /// Gives names that differ only in Unicode form the spelling that comes first.
  void unify_forms(std::vector<std::string_view>& ends) {
    std::unordered_map<std::string, std::string_view> spellings;
    bool noted = false;
    for (std::string_view& name : ends) {
      const std::string_view first = spellings.emplace(io::unicode_key(name), name).first->second;
      if (first != name && !std::exchange(noted, true)) {
        record_.notes.push_back("names that differ only in Unicode form, such as " +
                                io::excerpt(first) + ", are one vertex");
      }
      name = first;
    }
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
        ids.push_back(id_text(sorted[k].first));
      }
      vertices[sorted[k].second] = static_cast<int>(ids.size()) - 1;
    }
    return with_vertices(vertices);
  }

  static std::string id_text(std::int64_t id) { return std::to_string(id); }
  static std::string id_text(std::string_view id) { return std::string(id); }
  static std::string id_text(const std::pair<std::int64_t, std::string_view>& id) {
    return std::string(id.second);
  }

  graph with_vertices(const std::vector<int>& ends) {
    for (std::size_t k = 0; k < ends.size(); k += 2) add(k / 2, ends[k], ends[k + 1]);
    return builder_.build(static_cast<int>(builder_.details.ids.size()), repeats_, record_);
  }

  void add(std::size_t row, int from, int to) {
    builder_.add({from, to, weight_ ? (*weights_)(row, *weight_, io::non_negative) : 1},
                 rows_.line(row));
  }

  std::size_t bytes_;
  io::table rows_;
  graph_builder builder_;
  repeated_edges repeats_;
  bool header_given_;
  io::account record_;
  std::size_t from_ = 0;
  std::size_t to_ = 1;
  std::optional<std::size_t> weight_;
  std::optional<io::quantity_reader> weights_;
};

/// Reads a plain edge list, or one in the dialect of networkx or KONECT.
inline io::loaded<graph> read_edge_list(const io::document& from, io::read_settings settings,
                                        repeated_edges repeats) {
  const std::string kind = konect_kind(from.text());
  if (kind.empty() && !has_attributes(from.text()))
    return edge_list_reader(from, settings, repeats).read();
  settings.header = false;
  // In KONECT's networks of these kinds, each row is one more edge between its vertices.
  const bool multiple = kind.ends_with(" positive") || kind.find(" multi") != std::string::npos;
  if (multiple && repeats == repeated_edges::detect) repeats = repeated_edges::sum;
  const bool bipartite = kind.starts_with("bip");
  std::string ignored;
  const io::document plain = from.rewritten(kind.empty() ? without_attributes(from, ignored)
                                                         : konect_rows(from, bipartite));
  io::loaded<graph> result = edge_list_reader(plain, settings, repeats).read();
  result.accounts[0].format = kind.empty() ? "networkx edge list" : "KONECT edge list";
  if (!ignored.empty())
    result.accounts[0].notes.push_back(
        "an edge without 'weight' weighs 1, and attributes such as " + io::excerpt(ignored) +
        " are not used");
  if (bipartite)
    result.accounts[0].notes.emplace_back(
        "the given is bipartite, so the vertices of its columns are named L1, ... and R1, ...");
  return result;
}

}  // namespace evolute::bisection::detail
