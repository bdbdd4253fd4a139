#pragma once

#include <evolute/core/detail/fields.hpp>

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

// Values as bytes, for checkpoints and for messages between processes. Numbers are stored as they
// are in memory, and each container follows its length as 64 bits.
namespace evolute::detail {

template <class Type>
concept raw_value =
    (std::is_arithmetic_v<Type> && !std::same_as<Type, bool>) || std::is_enum_v<Type>;

template <class Type>
concept dense_matrix = requires(Type& matrix) {
  Type::RowsAtCompileTime;
  matrix.resize(matrix.rows(), matrix.cols());
  matrix.data();
};

template <class Type>
concept optional_like = requires(Type& value) {
  value.has_value();
  value.reset();
  *value;
};

template <class Type>
concept tuple_like = requires { std::tuple_size<Type>::value; };

/// Such a type makes its own bytes, for what `fields()` cannot list, such as a pointer's target.
template <class Type>
concept stores_itself = requires(Type& value, std::string_view bytes) {
  { std::as_const(value).save() } -> std::same_as<std::string>;
  value.load(bytes);
};

template <class Type>
concept raw_sequence =
    std::ranges::contiguous_range<Type> && raw_value<std::ranges::range_value_t<Type>>;

template <class Sink, class Type>
void emit(Sink& sink, const Type& value);

/// Emits its arguments in order.
template <class Sink>
struct emitter {
  Sink* sink;

  template <class... Items>
  void operator()(const Items&... items) const {
    (emit(*sink, items), ...);
  }
};

/// The one walk over a value that writing and fingerprinting share. `Sink` has `bytes(data,
/// size)`, `record(value)` for types with fields, and `opaque(value)` for what cannot be looked
/// into.
template <class Sink, class Type>
void emit(Sink& sink, const Type& value) {
  if constexpr (raw_value<Type> || std::same_as<Type, bool>) {
    sink.bytes(&value, sizeof value);
  } else if constexpr (is_field_if<Type>) {
    if (value.present) emit(sink, *value.field);
  } else if constexpr (stores_itself<Type>) {
    emit(sink, value.save());
  } else if constexpr (lists_fields<Type>) {
    sink.record(const_cast<Type&>(value));  // fields() need not be const; nothing is changed
  } else if constexpr (dense_matrix<Type>) {
    emit(sink, static_cast<std::uint64_t>(value.rows()));
    emit(sink, static_cast<std::uint64_t>(value.cols()));
    sink.bytes(value.data(), static_cast<std::size_t>(value.size()) * sizeof *value.data());
  } else if constexpr (std::ranges::sized_range<const Type>) {
    emit(sink, static_cast<std::uint64_t>(std::ranges::size(value)));
    if constexpr (raw_sequence<Type>) {
      sink.bytes(std::ranges::data(value),
                 std::ranges::size(value) * sizeof *std::ranges::data(value));
    } else {
      for (const auto& item : value) {
        emit(sink, static_cast<const std::ranges::range_value_t<Type>&>(item));
      }
    }
  } else if constexpr (optional_like<Type>) {
    emit(sink, value.has_value());
    if (value.has_value()) {
      emit(sink, *value);
    }
  } else if constexpr (tuple_like<Type>) {
    std::apply(emitter<Sink>{&sink}, value);
  } else if constexpr (plain_aggregate<Type>) {
    sink.record(const_cast<Type&>(value));
  } else {
    sink.opaque(value);
  }
}

/// A type that cannot be saved is an error at compile time if `Strict`, else when it is met.
template <bool Strict = true>
struct byte_writer {
  std::string text{};

  void bytes(const void* data, std::size_t size) {
    if (size > 0) {
      text.append(static_cast<const char*>(data), size);
    }
  }
  template <class Type>
  void record(Type& value) {
    detail::visit_fields(value, emitter<byte_writer>{this});
  }
  template <class Type>
  void opaque(const Type& /*value*/) {
    static_assert(!Strict || std::is_empty_v<Type>,
                  "evolute: to be saved or sent, this type needs `auto fields() { return "
                  "std::tie(...); }` listing its members");
    if constexpr (!std::is_empty_v<Type>) {
      throw std::logic_error("to be saved or sent, a solution or state type needs fields()");
    }
  }
};

template <bool Strict = true, class Type>
std::string to_bytes(const Type& value) {
  byte_writer<Strict> writer;
  emit(writer, value);
  return std::move(writer.text);
}

/// Reads what byte_writer wrote. Throws std::length_error where the bytes do not fit the type;
/// every length is checked against the bytes left before anything is allocated.
class byte_reader {
 public:
  explicit byte_reader(std::string_view bytes) : rest_(bytes) {}

