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

#include <evolute/io/document.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/io/units.hpp>
#include <evolute/problems/lirp/instance.hpp>
#include <evolute/problems/tsp/detail/tsplib.hpp>

namespace evolute::lirp::detail {

/// Returns the rule that a keyword or a column's name stands for, if it is one that no model here
/// has.
inline std::optional<std::string> foreign_rule(std::string_view key) {
  const auto has = [&](std::string_view part) { return key.find(part) != std::string_view::npos; };
  if (has("timewindow") ||
      io::detail::has_word("vrptw cvrptw readytime duedate duetime twstart twend twearly twlate "
                           "windowstart windowend earliest latest opens closes",
                           key))
    return "time windows";
  if (io::detail::has_word("dcvrp maxroutelength maxrouteduration maxdistance maxduration "
                           "vehiclesmaxdistance vehiclesmaxduration",
                           key))
    return "a limit on a route's length";
  if (has("releasetime")) return "release times";
  if (has("backhaul") || has("pickupanddelivery") || io::detail::has_word("vrpb vrpspd pdptw", key))
    return "pickups";
  return std::nullopt;
}

inline std::string unmodelled(std::string_view word, const std::string& rule) {
  return io::excerpt(word) + " sets " + rule + ", which Evolute does not model";
}

/// Reads the demands, depots and capacity, and leaves the rest of the file to the reader of TSPLIB.
class cvrplib_reader {
 public:
  explicit cvrplib_reader(const io::document& from) : in_(from.text(), from.name(), "#") {}

  supply_chain read(bool rounded, io::account& record) && {
    while (in_.seek_token()) {
      const std::string_view line = in_.rest();
      const std::string keyword =
          io::detail::is_letter(line[0]) ? tsp::detail::read_keyword(in_) : "";
      if (!take(keyword, line.substr(0, keyword.size()))) keep(line);
    }
    const tsp::instance cities = tsp::detail::tsplib_reader(others_, in_.name()).read();
    const auto lacks = [&](const char* what) {
      throw io::input_error(in_.name(), 0, std::string("the file has no ") + what);
    };
    if (demands_.empty()) lacks("DEMAND_SECTION; for a single tour, use the tsp program");
    if (!capacity_) lacks("CAPACITY");
    if (!cities.fixed_edges().empty())
      throw io::input_error(in_.name(), 0, unmodelled("FIXED_EDGES_SECTION", "fixed legs"));
    if (depots_.empty()) {
      depots_.push_back({first_id(cities), 0});
      record.notes.emplace_back("there is no DEPOT_SECTION, so the first node is the depot");
    }
    return build(cities, rounded, record);
  }

 private:
  struct entry {
    std::int64_t node = 0;
    std::size_t line = 0;
    double demand = 0;
  };

  static int first_id(const tsp::instance& cities) { return cities.has_ids() ? 0 : 1; }

  /// Passes a line on under its own number.
  void keep(std::string_view line) {
    others_.append(in_.line_number() - lines_kept_, '\n').append(line);
    lines_kept_ = in_.line_number();
    in_.skip();
  }

  bool take(const std::string& keyword, std::string_view spelled) {
    std::string key = keyword;
    std::erase(key, '_');
    std::string type = keyword == "type" ? io::lower_case(in_.peek()) : "";
    if (const auto rule = foreign_rule(keyword == "type"       ? type
                                       : keyword == "distance" ? "maxdistance"
                                                               : key)) {
      in_.fail(unmodelled(keyword == "type" ? in_.peek() : spelled, *rule));
    }
    if (keyword == "vehicles")
      in_.fail(unmodelled(spelled, "a limit on the fleet") +
               "; remove the line to solve without it");
    if (keyword == "capacity_section" || keyword == "prize_section")
      in_.fail(
          unmodelled(spelled, key[0] == 'c' ? "vehicles of several sizes" : "optional customers"));
    if (keyword == "type") {
      if (!io::detail::has_word("cvrp acvrp vrp mdvrp", type))
        in_.fail(io::detail::must_be("TYPE", "CVRP or ACVRP", in_.rest()));
      in_.skip();
    } else if (keyword == "capacity") {
      capacity_ = in_.number("CAPACITY", io::non_negative);
    } else if (keyword.starts_with("service_time")) {
      // Without a limit on time they change nothing, and a limit is refused wherever it stands.
      while (tsp::detail::more_numbers(in_)) in_.token();
      has_service_times_ = true;
    } else if (keyword == "demand_section" || keyword == "depot_section") {
      while (tsp::detail::more_numbers(in_)) {
        entry next{.node = in_.integer("a node", -1, io::max_items), .line = in_.line_number()};
        if (next.node < 0) break;
        if (keyword == "demand_section") next.demand = in_.number("the demand", io::non_negative);
        if (keyword == "demand_section") in_.require_line_end();
        (keyword == "demand_section" ? demands_ : depots_).push_back(next);
      }
    } else {
      return false;
    }
    return true;
  }

