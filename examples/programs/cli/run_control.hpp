#pragma once

#include <evolute/core/stop.hpp>

#include "cli/command_line.hpp"

#include <cstdint>
#include <string>

namespace cli {

/// From now on SIGINT and SIGTERM ask the run to stop. A second signal ends the process.
void catch_interrupts();
bool interrupted();

/// The limits of the command line, or else `own_budget`; also --target and the signals.
evolute::stop_criterion stop_for(const common_flags& flags,
                                 const evolute::stop_criterion& own_budget);

/// The first run saves to --checkpoint itself, and run k of --runs to that name with ".k" added.
std::string checkpoint_path(const common_flags& flags, std::uint64_t seed);

/// An observer that keeps one line up to date on standard error, if that is a terminal.
class progress_line {
 public:
  explicit progress_line(const common_flags& flags);
  void operator()(const evolute::progress& now);

 private:
  bool shown_;
  double next_ = 0;
};

}  // namespace cli
