#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/matrix.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/problems/lirp/detail/cvrplib.hpp>
#include <evolute/problems/lirp/detail/network_tables.hpp>
#include <evolute/problems/lirp/instance.hpp>

namespace evolute::lirp {

/// How to read a supply chain. The roles of its tables are those of io::point_roles, and the names
/// of the amounts in `customer` and `site`.
struct read_settings {
  /// A matrix over sites and customers, labelled with their ids. It replaces the distances between
  /// the positions, which tables then need not have.
  std::optional<io::document> distances{};
  /// Says whether EUC_2D in a CVRPLIB file is taken without rounding, as is usual for some sets.
  bool exact_distances = false;
  io::read_settings table{};
};

namespace detail {

/// Prodhon's format is one stream of numbers.
inline supply_chain read_prodhon(const io::document& from) {
  io::scanner in(from.text(), from.name(), "#");
  if (!io::parse_integer(in.expect("the number of customers").peek()) || in.tokens_on_line() == 4) {
    in.fail(
        "this is neither Prodhon's format nor CVRPLIB's; a table of customers needs a second file "
        "with the sites (--sites)");
  }
  const auto customers = detail::at(in.count("the number of customers"));
  const auto sites = detail::at(in.expect("the number of sites").count("the number of sites"));
  in.require_room(3 * customers + 4 * sites,
                  std::to_string(customers) + " customers and " + std::to_string(sites) + " sites");
  supply_chain data{.name = from.stem()};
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

/// Returns the place in the matrix of each customer and then each site.
inline std::vector<std::size_t> match_labels(const supply_chain& data,
                                             const io::distance_matrix& matrix,
                                             io::account& record) {
  const std::size_t customers = data.customers.size();
  const std::size_t nodes = customers + data.sites.size();
  const auto fail = [&](const std::string& cause) { throw io::input_error(record.file, 0, cause); };
  std::vector<std::size_t> places;
  if (matrix.labels.empty()) {
    if (matrix.size != nodes)
      fail("a matrix without labels needs a row for each of the " + std::to_string(nodes) +
           " sites and customers, but has " + std::to_string(matrix.size));
    record.notes.emplace_back(
        "the matrix has no labels, so its rows are taken as the sites and then the customers");
    for (std::size_t node = 0; node < nodes; ++node)
      places.push_back((node + data.sites.size()) % nodes);
    return places;
  }
  const io::id_index labels("place", static_cast<int>(matrix.size),
                            [&](int k) { return matrix.labels[at(k)]; });
  std::vector<bool> used(matrix.size);
  for (std::size_t node = 0; node < nodes; ++node) {
    std::string id = node < customers ? data.customers[node].id : data.sites[node - customers].id;
    if (id.empty()) id = std::to_string(node < customers ? node + 1 : node - customers + 1);
    const auto place = labels.find(id);
    if (!place)
      fail(std::string("the matrix has no row for ") + (node < customers ? "customer " : "site ") +
           io::excerpt(id));
    if (used[at(*place)] && io::parse_number(id))
      fail(io::excerpt(id) +
           " is the id of a site and of a customer; give them ids that the matrix can tell apart");
    if (used[at(*place)])
      record.notes.push_back("the site and the customer " + io::excerpt(id) +
                             " are taken for one place");
    used[at(*place)] = true;
    places.push_back(at(*place));
  }
  std::vector<std::string> spare;
  for (std::size_t place = 0; place < matrix.size; ++place) {
    if (!used[place]) spare.push_back(matrix.labels[place]);
  }
  if (!spare.empty())
    record.notes.push_back("no site or customer has the label " + io::detail::listed_names(spare));
  return places;
}

/// Takes what is meant for the matrix out of `settings`: its roles, and any unit but degrees.
inline io::read_settings take_matrix_settings(io::read_settings& settings) {
  io::read_settings own;
  if (!io::unit_size(settings.unit, io::dimension::angle))
    own.unit = std::exchange(settings.unit, {});
  std::erase_if(settings.map, [&](const io::column_choice& choice) {
    const bool meant = io::detail::has_word("from to distance", choice.role);
    if (meant) own.map.push_back(choice);
    return meant;
  });
  return own;
}

template <class Read>
io::loaded<supply_chain> with_distances(const read_settings& settings, const Read& read) {
  if (!settings.distances) return read(settings.table);
  io::read_settings others = settings.table;
  const io::read_settings own = take_matrix_settings(others);
  io::loaded<supply_chain> result = read(others);
  auto [matrix, accounts] = io::load_matrix(*settings.distances, own);
  const std::vector<std::size_t> places = match_labels(result.value, matrix, accounts[0]);
  result.value.matrix.clear();
  for (const std::size_t from : places) {
    for (const std::size_t to : places)
      result.value.matrix.push_back(matrix.values[from * matrix.size + to]);
  }
  result.accounts.push_back(std::move(accounts[0]));
  return result;
}

}  // namespace detail

/// Reads a supply chain in Prodhon's format or CVRPLIB's, and gives an account of it. Throws
/// io::input_error, also for a file with rules that no model here has, such as time windows.
inline io::loaded<supply_chain> load(const io::document& from, const read_settings& settings = {}) {
  return detail::with_distances(settings, [&](const io::read_settings& table) {
    detail::refuse_foreign_formats(from);
    const bool keyed = tsp::detail::is_tsplib(from.text());
    io::account record = io::fixed_format_account(from, keyed ? "CVRPLIB" : "Prodhon", 0, table);
    supply_chain data = keyed ? detail::cvrplib_reader(from).read(!settings.exact_distances, record)
                              : detail::read_prodhon(from);
    if (data.name.empty()) data.name = from.stem();
    record.items = data.customers.size() + data.sites.size();
    return io::loaded<supply_chain>{std::move(data), {std::move(record)}};
  });
}

/// Reads a supply chain from two tables: CSV files with headers, or Barreto's pair. Neither holds
/// the vehicle capacity. Beside the positions, only the demand is needed.
inline io::loaded<supply_chain> load(const io::document& customers, const io::document& sites,
                                     const read_settings& settings = {}) {
  return detail::with_distances(settings, [&](const io::read_settings& table) {
    return detail::read_tables(customers, sites, table, settings.distances.has_value());
  });
}

/// Parses a supply chain from the bytes of two tables.
inline supply_chain parse(std::string_view customer_text, const std::string& customer_name,
                          std::string_view site_text, const std::string& site_name) {
  const io::document customers(customer_text, customer_name);
  return load(customers, io::document(site_text, site_name)).value;
}

/// Parses a supply chain from the bytes of one file.
inline supply_chain parse(std::string_view text, const std::string& name = "input") {
  return load(io::document(text, name)).value;
}

/// Reads a supply chain from one file.
inline supply_chain read(const std::filesystem::path& file) { return load(file).value; }

/// Reads a supply chain from two files.
inline supply_chain read(const std::filesystem::path& customers,
                         const std::filesystem::path& sites) {
  const io::document first(customers);
  return load(first, io::document(sites)).value;
}

}  // namespace evolute::lirp
