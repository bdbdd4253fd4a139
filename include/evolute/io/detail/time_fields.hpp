#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <evolute/io/calendar.hpp>
#include <evolute/io/strings.hpp>
#include <evolute/io/units.hpp>

namespace evolute::io::detail {

/// Holds the parts of a time such as "2014-04-10T00:04:00+02:00", "19/11/04 9:30 PM" or "3 Jan
/// 2005".
struct time_fields {
  std::array<int, 3> date{};
  std::size_t numbers = 0;  ///< how many of `date` are given
  int named_month = 0;      ///< from 1, where a name or a quarter gives it
  int week = 0;             ///< of ISO 8601
  bool year_first = false;
  char date_mark = '-';
  char clock_mark = ' ';
  bool has_clock = false;
  bool has_seconds = false;
  bool has_zone = false;
  double clock = 0;   ///< seconds since midnight
  double offset = 0;  ///< seconds ahead of UTC

  [[nodiscard]] bool has_date() const { return numbers > 0; }
};

/// Splits one time into its fields. A word that it does not know makes the text no time.
class time_splitter {
 public:
  explicit time_splitter(std::string_view text) : rest_(text) {}

  std::optional<time_fields> split() && {
    for (char before = ' '; !rest_.empty();) {
      const char next = rest_[0];
      const bool offset = (next == '+' || next == '-') && fields_.has_clock && rest_.size() > 1 &&
                          is_digit(rest_[1]);
      if (is_digit(next)    ? !take_number(before)
          : offset          ? !take_offset()
          : is_letter(next) ? !take_word()
                            : !take_mark()) {
        return std::nullopt;
      }
      before = next;
    }
    const bool whole = fields_.has_date() || (fields_.has_clock && fields_.named_month == 0);
    return whole ? std::optional(fields_) : std::nullopt;
  }

 private:
  static int value_of(std::string_view digits) {
    int value = 0;
    for (const char digit : digits.substr(0, 9)) value = 10 * value + (digit - '0');
    return value;
  }

  /// Takes `mark` if a digit follows it.
  bool take(char mark) {
    if (rest_.size() < 2 || rest_[0] != mark || !is_digit(rest_[1])) return false;
    rest_.remove_prefix(1);
    return true;
  }

  bool take_mark() {
    const bool known = !is_ascii(rest_[0]) || contains(" -/.,:_'()[]", rest_[0]);
    rest_.remove_prefix(1);
    return known;
  }

  bool set_clock(int hour, int minute, int second) {
    if (fields_.has_clock || minute > 59 || second > 60) return false;
    fields_.has_clock = true;
    fields_.clock = 3600.0 * hour + 60 * minute + second;
    if (fields_.has_seconds && (take('.') || take(','))) {
      double place = 1;
      for (const char digit : take_digits(rest_)) fields_.clock += (place /= 10) * (digit - '0');
    }
    return true;
  }

  bool set_compact_clock(std::string_view digits) {
    fields_.has_seconds = digits.size() == 6;
    if (digits.size() == 1) return set_clock(value_of(digits), 0, 0);
    return digits.size() % 2 == 0 && digits.size() <= 6 &&
           set_clock(value_of(digits.substr(0, 2)), value_of(digits.substr(2, 2)),
                     value_of(digits.substr((std::min<std::size_t>)(4, digits.size()))));
  }

  bool take_number(char before) {
    const std::string_view digits = take_digits(rest_);
    const bool dated = fields_.numbers + (fields_.named_month > 0 ? 1U : 0U) == 3;
    if (dated && !fields_.has_clock) fields_.clock_mark = before == 'T' ? 'T' : ' ';
    // In "01/Mar/2024:10:00" the colon behind the year begins the clock.
    if ((digits.size() <= 3 && take(':')) || (dated && digits.size() <= 2 && take('.'))) {
      const int minute = value_of(take_digits(rest_));
      fields_.has_seconds = take(':') || (dated && take('.'));
      return set_clock(value_of(digits), minute,
                       fields_.has_seconds ? value_of(take_digits(rest_)) : 0);
    }
    const std::string suffix = lower_case(trim_front(rest_).substr(0, 3));
    if (dated || suffix == "am" || suffix == "pm") return set_compact_clock(digits);
    if (digits.size() >= 8 && fields_.numbers == 0) {
      fields_.date = {value_of(digits.substr(0, 4)), value_of(digits.substr(4, 2)),
                      value_of(digits.substr(6, 2))};
      fields_.numbers = 3;
      fields_.year_first = true;
      fields_.date_mark = 0;
      return digits.size() == 8 || set_compact_clock(digits.substr(8));
    }
    if (digits.size() > 4 || fields_.numbers == 3) return false;
    if (fields_.numbers == 0) fields_.year_first = digits.size() == 4;
    if (fields_.numbers == 1 && contains("/.", before)) fields_.date_mark = before;
    fields_.date[fields_.numbers++] = value_of(digits);
    return true;
  }

