#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/atomic_file.hpp>
#include <evolute/io/csv_writer.hpp>
#include <evolute/io/geojson.hpp>
#include <evolute/io/geojson_reader.hpp>
#include <evolute/io/ids.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/io/text.hpp>
#include <evolute/problems/lirp/problem.hpp>

namespace evolute::lirp {

/// Returns CSV with one row a stop, in the order of visit: route, site, customer, orders_per_year,
/// order_size. The last two are those of the route.
template <std::derived_from<instance> Problem>
std::string format_plan(const Problem& given, const plan& routes) {
  given.check(routes);
  io::csv_writer csv;
  csv.row("route", "site", "customer", "orders_per_year", "order_size");
  for (std::size_t k = 0; k < routes.size(); ++k) {
    const route_account account = given.account(routes[k]);
    for (const int stop : routes[k].customers) {
      csv.row(k + 1, given.site_at(routes[k].site).id, given.customer_at(stop).id,
              account.orders_per_year, account.order_size);
    }
  }
  return csv.text();
}

/// Returns the solution format of CVRPLIB: a line "Route #1: 4 2" for each route, and the cost.
/// Customers count from 1 in the order of the instance, so where node 1 is the depot they are one
/// below their nodes. Throws setting_error if there is more than one site, as the format names
/// none.
template <std::derived_from<instance> Problem>
std::string format_cvrplib_solution(const Problem& given, const plan& routes) {
  given.check(routes);
  require(given.site_count() == 1, "the number of sites", "be 1 for a CVRPLIB solution",
          given.site_count());
  std::string text;
  for (std::size_t k = 0; k < routes.size(); ++k) {
    text += "Route #" + std::to_string(k + 1) + ":";
    for (const int stop : routes[k].customers) text += " " + std::to_string(stop + 1);
    text += '\n';
  }
  return text + "Cost " + io::plain_number(given.cost(routes)) + '\n';
}

/// Returns GeoJSON with a line for each route, and a point for each site and each stop. Throws
/// setting_error unless the positions are in degrees.
template <std::derived_from<instance> Problem>
std::string format_geojson(const Problem& given, const plan& routes) {
  given.check(routes);
  io::require_degrees(given.data().distances == distance_rule::great_circle);
  io::geojson_writer map;
  for (std::size_t k = 0; k < routes.size(); ++k) {
    const site& base = given.site_at(routes[k].site);
    const auto of_route = [&](const char* kind) -> io::geojson_writer& {
      return map.property("kind", kind)
          .property("route", static_cast<double>(k + 1))
          .property("site", base.id);
    };
    std::vector path{base.position};
    double length = 0;
    int previous = given.node_of_site(routes[k].site);
    for (const int stop : routes[k].customers) {
      const customer& visited = given.customer_at(stop);
      length += given.distance(std::exchange(previous, stop), stop);
      of_route("customer")
          .property("customer", visited.id)
          .property("stop", static_cast<double>(path.size()));
      map.property("demand", visited.demand).point(visited.position);
      path.push_back(visited.position);
    }
    path.push_back(base.position);
    length += given.distance(previous, given.node_of_site(routes[k].site));
    of_route("route")
        .property("demand", given.totals(routes[k]).demand)
        .property("length", length)
        .line(path);
  }
  for (int index = 0; index < given.site_count(); ++index) {
    const bool open = std::ranges::find(routes, index, &route::site) != routes.end();
    map.property("kind", open ? "open site" : "closed site")
        .property("site", given.site_at(index).id)
        .point(given.site_at(index).position);
  }
  return map.text();
}

namespace detail {

inline plan parse_cvrplib_solution(const io::document& from, const instance& data) {
  io::scanner in(from.text(), from.name());
  plan routes;
  std::vector<bool> served(at(data.customer_count()));
  for (; in.seek_token(); in.skip()) {
    if (!io::lower_case(in.peek()).starts_with("route")) continue;
    if (data.site_count() > 1)
      in.fail("a CVRPLIB solution names no sites, but the instance has several");
    in.skip(in.rest().find(':') + 1);
    if (!in.at_line_end()) routes.emplace_back();
    while (!in.at_line_end()) {
      const int stop = in.index("a customer", data.customer_count());
      if (served[at(stop)]) in.fail("customer " + std::to_string(stop + 1) + " is served twice");
      served[at(stop)] = true;
      routes.back().customers.push_back(stop);
    }
  }
  if (const auto missing = std::ranges::find(served, false); missing != served.end()) {
    throw io::input_error(
        from.name(), 0, "no route serves customer " + std::to_string(missing - served.begin() + 1));
  }
  return routes;
}

}  // namespace detail

/// Reads any of these three formats; of a table, the columns route, site and customer.
inline plan parse_plan(std::string_view text, const instance& data,
                       const std::string& name = "input") {
  const io::document from(text, name);
  const bool is_map = io::is_geojson(from);
  if (io::lower_case(io::trim(from.text()).substr(0, 7)) == "route #")
    return detail::parse_cvrplib_solution(from, data);
  const io::table rows = is_map ? io::geojson_points(from, {"route", "site", "customer"})
                                : io::table(from, {.known_columns = {"route", "site", "customer"}});
  const std::size_t route_column = rows.column({"route"});
  const std::size_t site_column = rows.column({"site"});
  const std::size_t customer_column = rows.column({"customer"});
  const io::id_index sites("site", data.site_count(), [&](int k) { return data.site_at(k).id; });
  const io::id_index customers("customer", data.customer_count(),
                               [&](int k) { return data.customer_at(k).id; });
  plan routes;
  std::map<std::string_view, std::size_t> places;
  std::vector<bool> served(detail::at(data.customer_count()));
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    if (is_map && rows.text(row, customer_column).empty()) continue;  // the point of a site
    const int base = sites.at(rows, row, site_column);
    const int stop = customers.at(rows, row, customer_column);
    const auto [place, is_new] = places.emplace(rows.text(row, route_column), routes.size());
    if (is_new) routes.push_back({.site = base});
    if (routes[place->second].site != base) {
      rows.fail(row, "route " + io::excerpt(place->first) + " has two sites");
    }
    if (served[detail::at(stop)]) {
      rows.fail(row, "customer " + io::excerpt(data.customer_at(stop).id) + " is served twice");
    }
    served[detail::at(stop)] = true;
    routes[place->second].customers.push_back(stop);
  }
  for (int stop = 0; stop < data.customer_count(); ++stop) {
    if (!served[detail::at(stop)]) {
      throw io::input_error(name, 0,
                            "no route serves customer " + io::excerpt(data.customer_at(stop).id));
    }
  }
  return routes;
}

/// Reads a file as parse_plan does.
inline plan read_plan(const std::filesystem::path& path, const instance& data) {
  return parse_plan(io::read_file(path), data, path.string());
}

/// Writes the text of format_plan atomically.
template <std::derived_from<instance> Problem>
void write_plan(const std::filesystem::path& path, const Problem& given, const plan& routes) {
  io::write_atomically(path, format_plan(given, routes));
}

}  // namespace evolute::lirp
