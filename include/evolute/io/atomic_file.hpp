#pragma once

#include <evolute/io/detail/c_file.hpp>

#include <cerrno>
#include <charconv>
#include <cstdio>
#include <filesystem>
#include <string>
#include <string_view>
#include <system_error>

#ifndef _WIN32
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

namespace evolute::io {

/// Reports a file that cannot be written: "cannot write out.tour: No space left on device".
class output_error : public std::system_error {
 public:
  output_error(const std::filesystem::path& path, std::error_code reason)
      : std::system_error(reason, "cannot write " + path.string()) {}
};

namespace detail {

inline std::error_code last_error() { return {errno != 0 ? errno : EIO, std::generic_category()}; }

/// Closes `file` in any case.
inline std::error_code write_and_close(std::FILE* file, std::string_view bytes, bool to_disk) {
  errno = 0;
  const bool written =
      (bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size()) &&
      std::fflush(file) == 0 && (!to_disk || sync_to_disk(file));
  const std::error_code error = written ? std::error_code{} : last_error();
  return std::fclose(file) != 0 && !error ? last_error() : error;
}

/// Makes a rename in `folder` survive a power cut, where the file system can.
inline void sync_folder([[maybe_unused]] const std::filesystem::path& folder) {
#ifndef _WIN32
  if (const int handle = ::open(folder.empty() ? "." : folder.c_str(), O_RDONLY); handle >= 0) {
    ::fsync(handle);
    ::close(handle);
  }
#endif
}

/// Says where the bytes for a path go.
struct destination {
  /// The end of its chain of links, which need not exist.
  std::filesystem::path file{};
  std::filesystem::file_status status{};
  /// The open descriptor that it names, as /dev/stdout does; -1 if none.
  int descriptor = -1;

