#pragma once

#include <array>
#include <chrono>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <functional>
#include <limits>
#include <string>

#include "support/files.hpp"

/// A word that the shell passes on unchanged.
inline std::string shell_word(const std::string& text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

/// Runs a shell command, hands over each line that it prints, and says whether it succeeded.
inline bool run_command(const std::string& command,
                        const std::function<void(const std::string&)>& on_line) {
  std::FILE* const pipe = ::popen(command.c_str(), "r");
  if (pipe == nullptr) return false;
  std::array<char, 4096> line{};
  while (std::fgets(line.data(), line.size(), pipe) != nullptr) on_line(line.data());
  return ::pclose(pipe) == 0;
}

/// The wall time until a program prints a line that `wanted` accepts; it is then ended. Infinity if
/// it ends first, or takes longer than `patience` seconds.
inline double seconds_until(const std::string& command, int patience,
                            const std::function<bool(const std::string&)>& wanted) {
  using clock = std::chrono::steady_clock;
  const auto started = clock::now();
  double seconds = std::numeric_limits<double>::infinity();
  ::pid_t process = 0;
  run_command("echo $$; exec timeout " + std::to_string(patience) + " stdbuf -oL " + command +
                  " </dev/null",
              [&](const std::string& line) {
                if (process == 0) {
                  process = std::stoi(line);
                } else if (std::isinf(seconds) && wanted(line)) {
                  seconds = std::chrono::duration<double>(clock::now() - started).count();
                  ::kill(process, SIGTERM);
                }
              });
  return seconds;
}
