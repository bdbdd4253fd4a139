#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <evolute/io/number.hpp>
#include <evolute/io/table.hpp>
#include <evolute/io/units.hpp>

namespace evolute::io {

/// Reads cells such as "12", "900 kb/s" or "45%" as numbers in one unit. It refers to the table.
class quantity_reader {
 public:
  /// `name` is the unit of the result, and of cells that state none. If it is empty, the first unit
  /// in a cell is taken; then only a zero, or a count such as 900 beside "1.2 K", may lack one.
  quantity_reader(const table& from, std::string name)
      : from_(&from), name_(std::move(name)), given_(!name_.empty()) {}

  /// Returns the cell's value. Throws if it is no number, is outside `allowed`, or does not
  /// convert.
  double operator()(std::size_t row, std::size_t column, range allowed = {}) {
    auto value = from_->try_number(row, column);
    if (!value) {
      value = with_unit(row, column);
    } else if (!given_ && *value != 0) {
      if (!name_.empty())
        fail(row, column, "a number with a unit like the others, or --unit must give one");
      bare_ = true;
    }
    if (!value || !allowed.contains(*value)) {
      from_->fail(row, detail::number_fault(from_->column_name(column), from_->text(row, column),
                                            value, allowed));
    }
    return *value;
  }

  /// Returns the unit of the values so far; empty if there is none.
  [[nodiscard]] const std::string& unit_name() const { return name_; }
  /// Returns whether a cell was in another unit.
  [[nodiscard]] bool converted() const { return converted_; }

 private:
  [[noreturn]] void fail(std::size_t row, std::size_t column, const std::string& rule) const {
    from_->fail(row, detail::must_be(from_->column_name(column), rule, from_->text(row, column)));
  }

  std::optional<double> with_unit(std::size_t row, std::size_t column) {
    const auto [figure, name] = detail::split_quantity(from_->text(row, column));
    const auto value = name.empty() ? std::nullopt : from_->number_in(figure, row, column);
    if (!value || name == name_) return value;
    // After a figure, and in no other unit, M, G and T multiply it.
    const std::size_t prefix = name.size() == 1 && name_.empty()
                                   ? std::string_view("MGT").find(name[0])
                                   : std::string_view::npos;
    const auto own =
        prefix < 3 ? unit{dimension::count, std::array{1e6, 1e9, 1e12}[prefix]} : find_unit(name);
    if (own && own->measures == dimension::count && (name_.empty() || given_)) {
      converted_ = bare_ = true;
      return *value * own->size;
    }
    if (name_.empty() && !bare_) {
      name_ = name;
      return value;
    }
    if (name_.empty() && !own) return std::nullopt;
    if (name_.empty())
      fail(row, column, "a number without a unit like those above, or --unit must give theirs");
    const auto wanted = find_unit(name_);
    const auto size = wanted ? unit_size(name, wanted->measures) : std::nullopt;
    if (!size) fail(row, column, "a number in a unit that converts to " + excerpt(name_));
    converted_ = true;
    return *value * *size / wanted->size;
  }

  const table* from_;
  std::string name_;
  bool given_;
  bool bare_ = false;
  bool converted_ = false;
};

}  // namespace evolute::io