  [[nodiscard]] std::string_view rest() const { return rest_; }

  /// Reads into its arguments in order.
  struct each_reader {
    byte_reader* reader;

    template <class... Items>
    void operator()(Items&... items) const {
      (reader->read(items), ...);
    }
  };
  each_reader each() { return {this}; }

  template <class Type>
  void read(Type& value) {
    if constexpr (std::same_as<Type, bool>) {
      value = take<std::uint8_t>() != 0;
    } else if constexpr (raw_value<Type>) {
      bytes(&value, sizeof value);
    } else if constexpr (is_field_if<Type>) {
      if (value.present) read(*value.field);
    } else if constexpr (requires { value.read_any_layout(*this); }) {
      value.read_any_layout(*this);  // a type whose fields have changed since a release
    } else if constexpr (stores_itself<Type>) {
      value.load(take<std::string>());
    } else if constexpr (lists_fields<Type>) {
      detail::visit_fields(value, each());
    } else if constexpr (dense_matrix<Type>) {
      read_matrix(value);
    } else if constexpr (std::ranges::sized_range<Type>) {
      read_range(value);
    } else if constexpr (optional_like<Type>) {
      if (take<bool>()) {
        value = take<typename Type::value_type>();
      } else {
        value.reset();
      }
    } else if constexpr (tuple_like<Type>) {
      std::apply(each(), value);
    } else if constexpr (plain_aggregate<Type>) {
      detail::visit_fields(value, each());
    }
  }

  template <class Type>
  Type take() {
    Type value{};
    read(value);
    return value;
  }

 private:
  static void expect(bool holds) {
    if (!holds) {
      throw std::length_error("the stored data does not fit its type");
    }
  }

  void bytes(void* data, std::size_t size) {
    expect(size <= rest_.size());
    if (size > 0) {
      std::memcpy(data, rest_.data(), size);
    }
    rest_.remove_prefix(size);
  }

  template <class Matrix>
  void read_matrix(Matrix& matrix) {
    const auto rows = take<std::int64_t>();
    const auto columns = take<std::int64_t>();
    expect(rows >= 0 && columns >= 0);
    expect(rows == 0 ||
           std::cmp_less_equal(columns, rest_.size() / static_cast<std::size_t>(rows)));
    expect(Matrix::RowsAtCompileTime < 0 || rows == Matrix::RowsAtCompileTime);
    expect(Matrix::ColsAtCompileTime < 0 || columns == Matrix::ColsAtCompileTime);
    matrix.resize(rows, columns);
    bytes(matrix.data(), static_cast<std::size_t>(matrix.size()) * sizeof *matrix.data());
  }

  template <class Range>
  void read_range(Range& items) {
    using item_type = std::ranges::range_value_t<Range>;
    const auto size = take<std::uint64_t>();
    expect(size <= rest_.size() || size == std::ranges::size(items));
    if constexpr (requires { typename Range::key_type; }) {
      items.clear();
      for (std::uint64_t i = 0; i < size; ++i) {
        auto key = take<typename Range::key_type>();
        if constexpr (requires { typename Range::mapped_type; }) {
          items.emplace(std::move(key), take<typename Range::mapped_type>());
        } else {
          items.insert(std::move(key));
        }
      }
    } else {
      if constexpr (std::default_initializable<item_type> && requires { items.resize(size); }) {
        items.resize(size);
      }
      expect(size == std::ranges::size(items));
      if constexpr (raw_sequence<Range>) {
        bytes(std::ranges::data(items), size * sizeof(item_type));
      } else {
        for (auto&& item : items) {
          if constexpr (std::same_as<item_type, bool>) {
            item = take<bool>();
          } else {
            read(item);
          }
        }
      }
    }
  }

  std::string_view rest_;
};

}  // namespace evolute::detail