  bool take_offset() {
    const double sign = rest_[0] == '+' ? 60 : -60;
    rest_.remove_prefix(1);
    const std::string_view digits = take_digits(rest_);
    const int first = value_of(digits);
    if (digits.size() > 4) return false;
    const int minutes =
        digits.size() > 2
            ? first / 100 * 60 + first % 100
            : first * 60 + (take(':') ? value_of(take_digits(rest_).substr(0, 2)) : 0);
    fields_.offset = sign * minutes;
    fields_.has_zone = true;
    return minutes <= 14 * 60;
  }

  bool take_zone(const std::string& word) {
    static constexpr std::array<std::pair<std::string_view, int>, 10> zones{
        {{"z utc gmt wet", 0},
         {"cet bst west mez", 1},
         {"cest eet mesz", 2},
         {"eest msk", 3},
         {"jst kst", 9},
         {"edt", -4},
         {"est cdt", -5},
         {"cst mdt", -6},
         {"mst pdt", -7},
         {"pst", -8}}};
    for (const auto& [names, hours] : zones) {
      if (!has_word(names, word)) continue;
      if (!fields_.has_zone) fields_.offset = 3600.0 * hours;
      return fields_.has_zone = true;
    }
    // Another zone is taken as the same throughout.
    return word.size() >= 3 && word.size() <= 4 && word.back() == 't';
  }

  bool take_word() {
    std::size_t length = 0;
    while (length < rest_.size() && (is_letter(rest_[length]) || !is_ascii(rest_[length])))
      ++length;
    std::string word = lower_case(rest_.substr(0, length));
    rest_.remove_prefix(length);
    if (word == "t") return true;
    if ((word == "a" || word == "p") && lower_case(rest_.substr(0, 2)) == ".m") {
      rest_.remove_prefix(2);
      word += 'm';
    }
    if (word == "am" || word == "pm") {
      if (fields_.clock >= 12 * 3600) fields_.clock -= 12 * 3600;
      fields_.clock += word == "pm" ? 12 * 3600 : 0;
      return fields_.has_clock;
    }
    if (word == "q" || word == "w") {
      const int number = value_of(take_digits(rest_).substr(0, 3));
      (word == "q" ? fields_.named_month : fields_.week) = word == "q" ? 3 * number - 2 : number;
      return number >= 1 && number <= (word == "q" ? 4 : 53);
    }
    // The first letters of the months in English, German, French, Spanish, Italian and Dutch.
    static constexpr std::array<std::string_view, 12> months{"jan ene gen",
                                                             "feb f\xC3\xA9",
                                                             "mar m\xC3\xA4 mrz mrt maa",
                                                             "apr avr abr",
                                                             "may mai mag mei",
                                                             "jun juin giu",
                                                             "jul juil lug",
                                                             "aug ago ao\xC3",
                                                             "sep set",
                                                             "oct okt ott",
                                                             "nov",
                                                             "dec dez dic d\xC3\xA9"};
    for (std::size_t month = 0; month < months.size() && word.size() >= 3; ++month) {
      if (has_word(months[month], word.substr(0, 3)) ||
          has_word(months[month], word.substr(0, 4))) {
        fields_.named_month = static_cast<int>(month) + 1;
        return true;
      }
    }
    return (fields_.has_clock && take_zone(word)) || has_word("st nd rd th of at de uhr h", word) ||
           has_word("mon tue wed thu fri sat sun", word.substr(0, 3));
  }

  std::string_view rest_;
  time_fields fields_;
};

inline std::optional<time_fields> split_time(std::string_view text) {
  return time_splitter(text).split();
}

/// Returns the time in seconds, or nothing if the fields are no time in that order.
inline std::optional<double> time_in_seconds(const time_fields& fields, date_order order) {
  if (!fields.has_date()) return fields.clock - fields.offset;
  const auto [a, b, c] = fields.date;
  const bool year_first = fields.year_first || order == date_order::year_first;
  civil_date date{a, b, c};
  if (fields.week > 0) {
    // Week 1 holds 4 January, and 5 January 1970 was a Monday.
    const double weeks =
        std::floor((seconds_of({a, 1, 4}) / day_seconds - 4) / 7) + fields.week - 1;
    return fields.numbers == 1 ? std::optional((7 * weeks + 4) * day_seconds) : std::nullopt;
  }
  if (fields.named_month > 0) {
    if (fields.numbers > 2) return std::nullopt;
    date = fields.numbers == 1 ? civil_date{a, fields.named_month, 1}
           : year_first        ? civil_date{a, fields.named_month, b}
                               : civil_date{b, fields.named_month, a};
  } else if (fields.numbers == 2 && (fields.year_first || b >= 1000)) {
    date = fields.year_first ? civil_date{a, b, 1} : civil_date{b, a, 1};
  } else if (fields.numbers < 3) {
    return std::nullopt;
  } else if (!year_first) {
    date = order == date_order::month_first ? civil_date{c, a, b} : civil_date{c, b, a};
  }
  date.year += date.year >= 100 ? 0 : date.year >= 69 ? 1900 : 2000;
  const double midnight = seconds_of(date);
  if (date.year < 1000 || date.month < 1 || date.month > 12 || date.day < 1 ||
      fields.clock > day_seconds || midnight >= seconds_of({date.year, date.month + 1, 1})) {
    return std::nullopt;
  }
  return midnight + fields.clock - fields.offset;
}

}  // namespace evolute::io::detail
