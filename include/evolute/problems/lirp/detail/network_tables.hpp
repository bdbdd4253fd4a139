#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <evolute/io/points.hpp>
#include <evolute/problems/lirp/detail/cvrplib.hpp>
#include <evolute/problems/lirp/instance.hpp>

// Customers and sites from two tables: CSV files with headers, or Barreto's pair.

namespace evolute::lirp::detail {

inline std::vector<io::role> customer_roles() {
  return io::point_roles(
      {{"demand", "demand dailydemand quantity qty load volume pallets weight", "demand"},
       {"good_returns", "goodreturns"},
       {"defect_returns", "defectreturns defectivereturns"}});
}

inline std::vector<io::role> site_roles() {
  return io::point_roles(
      {{"fixed_cost", "fixedcost openingcost cost rent", "fixed opening"},
       {"capacity", "capacity sitecapacity depotcapacity maxcapacity cap", "capacity"},
       {"order_cost", "ordercost orderingcost"},
       {"dispatch_cost", "dispatchcost"},
       {"supply_cost", "supplycost"},
       {"inspect_cost", "inspectcost inspectioncost"},
       {"repack_cost", "repackcost repackingcost"}});
}

/// Holds one of the two tables, with its items.
template <class Item>
class item_table {
 public:
  item_table(const io::table& rows, std::vector<io::role> roles, const io::read_settings& settings)
      : columns(rows, std::move(roles), settings),
        items(rows.rows()),
        has_map_(!settings.map.empty()) {
    for (std::size_t column = 0; column < rows.columns(); ++column) {
      const auto rule = columns.is_free(column) ? foreign_rule(rows.key(column)) : std::nullopt;
      if (rule)
        rows.fail_header(unmodelled(rows.column_name(column), *rule) +
                         "; to solve without it, give --map ignore=" + rows.column_name(column));
    }
  }

  /// Barreto's files have no header, and start with `id x y`.
  void require_width(std::size_t least, std::size_t most, const std::string& layout) const {
    const io::table& rows = columns.rows();
    if (rows.has_header() || has_map_ || (rows.columns() >= least && rows.columns() <= most))
      return;
    rows.fail(0, "without a header, the columns must be " + layout + ", but there are " +
                     std::to_string(rows.columns()) + "; choose with --map ROLE=NUMBER");
  }

  /// Returns the column of a role, which without a header stands at `place`.
  std::optional<std::size_t> find(const char* role, std::size_t place) {
    const io::table& rows = columns.rows();
    return !rows.has_header() && place < rows.columns() && columns.is_free(place)
               ? columns.at_place(role, place)
               : columns.find_optional(role);
  }

  void read(std::optional<std::size_t> column, double Item::* field) {
    for (std::size_t row = 0; column && row < items.size(); ++row) {
      items[row].*field = columns.rows().number(row, *column, io::non_negative);
    }
  }

  /// Beside a matrix the coordinates are optional.
  void locate(const std::string& unit, bool optional) {
    const auto has = [&](const char* role) { return !columns.candidates(role).empty(); };
    placed = !optional || !columns.rows().has_header() || has("x") || has("lat") || has("position");
    points = placed ? io::read_points(columns, unit, 1)
                    : io::point_list{.ids = io::read_ids(columns), .coordinates = {}, .unit = {}};
    for (std::size_t row = 0; row < items.size(); ++row) {
      items[row].id = std::move(points.ids[row]);
      if (placed) items[row].position = points.coordinates[row];
    }
  }

  io::column_finder columns;
  std::vector<Item> items;
  io::point_list points;
  bool placed = true;

