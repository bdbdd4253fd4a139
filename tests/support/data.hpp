#pragma once

#include <cstdlib>
#include <filesystem>
#include <iostream>
#include <optional>
#include <string_view>

/// The path of a file or folder below EVOLUTE_DATA_DIR. If it is absent, prints a SKIPPED line
/// and returns nothing:
///
///     const auto file = data_file("tsplib/berlin52.tsp");
///     if (!file) return;
inline std::optional<std::filesystem::path> data_file(std::string_view relative) {
  if (const char* directory = std::getenv("EVOLUTE_DATA_DIR")) {
    auto path = std::filesystem::path(directory) / relative;
    if (std::filesystem::exists(path)) return path;
  }
  std::cerr << "SKIPPED: " << relative << " is not in EVOLUTE_DATA_DIR\n";
  return std::nullopt;
}
