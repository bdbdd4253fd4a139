#include "cli/run_control.hpp"

#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdio>

namespace cli {

namespace {

std::atomic<bool> signalled = false;
std::atomic<long> signalled_at = 0;

void on_signal(int number) {
  // `timeout` and some shells deliver one Ctrl-C twice, so a repeat counts only after a second.
  timespec now{};
  ::clock_gettime(CLOCK_MONOTONIC, &now);
  const long milliseconds = (now.tv_sec * 1000) + (now.tv_nsec / 1'000'000);
  if (!signalled) {
    signalled_at = milliseconds;
    signalled = true;
  } else if (milliseconds - signalled_at > 1000) {
    std::signal(number, SIG_DFL);
    std::raise(number);
  }
}

}  // namespace

void catch_interrupts() {
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
  std::signal(SIGXFSZ, SIG_IGN);  // a file size limit is then an error like a full disk
}

bool interrupted() { return signalled; }

evolute::stop_criterion stop_for(const common_flags& flags,
                                 const evolute::stop_criterion& own_budget) {
  evolute::stop_criterion stop =
      flags.target ? evolute::target(*flags.target) : evolute::stop_criterion();
  if (flags.evaluations) {
    stop = stop || evolute::max_evaluations(*flags.evaluations);
  }
  if (flags.generations) {
    stop = stop || evolute::max_generations(*flags.generations);
  }
  if (flags.time_limit) {
    stop = stop || evolute::time_limit(std::chrono::duration<double>(*flags.time_limit));
  }
  if (!flags.evaluations && !flags.generations && !flags.time_limit) {
    stop = stop || own_budget;
  }
  const auto on_request = [](const evolute::progress& /*now*/) {
    return interrupted() ? evolute::stop_reason::request : evolute::stop_reason::none;
  };
  return stop || evolute::stop_criterion(on_request, {}, interrupted);
}

std::string checkpoint_path(const common_flags& flags, std::uint64_t seed) {
  return seed == flags.seed ? flags.checkpoint
                            : flags.checkpoint + "." + std::to_string(seed - flags.seed + 1);
}

progress_line::progress_line(const common_flags& flags)
    : shown_(!flags.quiet && ::isatty(STDERR_FILENO) != 0) {}

void progress_line::operator()(const evolute::progress& now) {
  if (shown_ && now.stopped_by != evolute::stop_reason::none) {
    std::fputs("\r\033[K", stderr);
  } else if (shown_ && now.seconds >= next_) {
    next_ = now.seconds + 0.1;
    std::fprintf(stderr, "\r\033[K%.1f s  generation %llu  best %.10g%s", now.seconds,
                 static_cast<unsigned long long>(now.generations), now.objective,
                 now.feasible ? "" : " (infeasible)");
  }
}

}  // namespace cli
