#pragma once

#include <concepts>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include <evolute/io/account.hpp>
#include <evolute/io/text.hpp>

namespace evolute::io {

/// Holds the decoded text of a file, as every reader's `load` takes it. A path converts to it.
class document {
 public:
  /// Reads and decodes a file. Throws input_error as read_file and decode do.
  template <std::convertible_to<std::filesystem::path> Path>
  document(const Path& path) : document(read_file(path), std::filesystem::path(path).string()) {}

  /// Decodes bytes in memory. `name` stands for them in messages.
  document(std::string_view bytes, std::string name) : name_(std::move(name)) {
    text_ = detail::decode_text(bytes, name_, encoding_);
  }

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  /// Returns the name without its folder and extension.
  [[nodiscard]] std::string stem() const { return std::filesystem::path(name_).stem().string(); }

  /// Returns the same file with other text, for a format that becomes a table by a small change.
  [[nodiscard]] document rewritten(std::string text) const {
    document changed;
    changed.name_ = name_;
    changed.encoding_ = encoding_;
    changed.text_ = std::move(text);
    return changed;
  }

  /// Begins the account of reading this file in a format.
  [[nodiscard]] account open_account(std::string format) const {
    return {.file = name_, .format = std::move(format), .encoding = encoding_};
  }

 private:
  document() = default;

  std::string name_;
  std::string encoding_;
  std::string text_;
};

}  // namespace evolute::io
