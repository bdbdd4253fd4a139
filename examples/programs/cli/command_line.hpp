#pragma once

#include <evolute/core/rounding.hpp>
#include <evolute/io/account.hpp>
#include <evolute/io/table_settings.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace cli {

/// The flags that every program has.
struct common_flags {
  std::string algorithm = "auto";
  std::uint64_t seed = 1;
  std::size_t threads = 0;
  std::optional<double> time_limit;
  std::optional<std::size_t> generations;
  std::optional<std::size_t> evaluations;
  std::optional<double> target;
  std::size_t runs = 1;
  std::size_t islands = 1;
  bool json = false;
  bool quiet = false;
  std::string output;
  std::string start;
  std::string plot;
  std::string trace;
  std::string checkpoint;
};

enum exit_status : std::uint8_t { solved = 0, bad_input = 2, infeasible = 3 };

/// Whether the file's name asks for GeoJSON. Throws if it does, but the input is not `in_degrees`.
bool wants_geojson(const std::string& path, bool in_degrees);

/// A program's command line. Declare its own flags, then call `run`.
class command_line {
 public:
  /// `algorithms` are the choices of --algorithm; "auto" is always one.
  command_line(std::string name, const std::string& description,
               std::vector<std::string> algorithms);
  command_line(const command_line&) = delete;
  command_line& operator=(const command_line&) = delete;
  ~command_line();

  /// A name without dashes is a positional argument. `value` holds the default.
  void option(const std::string& name, std::string& value, const std::string& help,
              const std::vector<std::string>& choices = {});
  void option(const std::string& name, double& value, const std::string& help);
  void option(const std::string& name, std::size_t& value, const std::string& help);
  void option(const std::string& name, std::optional<double>& value, const std::string& help);
  void option(const std::string& name, std::optional<std::size_t>& value, const std::string& help);
  void flag(const std::string& name, bool& value, const std::string& help);
  /// A file to read. No output may overwrite it.
  void input(const std::string& name, std::string& path, const std::string& help);
  /// A file to write. Its folder is checked before any work is done.
  void output(const std::string& name, std::string& path, const std::string& help);

  /// Declares --map, --unit and --header, and --date-order if the table may hold `dates`.
  void table_options(evolute::io::read_settings& settings, const std::string& roles,
                     const std::string& unit_help, bool dates = false);

  /// Tells the user what was read, keeps that for the report, and returns the value. `names` are
  /// the report's names for the files after the first.
  template <class Value>
  Value take(evolute::io::loaded<Value> read, const std::vector<std::string>& names = {}) {
    for (std::size_t k = 0; k < read.accounts.size(); ++k) {
      tell(k == 0 ? "" : names.at(k - 1), std::move(read.accounts[k]));
    }
    return std::move(read.value);
  }

  /// Parses, calls `body` and returns the exit status. An exception becomes a message and status 2.
  int run(int argc, char** argv, const std::function<int()>& body);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const common_flags& flags() const { return flags_; }
  [[nodiscard]] bool given(const std::string& name) const;
  /// A line on standard error, unless --quiet.
  void note(const std::string& text) const;
  /// The accounts of the files that were read, each with its name in the report.
  [[nodiscard]] const auto& accounts() const { return accounts_; }
  /// The extension of --output, in lower case and with its full stop.
  [[nodiscard]] std::string output_extension() const;
  /// Whether --output asks for GeoJSON. Throws if it does, but the input is not `in_degrees`.
  [[nodiscard]] bool wants_geojson(bool in_degrees) const;
  /// The rounding for generated and projected data. Earlier releases left it to the compiler, so
  /// `run` tries the other one before it refuses a checkpoint.
  evolute::rounding_rule rounding() {
    return rounding_ ? *rounding_ : rounding_.emplace(evolute::rounding_rule::separate);
  }

 private:
  int with_either_rounding(const std::function<int()>& body);
  void tell(const std::string& name, evolute::io::account record);
  void check_files() const;

  struct parser;
  std::unique_ptr<parser> parser_;
  std::string name_;
  common_flags flags_;
  std::vector<std::pair<std::string, evolute::io::account>> accounts_;
  std::optional<evolute::rounding_rule> rounding_;
};

}  // namespace cli