  /// Returns the entry of each node, if it has one.
  [[nodiscard]] std::vector<std::optional<entry>> by_node(const std::vector<entry>& entries,
                                                          const tsp::instance& cities) const {
    std::vector<std::optional<entry>> found(at(cities.size()));
    for (const entry& each : entries) {
      const auto index = static_cast<std::size_t>(each.node - first_id(cities));
      if (index >= found.size() || found[index]) {
        throw io::input_error(
            in_.name(), each.line,
            "node " + std::to_string(each.node) +
                (index >= found.size() ? " is beyond DIMENSION" : " is listed twice"));
      }
      found[index] = each;
    }
    return found;
  }

  supply_chain build(const tsp::instance& cities, bool rounded, io::account& record) const {
    const auto demands = by_node(demands_, cities);
    const auto depots = by_node(depots_, cities);
    const auto places = cities.display_points();
    supply_chain data{
        .name = cities.name(), .vehicle_capacity = *capacity_, .has_positions = !places.empty()};
    std::vector<int> order;
    for (const bool is_depot : {false, true}) {
      for (int node = 0; node < cities.size(); ++node) {
        if (depots[at(node)].has_value() != is_depot) continue;
        const auto& given = demands[at(node)];
        if (is_depot ? given && given->demand > 0 : !given) {
          throw io::input_error(in_.name(), given ? given->line : 0,
                                "node " + cities.id(node) +
                                    (is_depot ? " is a depot, but has a demand"
                                              : " has no demand in DEMAND_SECTION"));
        }
        const auto position = places.empty() ? std::array<double, 2>{} : places[at(node)];
        if (is_depot) data.sites.push_back({.id = cities.id(node), .position = position});
        if (!is_depot)
          data.customers.push_back(
              {.id = cities.id(node), .position = position, .demand = given->demand});
        order.push_back(node);
      }
    }
    if (has_service_times_)
      record.notes.emplace_back("service times are not used, as nothing limits a route's time");
    const auto is_flat = [](const tsp::point& city) { return city[2] == 0; };
    if (cities.kind() == tsp::weight_kind::rounded_euclidean &&
        std::ranges::all_of(cities.coordinates(), is_flat)) {
      data.distances = rounded ? distance_rule::rounded : distance_rule::euclidean;
      for (std::size_t k = 0; k < order.size(); ++k) {
        (k < data.customers.size() ? data.customers[k].position
                                   : data.sites[k - data.customers.size()].position) =
            cities.place(order[k]);
      }
      if (rounded)
        record.notes.emplace_back(
            "distances are rounded to whole numbers, as EUC_2D asks (see --exact-distances)");
      return data;
    }
    constexpr int most_tabulated = 5000;
    if (cities.kind() != tsp::weight_kind::matrix && cities.size() > most_tabulated) {
      throw io::input_error(in_.name(), 0,
                            "beyond 5000 nodes, EDGE_WEIGHT_TYPE must be EUC_2D or EXPLICIT");
    }
    for (const int from : order) {
      for (const int to : order) data.matrix.push_back(cities.distance(from, to));
    }
    return data;
  }

  io::scanner in_;
  std::string others_;
  std::size_t lines_kept_ = 1;
  std::optional<double> capacity_;
  bool has_service_times_ = false;
  std::vector<entry> demands_;
  std::vector<entry> depots_;
};

/// Throws for the formats of Solomon and Cordeau, whose instances have rules that no model here
/// has.
inline void refuse_foreign_formats(const io::document& from) {
  const std::string head = io::lower_case(from.text().substr(0, 2000));
  if (head.find("ready time") != std::string::npos && head.find("vehicle") != std::string::npos) {
    throw io::input_error(from.name(), 0,
                          unmodelled("READY TIME", "time windows") + "; this is Solomon's format");
  }
  io::scanner in(head, from.name());
  if (!in.seek_token() || in.tokens_on_line() != 4 ||
      !io::detail::has_word("0 1 2 3 4 5 6 7", in.peek()))
    return;
  const bool windows = in.peek() >= "4";
  in.skip();
  if (in.seek_token() && in.tokens_on_line() == 2) {
    throw io::input_error(
        from.name(), 1,
        std::string("this is Cordeau's format, with ") + (windows ? "time windows and " : "") +
            "limits on the fleet and on a route's duration, which Evolute does not model");
  }
}

}  // namespace evolute::lirp::detail
