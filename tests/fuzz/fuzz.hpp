#pragma once

#include <evolute/io/input_error.hpp>

#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <source_location>
#include <string_view>

/// Each target defines this. It may throw io::input_error; anything else is a finding.
void fuzz(std::string_view bytes);

/// Takes the first of several files off an input, in which form feeds separate them.
inline std::string_view next_file(std::string_view& bytes) {
  const std::string_view file = bytes.substr(0, bytes.find('\f'));
  bytes.remove_prefix(file.size() + (file.size() < bytes.size() ? 1 : 0));
  return file;
}

inline void expect(bool holds, std::source_location where = std::source_location::current()) {
  if (holds) return;
  std::fprintf(stderr, "%s:%u: expectation failed\n", where.file_name(), where.line());
  std::abort();
}

/// For reading back what the library wrote, which must not be refused.
template <class Read>
auto accepted(const Read& read) {
  try {
    return read();
  } catch (const evolute::io::input_error& error) {
    std::fprintf(stderr, "refused its own output: %s\n", error.what());
    std::abort();
  }
}

// NOLINTNEXTLINE(readability-identifier-naming,misc-definitions-in-headers)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    fuzz({reinterpret_cast<const char*>(data), size});
  } catch (const evolute::io::input_error& error) {
    expect(!error.file().empty() && !error.cause().empty());
  }
  return 0;
}
