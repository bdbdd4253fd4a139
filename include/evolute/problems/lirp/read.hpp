#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/points.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/io/table.hpp>
#include <evolute/io/text.hpp>
#include <evolute/problems/lirp/instance.hpp>

namespace evolute::lirp {

namespace detail {

/// Barreto's files have no header, and start with `id x y`.
inline io::point_list points_of(const io::table& rows, std::size_t least, std::size_t most,
                                const std::string& layout) {
  if (rows.has_header()) return io::read_points(rows);
  if (rows.columns() < least || rows.columns() > most) {
    rows.fail(0, "without a header, the columns must be " + layout + ", but there are " +
                     std::to_string(rows.columns()));
  }
  io::point_list points{.ids = io::read_ids(rows, 0), .coordinates = {}, .unit = {}};
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    points.coordinates.push_back({rows.number(row, 1), rows.number(row, 2)});
  }
  return points;
}

template <class Item>
std::vector<Item> items_at(const io::point_list& points) {
  std::vector<Item> items;
  for (std::size_t row = 0; row < points.ids.size(); ++row) {
    items.push_back({.id = points.ids[row], .position = points.coordinates[row]});
  }
  return items;
}

template <class Item>
void read_amounts(const io::table& rows, std::size_t column, std::vector<Item>& items,
                  double Item::* field) {
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    items[row].*field = rows.number(row, column, io::non_negative);
  }
}

/// Without it sites have no limit, so a capacity under another name must not pass.
inline std::optional<std::size_t> find_capacity_column(const io::table& sites) {
  if (!sites.has_header()) return 3;
  const auto named =
      sites.find_column({"capacity", "site_capacity", "depot_capacity", "max_capacity", "cap"});
  for (std::size_t column = 0; !named && column < sites.columns(); ++column) {
    const std::string name = sites.column_name(column);
    if (io::lower_case(name).find("apaci") != std::string::npos) {
      sites.fail_header(io::excerpt(name) +
                        " may be the sites' capacity; name it 'capacity', or remove it");
    }
  }
  return named;
}

inline void read_inventory(const io::table& customers, const io::table& sites, network& data) {
  read_amounts(customers, customers.column({"good_returns"}), data.customers,
               &customer::good_returns);
  read_amounts(customers, customers.column({"defect_returns", "defective_returns"}), data.customers,
               &customer::defect_returns);
  read_amounts(sites, sites.column({"order_cost", "ordering_cost"}), data.sites, &site::order_cost);
  read_amounts(sites, sites.column({"dispatch_cost"}), data.sites, &site::dispatch_cost);
  read_amounts(sites, sites.column({"supply_cost"}), data.sites, &site::supply_cost);
  read_amounts(sites, sites.column({"inspect_cost", "inspection_cost"}), data.sites,
               &site::inspect_cost);
  read_amounts(sites, sites.column({"repack_cost", "repacking_cost"}), data.sites,
               &site::repack_cost);
}

}  // namespace detail

/// A network from the bytes of two tables: CSV files with headers, or Barreto's pair. Neither holds
/// the vehicle capacity. The seven columns of returns and inventory costs come all or not at all.
inline network parse(std::string_view customer_text, const std::string& customer_name,
                     std::string_view site_text, const std::string& site_name) {
  const io::table customers(customer_text, customer_name,
                            io::point_table({"demand", "good_returns", "defect_returns"}));
  const io::table sites(site_text, site_name,
                        io::point_table({"fixed_cost", "capacity", "order_cost"}));
  const auto stops = detail::points_of(customers, 4, 4, "id x y demand");
  const auto bases = detail::points_of(sites, 5, 6, "id x y capacity fixed_cost [variable_cost]");
  if (stops.geographic != bases.geographic) {
    sites.fail_header("customers and sites must both have x,y or both have lat,lon");
  }
  if (!stops.geographic && !stops.unit.empty() && !bases.unit.empty() && stops.unit != bases.unit) {
    sites.fail_header("the sites are in " + io::excerpt(bases.unit) + ", but the customers in " +
                      io::excerpt(stops.unit));
  }
  network data{
      .name = std::filesystem::path(customer_name).stem().string(),
      .customers = detail::items_at<customer>(stops),
      .sites = detail::items_at<site>(bases),
      .distances = stops.geographic ? distance_rule::great_circle : distance_rule::euclidean};
  detail::read_amounts(customers,
                       customers.has_header() ? customers.column({"demand", "daily_demand"}) : 3,
                       data.customers, &customer::demand);
  detail::read_amounts(
      sites, sites.has_header() ? sites.column({"fixed_cost", "opening_cost", "cost"}) : 4,
      data.sites, &site::fixed_cost);
  const auto capacity = detail::find_capacity_column(sites);
  for (std::size_t row = 0; capacity && row < sites.rows(); ++row) {
    if (!sites.text(row, *capacity).empty()) {
      data.sites[row].capacity = sites.number(row, *capacity, io::non_negative);
    }
  }
  if (customers.find_column({"good_returns", "defect_returns"}) ||
      sites.find_column(
          {"order_cost", "dispatch_cost", "supply_cost", "inspect_cost", "repack_cost"})) {
    detail::read_inventory(customers, sites, data);
  }
  return data;
}

/// A network from the bytes of a file in Prodhon's format, which is one stream of numbers.
inline network parse(std::string_view text, const std::string& name = "input") {
  const std::string decoded = io::decode(text, name);
  io::scanner in(decoded, name, "#");
  if (!io::parse_integer(in.expect("the number of customers").peek()) || in.tokens_on_line() == 4) {
    in.fail(
        "this is not Prodhon's format; a table of customers needs a second file with the sites");
  }
  const auto customers = detail::at(in.count("the number of customers"));
  const auto sites = detail::at(in.expect("the number of sites").count("the number of sites"));
  in.require_room(3 * customers + 4 * sites,
                  std::to_string(customers) + " customers and " + std::to_string(sites) + " sites");
  network data{.name = std::filesystem::path(name).stem().string()};
  data.customers.resize(customers);
  data.sites.resize(sites);
  for (site& each : data.sites)
    each.position = {in.next_number("a site's x"), in.next_number("a site's y")};
  for (customer& each : data.customers) {
    each.position = {in.next_number("a customer's x"), in.next_number("a customer's y")};
  }
  data.vehicle_capacity = in.next_number("the vehicle capacity", io::non_negative);
  for (site& each : data.sites)
    each.capacity = in.next_number("a site's capacity", io::non_negative);
  for (customer& each : data.customers) each.demand = in.next_number("a demand", io::non_negative);
  for (site& each : data.sites)
    each.fixed_cost = in.next_number("an opening cost", io::non_negative);
  data.route_cost = in.next_number("the cost of a route", io::non_negative);
  const bool real =
      in.expect("the flag for real costs").integer("the flag for real costs", 0, 1) == 1;
  data.distances = real ? distance_rule::euclidean : distance_rule::hundredths_up;
  if (in.seek_token()) in.fail("the file goes on after its last value; are the two counts right?");
  return data;
}

inline network read(const std::filesystem::path& prodhon_file) {
  return parse(io::read_file(prodhon_file), prodhon_file.string());
}

inline network read(const std::filesystem::path& customers, const std::filesystem::path& sites) {
  const std::string customer_text = io::read_file(customers);
  return parse(customer_text, customers.string(), io::read_file(sites), sites.string());
}

}  // namespace evolute::lirp
