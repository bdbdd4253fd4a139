#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <evolute/io/table.hpp>
#include <evolute/problems/tsp.hpp>

#include "support/data.hpp"

struct solved_instance {
  std::string name;
  evolute::tsp::instance cities;
  double optimum;
};

/// The instances of tsplib/optima.csv; none if the data is absent. The list leaves fixed edges out
/// of a length, and here they count.
inline std::vector<solved_instance> solved_instances() {
  std::vector<solved_instance> all;
  const auto list = data_file("tsplib/optima.csv");
  if (!list) return all;
  const evolute::io::table rows(evolute::io::read_file(*list), list->string());
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::string name(rows.text(row, 0));
    const std::filesystem::path stem = list->parent_path() / name;
    const bool symmetric = std::filesystem::exists(stem.string() + ".tsp");
    all.push_back({name, evolute::tsp::read(stem.string() + (symmetric ? ".tsp" : ".atsp")),
                   rows.number(row, 1)});
    for (const auto& [from, to] : all.back().cities.fixed_edges()) {
      all.back().optimum += all.back().cities.distance(from, to);
    }
  }
  return all;
}
