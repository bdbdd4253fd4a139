#include "minimize/simulator.hpp"

#include <evolute/io/number.hpp>

#include "minimize/process.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <string_view>
#include <utility>

namespace minimize {

namespace {

namespace io = evolute::io;

/// The numbers of a line, if it holds nothing else. Fortran's 1.5D+03 is one.
std::optional<std::vector<double>> numbers_of(std::string_view line) {
  constexpr std::string_view gaps = " \t\r,;";
  std::vector<double> numbers;
  for (std::size_t begin = line.find_first_not_of(gaps); begin != std::string_view::npos;) {
    const std::size_t end = line.find_first_of(gaps, begin);
    std::string word = io::lower_case(line.substr(begin, end - begin));
    std::ranges::replace(word, 'd', 'e');
    const std::optional<double> number = io::parse_number(word);
    if (!number) return std::nullopt;
    numbers.push_back(*number);
    begin = line.find_first_not_of(gaps, end);
  }
  return numbers;
}

/// The numbers on the last lines of the output that hold nothing else. With `wanted` it takes no
/// more lines than it needs for that many.
std::vector<double> last_numbers(std::string_view output, std::size_t wanted) {
  std::vector<double> all;
  while (!output.empty() && (wanted == 0 || all.size() < wanted)) {
    const std::size_t gap = output.rfind('\n');
    const auto numbers = numbers_of(output.substr(gap + 1));
    if (!numbers) break;
    all.insert(all.begin(), numbers->begin(), numbers->end());
    output = output.substr(0, gap == std::string_view::npos ? 0 : gap);
  }
  return all;
}

/// The last lines of a text, without characters that would steer a terminal.
std::string ending(const char* title, std::string_view text) {
  constexpr std::size_t shown = 600;
  text = io::trim(text.substr(text.size() - std::min(text.size(), shown)));
  std::string lines = text.empty() ? "" : fmt::format("\n  its {} ends with:\n    ", title);
  for (const char letter : text) {
    lines += letter == '\n' ? "\n    " : std::string(1, letter >= 0 && letter < ' ' ? ' ' : letter);
  }
  return lines;
}

std::vector<std::string> words_of(const std::string& command) {
  std::error_code ignored;
  const auto is_file = [&](const std::string& path) {
    return std::filesystem::is_regular_file(path, ignored);
  };
  std::vector<std::string> words = is_file(command) ? std::vector{command} : split_command(command);
  // A bare name is looked up on the PATH, unless it is a program in this folder.
  if (words[0].find('/') == std::string::npos && is_file(words[0]) &&
      (std::filesystem::status(words[0]).permissions() & std::filesystem::perms::owner_exec) !=
          std::filesystem::perms::none) {
    words[0].insert(0, "./");
  }
  return words;
}

}  // namespace

simulator::simulator(const variables& table, simulator_settings settings)
    : table_(&table),
      settings_(std::move(settings)),
      words_(words_of(settings_.command)),
      log_(settings_.log, table, settings_.objectives) {
  for (std::size_t row = 0; row < log_.rows().size(); ++row) {
    points_[log_.rows()[row].arguments].rows.push_back(row);
  }
  if (settings_.constraints && log_.outputs() > 0) {
    evolute::require(
        settings_.objectives + *settings_.constraints == log_.outputs(), "--constraints",
        fmt::format("be the {} of {}", log_.outputs() - settings_.objectives, log_.path()),
        *settings_.constraints);
  }
  std::string unplaced;
  std::size_t placed = 0;
  for (const std::string& name : table.names()) {
    const bool found = settings_.command.find("{" + name + "}") != std::string::npos;
    placed += found ? 1 : 0;
    if (!found) unplaced = name;
  }
  evolute::require(placed == 0 || unplaced.empty(), "--command",
                   "have a place for every variable or for none, and so for {" + unplaced + "}",
                   settings_.command);
}

std::size_t simulator::output_count() const {
  const std::lock_guard lock(mutex_);
  return settings_.constraints ? settings_.objectives + *settings_.constraints : log_.outputs();
}

std::vector<std::string> simulator::command_for(const std::vector<std::string>& arguments) const {
  std::vector<std::string> words;
  bool placed = false;
  for (std::string_view rest : words_) {
    std::string& word = words.emplace_back();
    while (!rest.empty()) {
      const std::size_t close = rest.front() == '{' ? rest.find('}') : std::string_view::npos;
      const auto& names = table_->names();
      const auto name = close == std::string_view::npos
                            ? names.end()
                            : std::ranges::find(names, rest.substr(1, close - 1));
      const bool found = name != names.end();
      word += found ? arguments[static_cast<std::size_t>(name - names.begin())] : rest.substr(0, 1);
      rest.remove_prefix(found ? close + 1 : 1);
      placed = placed || found;
    }
  }
  if (!placed) words.insert(words.end(), arguments.begin(), arguments.end());
  return words;
}

std::vector<double> simulator::outputs(std::span<const double> x) {
  std::vector<std::string> arguments;
  for (std::size_t k = 0; k < x.size(); ++k) arguments.push_back(table_->text(k, x[k]));
  std::unique_lock lock(mutex_);
  known_point& known = points_[arguments];
  finished_.wait(lock, [&] { return !known.running; });
  if (known.used < known.rows.size()) {
    return log_.rows()[known.rows[settings_.noisy ? known.used++ : 0]].outputs;
  }
  known.running = !settings_.noisy;
  lock.unlock();
  const auto release = [&] {
    lock.lock();
    known.running = false;
    finished_.notify_all();
  };
  try {
    std::vector<double> found = run(arguments, known);
    release();
    return found;
  } catch (...) {
    release();
    throw;
  }
}

std::vector<double> simulator::run(const std::vector<std::string>& arguments, known_point& known) {
  if (settings_.cancelled()) throw cancelled_error();
  const std::vector<std::string> words = command_for(arguments);
  const auto started = std::chrono::steady_clock::now();
  const process_result ended = run_process(words, settings_.timeout, settings_.cancelled);
  if (ended.cancelled) throw cancelled_error();
  evaluation row{arguments, ended.failure,
                 std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count()};

  const std::lock_guard lock(mutex_);
  const std::size_t wanted =
      settings_.constraints ? settings_.objectives + *settings_.constraints : log_.outputs();
  if (row.failure.empty())
    row.outputs = last_numbers(ended.output, settings_.constraints ? wanted : 0);
  if (row.failure.empty() &&
      (row.outputs.size() < settings_.objectives || (wanted > 0 && row.outputs.size() != wanted))) {
    row.failure = fmt::format("unreadable output: {} numbers in place of {}", row.outputs.size(),
                              std::max(wanted, settings_.objectives));
    row.outputs.clear();
  }
  if (!row.failure.empty() && !std::exchange(has_failed_, true)) {
    settings_.tell(fmt::format("the first failure ({}), of: {}{}{}", row.failure,
                               fmt::join(words, " "), ending("output", ended.output),
                               ending("error output", ended.errors)));
  }
  if (wanted == 0 && row.outputs.size() > settings_.objectives) {
    settings_.tell(
        fmt::format("the program's output ends with {} numbers; each after the first {} is taken "
                    "for a constraint",
                    row.outputs.size(), settings_.objectives));
  }
  known.rows.push_back(log_.rows().size());
  known.used += settings_.noisy ? 1 : 0;
  log_.append(row);
  return row.outputs;
}

}  // namespace minimize
