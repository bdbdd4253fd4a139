#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

#if __has_include(<unistd.h>) && !defined(_WIN32)
#include <fcntl.h>
#include <unistd.h>
#define EVOLUTE_HAS_FSYNC
#endif

namespace evolute::io {

/// A file that cannot be written: "cannot write out.tour: No space left on device".
class output_error : public std::system_error {
 public:
  output_error(const std::filesystem::path& path, std::error_code reason)
      : std::system_error(reason, "cannot write " + path.string()) {}
};

namespace detail {

inline std::error_code last_error() { return {errno != 0 ? errno : EIO, std::generic_category()}; }

/// Closes `file` in any case.
inline std::error_code write_and_close(std::FILE* file, std::string_view bytes,
                                       [[maybe_unused]] bool to_disk) {
  errno = 0;
  bool written =
      (bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size()) &&
      std::fflush(file) == 0;
#ifdef EVOLUTE_HAS_FSYNC
  written = written && (!to_disk || ::fsync(::fileno(file)) == 0 || errno == EINVAL);
#endif
  const std::error_code error = written ? std::error_code{} : last_error();
  return std::fclose(file) != 0 && !error ? last_error() : error;
}

/// Makes a rename in `folder` survive a power cut, where the file system can.
inline void sync_folder([[maybe_unused]] const std::filesystem::path& folder) {
#ifdef EVOLUTE_HAS_FSYNC
  if (const int handle = ::open(folder.empty() ? "." : folder.c_str(), O_RDONLY); handle >= 0) {
    ::fsync(handle);
    ::close(handle);
  }
#endif
}

}  // namespace detail

/// Replaces the file at `path` with `bytes`, or throws output_error and leaves it as it was. No
/// reader ever sees a part. Permissions are kept, a link is followed, and a pipe or device is
/// written in place.
inline void write_atomically(const std::filesystem::path& path, std::string_view bytes) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::file_status old = fs::status(path, ignored);
  if (fs::exists(old) && !fs::is_regular_file(old)) {
    std::FILE* const file = std::fopen(path.string().c_str(), "wb");
    const auto error =
        file == nullptr ? detail::last_error() : detail::write_and_close(file, bytes, false);
    if (error) {
      throw output_error(path, error);
    }
    return;
  }
  const fs::path target = fs::exists(old) ? fs::canonical(path) : path;
  fs::path temporary;
  std::FILE* file = nullptr;
  // Exclusive creation keeps two writers, and the leavings of a killed one, apart.
  for (unsigned attempt = 0; file == nullptr; ++attempt) {
    temporary = target;
    temporary += ".tmp" + std::to_string(attempt);
    file = std::fopen(temporary.string().c_str(), "wbx");
    if (file == nullptr && errno != EEXIST) {
      throw output_error(path, detail::last_error());
    }
  }
  if (fs::exists(old)) {
    fs::permissions(temporary, old.permissions(), ignored);
  }
  std::error_code error = detail::write_and_close(file, bytes, true);
  if (!error) {
    fs::rename(temporary, target, error);
  }
  if (error) {
    fs::remove(temporary, ignored);
    throw output_error(path, error);
  }
  detail::sync_folder(target.parent_path());
}

}  // namespace evolute::io

#undef EVOLUTE_HAS_FSYNC