 private:
  bool has_map_;
};

/// Without it sites have no limit, so a capacity under another name must not pass.
inline void read_capacities(item_table<site>& sites) {
  const io::table& rows = sites.columns.rows();
  const auto named = sites.find("capacity", 3);
  for (std::size_t column = 0; !named && column < rows.columns(); ++column) {
    const std::string name = rows.column_name(column);
    if (sites.columns.is_free(column) && io::lower_case(name).find("apaci") != std::string::npos) {
      rows.fail_header(io::excerpt(name) + " may be the sites' capacity; give --map capacity=" +
                       name + " or --map ignore=" + name);
    }
  }
  if (named && sites.columns.mentions(*named, "vehicle truck van") &&
      !sites.columns.is_mapped("capacity")) {
    rows.fail_header(io::excerpt(rows.column_name(*named)) +
                     " may be the capacity of a site or of a vehicle; give --map capacity=COLUMN, "
                     "or --map ignore=COLUMN and --vehicle-capacity");
  }
  for (std::size_t row = 0; named && row < rows.rows(); ++row) {
    if (!rows.text(row, *named).empty())
      sites.items[row].capacity = rows.number(row, *named, io::non_negative);
  }
}

/// If there is any of these columns, the inventory models apply. They need a cost of an order or of
/// a dispatch; whatever else is absent is 0.
inline void read_inventory(item_table<customer>& customers, item_table<site>& sites) {
  bool any = false;
  std::vector<std::string> absent;
  const auto take = [&](auto& from, const char* role, auto field) {
    const auto column = from.columns.find(role);
    from.read(column, field);
    any = any || column;
    if (!column) absent.emplace_back(role);
    return column.has_value();
  };
  take(customers, "good_returns", &customer::good_returns);
  take(customers, "defect_returns", &customer::defect_returns);
  const bool orders = take(sites, "order_cost", &site::order_cost);
  const bool dispatches = take(sites, "dispatch_cost", &site::dispatch_cost);
  take(sites, "supply_cost", &site::supply_cost);
  take(sites, "inspect_cost", &site::inspect_cost);
  take(sites, "repack_cost", &site::repack_cost);
  if (any && !orders && !dispatches) sites.columns.require("order_cost");
  if (any && !absent.empty())
    sites.columns.note("there is no column for " + io::detail::listed(absent, absent.size()) +
                       ", so each is 0");
}

/// Brings the sites to the customers' unit.
inline void match_units(const item_table<customer>& customers, item_table<site>& sites) {
  const io::table& rows = sites.columns.rows();
  if (customers.points.geographic != sites.points.geographic)
    rows.fail_header("customers and sites must both have x,y or both have lat,lon");
  const std::string& wanted = customers.points.unit;
  const std::string& own = sites.points.unit;
  if (wanted == own) return;
  if (wanted.empty() || own.empty())
    return sites.columns.note("only one file states a unit, and both are taken in " + wanted + own);
  const auto from = io::unit_size(own, io::dimension::length);
  const auto to = io::unit_size(wanted, io::dimension::length);
  if (!from || !to)
    rows.fail_header("the sites are in " + io::excerpt(own) + ", but the customers in " +
                     io::excerpt(wanted));
  for (site& each : sites.items)
    each.position = {each.position[0] * (*from / *to), each.position[1] * (*from / *to)};
  if (from != to)
    sites.columns.note("the sites are converted from " + own + " to the customers' " + wanted);
}

inline io::loaded<supply_chain> read_tables(const io::document& customer_file,
                                            const io::document& site_file,
                                            const io::read_settings& settings, bool has_matrix) {
  const std::array roles{customer_roles(), site_roles()};
  const io::table customer_rows(customer_file,
                                io::table_for(roles[0], settings, {.count_line = true}));
  const io::table site_rows(site_file, io::table_for(roles[1], settings, {.count_line = true}));
  const io::table_part first{"customers", &roles[0], &customer_rows};
  const io::table_part second{"sites", &roles[1], &site_rows};
  item_table<customer> customers(customer_rows, roles[0], io::share_map(settings, first, second));
  item_table<site> sites(site_rows, roles[1], io::share_map(settings, second, first));
  customers.require_width(4, 4, "id x y demand");
  if (site_rows.columns() != 3)
    sites.require_width(5, 6, "id x y [capacity fixed_cost [variable_cost]]");
  const auto demand = customers.find("demand", 3);
  read_capacities(sites);
  const auto fixed_cost = sites.find("fixed_cost", 4);
  if (!fixed_cost)
    sites.columns.note("there is no column for fixed_cost, so opening a site is free");
  customers.locate(settings.unit, has_matrix);
  sites.locate(settings.unit, has_matrix);
  if (customers.placed && sites.placed) match_units(customers, sites);
  customers.read(demand ? demand : customers.columns.require("demand"), &customer::demand);
  sites.read(fixed_cost, &site::fixed_cost);
  read_inventory(customers, sites);
  const bool placed = customers.placed && sites.placed;
  return {{.name = customer_file.stem(),
           .customers = std::move(customers.items),
           .sites = std::move(sites.items),
           .distances = placed && customers.points.geographic ? distance_rule::great_circle
                                                              : distance_rule::euclidean,
           .has_positions = placed},
          {customers.columns.finish(), sites.columns.finish()}};
}

}  // namespace evolute::lirp::detail