  [[nodiscard]] bool exists() const { return std::filesystem::exists(status); }
  [[nodiscard]] bool is_stream() const {
    return descriptor >= 0 || (exists() && !std::filesystem::is_regular_file(status));
  }
};

/// Returns the descriptor of /dev/fd/N, or of standard output or error if they go to this very
/// file.
inline int descriptor_named([[maybe_unused]] const std::filesystem::path& file) {
#ifndef _WIN32
  std::error_code ignored;
  const std::string name = file.filename().string();
  int number = -1;
  if (std::from_chars(name.data(), name.data() + name.size(), number).ec == std::errc{} &&
      std::filesystem::equivalent(file.parent_path(), "/dev/fd", ignored)) {
    return number;
  }
  struct stat named{};
  struct stat opened{};
  for (const int standard : {STDOUT_FILENO, STDERR_FILENO}) {
    if (::lstat(file.c_str(), &named) == 0 && S_ISREG(named.st_mode) &&
        ::fstat(standard, &opened) == 0 && named.st_dev == opened.st_dev &&
        named.st_ino == opened.st_ino) {
      return standard;
    }
  }
#endif
  return -1;
}

inline destination destination_of(const std::filesystem::path& path) {
  namespace fs = std::filesystem;
  constexpr int most_links = 40;
  std::error_code ignored;
  destination found{path, fs::status(path, ignored), descriptor_named(path)};
  for (int links = 0; found.descriptor < 0 && fs::is_symlink(found.file, ignored); ++links) {
    if (links == most_links) {
      throw output_error(path, std::make_error_code(std::errc::too_many_symbolic_link_levels));
    }
    found.file = found.file.parent_path() / fs::read_symlink(found.file);
    found.descriptor = descriptor_named(found.file);
  }
  return found;
}

inline bool may_write([[maybe_unused]] const std::filesystem::path& path) {
#ifndef _WIN32
  return ::faccessat(AT_FDCWD, path.c_str(), W_OK, AT_EACCESS) == 0;
#else
  return true;
#endif
}

/// A file without write permission is refused even to a superuser: someone meant to keep it.
inline void refuse_read_only(const std::filesystem::path& path, const destination& place) {
  using enum std::filesystem::perms;
  if (place.exists() && !place.is_stream() &&
      ((place.status.permissions() & (owner_write | group_write | others_write)) == none ||
       !may_write(place.file))) {
    throw output_error(path, std::make_error_code(std::errc::permission_denied));
  }
}

/// Writes without replacing: after what a descriptor has had, or over what a file holds.
inline std::error_code write_in_place(const std::filesystem::path& path,
                                      [[maybe_unused]] int descriptor, std::string_view bytes) {
  std::FILE* file = nullptr;
  if (descriptor < 0) file = open_to_overwrite(path);
#ifndef _WIN32
  if (descriptor >= 0) {
    std::fflush(nullptr);
    const int copy = ::dup(descriptor);
    file = copy < 0 ? nullptr : ::fdopen(copy, "wb");
    if (copy >= 0 && file == nullptr) ::close(copy);
  }
#endif
  return file == nullptr ? last_error() : write_and_close(file, bytes, descriptor < 0);
}

/// Gives `file` the owner and group of `model`. False if this user may not.
inline bool copy_owner([[maybe_unused]] const std::filesystem::path& model,
                       [[maybe_unused]] std::FILE* file) {
#ifndef _WIN32
  struct stat old{};
  struct stat made{};
  return ::stat(model.c_str(), &old) != 0 || ::fstat(::fileno(file), &made) != 0 ||
         (old.st_uid == made.st_uid && old.st_gid == made.st_gid) ||
         ::fchown(::fileno(file), old.st_uid, old.st_gid) == 0;
#else
  return true;
#endif
}

}  // namespace detail

/// Throws the output_error that write_atomically would throw for a read-only file or for a folder
/// that is missing or read-only, so that a program can find out before it does any work.
inline void check_writable(const std::filesystem::path& path) {
  const detail::destination place = detail::destination_of(path);
  if (place.is_stream()) return;
  detail::refuse_read_only(path, place);
  const std::filesystem::path folder = std::filesystem::absolute(place.file).parent_path();
  if (!std::filesystem::is_directory(folder)) {
    throw output_error(path, std::make_error_code(std::errc::no_such_file_or_directory));
  }
  if (!detail::may_write(folder)) throw output_error(path, detail::last_error());
}

/// Replaces the file at `path` with `bytes`, or throws output_error and leaves it as it was. No
/// reader ever sees a part. Its owner and permissions are kept, a link is followed even if it
/// dangles, and a read-only file is refused.
///
/// A pipe, a device and an open descriptor such as /dev/stdout are written in place. So is a file
/// whose owner this user cannot give to a new one, once a whole copy has been written beside it.
inline void write_atomically(const std::filesystem::path& path, std::string_view bytes) {
  namespace fs = std::filesystem;
  const detail::destination place = detail::destination_of(path);
  if (place.is_stream()) {
    if (const auto error = detail::write_in_place(path, place.descriptor, bytes)) {
      throw output_error(path, error);
    }
    return;
  }
  detail::refuse_read_only(path, place);
  fs::path temporary;
  std::FILE* file = nullptr;
  // Exclusive creation keeps two writers, and the leavings of a killed one, apart.
  for (unsigned attempt = 0; file == nullptr; ++attempt) {
    temporary = place.file;
    temporary += ".tmp" + std::to_string(attempt);
    file = detail::create_new(temporary);
    if (file == nullptr && errno != EEXIST) {
      throw output_error(path, detail::last_error());
    }
  }
  std::error_code ignored;
  const bool replaces = !place.exists() || detail::copy_owner(place.file, file);
  if (place.exists()) {
    fs::permissions(temporary, place.status.permissions(), ignored);
  }
  std::error_code error = detail::write_and_close(file, bytes, true);
  if (!error && replaces) {
    fs::rename(temporary, place.file, error);
  } else if (!error) {
    // If this fails, the copy stays.
    if (const auto failure = detail::write_in_place(place.file, -1, bytes)) {
      throw output_error(path, failure);
    }
  }
  if (error || !replaces) {
    fs::remove(temporary, ignored);
  }
  if (error) {
    throw output_error(path, error);
  }
  detail::sync_folder(place.file.parent_path());
}

}  // namespace evolute::io
