#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/csv_writer.hpp>
#include <evolute/io/ids.hpp>
#include <evolute/io/text.hpp>
#include <evolute/problems/lirp/problem.hpp>

namespace evolute::lirp {

/// CSV with one row a stop, in the order of visit: route, site, customer, orders_per_year,
/// order_size. The last two are those of the route.
template <class Model>
std::string format_plan(const planning_problem<Model>& given, const plan& routes) {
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

/// Reads the columns route, site and customer of such a file.
inline plan parse_plan(std::string_view text, const instance& data,
                       const std::string& name = "input") {
  const io::table rows(text, name, {.known_columns = {"route", "site", "customer"}});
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

inline plan read_plan(const std::filesystem::path& path, const instance& data) {
  return parse_plan(io::read_file(path), data, path.string());
}

}  // namespace evolute::lirp
