#pragma once

#include "minimize/evaluation_log.hpp"
#include "minimize/variables.hpp"

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace minimize {

struct simulator_settings {
  /// The program and its first arguments. `{name}` in one stands for that variable's value; without
  /// any, the values follow in the order of the table.
  std::string command{};
  std::string log{};
  std::optional<double> timeout{};
  /// The program prints this many objectives, and then its constraints.
  std::size_t objectives = 1;
  /// The number of constraints; by default as many as its first successful run prints.
  std::optional<std::size_t> constraints{};
  /// A point that is asked for again is run again, once the log has no further row for it.
  bool noisy = false;
  /// Polled while a program runs.
  std::function<bool()> cancelled = [] { return false; };
  /// Is told of the first failure, and of what the first success has printed.
  std::function<void(const std::string&)> tell = [](const std::string& /*message*/) {};
};

/// Thrown in place of an evaluation that was cancelled. Nothing of it is logged.
struct cancelled_error : std::exception {};

/// Runs the user's program on points, logs each run, and answers from the log where it can. Any
/// number of threads may use it.
class simulator {
 public:
  simulator(const variables& table, simulator_settings settings);

  /// The objectives and then the constraints at a point; empty if the program failed there.
  std::vector<double> outputs(std::span<const double> x);

  /// How many numbers the program prints; 0 while that is not known.
  [[nodiscard]] std::size_t output_count() const;
  /// Not to be read while evaluations are running.
  [[nodiscard]] const evaluation_log& log() const { return log_; }

 private:
  struct known_point {
    std::vector<std::size_t> rows{};
    /// How many of them a noisy run has been given.
    std::size_t used = 0;
    bool running = false;
  };

  [[nodiscard]] std::vector<std::string> command_for(
      const std::vector<std::string>& arguments) const;
  std::vector<double> run(const std::vector<std::string>& arguments, known_point& known);

  const variables* table_;
  simulator_settings settings_;
  std::vector<std::string> words_;
  mutable std::mutex mutex_;
  std::condition_variable finished_;
  evaluation_log log_;
  std::map<std::vector<std::string>, known_point> points_;
  bool has_failed_ = false;
};

}  // namespace minimize
