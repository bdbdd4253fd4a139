#pragma once

#include <cerrno>
#include <cstdio>
#include <filesystem>

#include <fcntl.h>
#include <sys/stat.h>
#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

// The operations on a binary std::FILE that differ between systems. On Windows a name is passed in
// UTF-16, since the narrow functions know only the characters of one code page. Each function sets
// errno if it fails, and those that open a file then return null.
namespace evolute::io::detail {

#ifdef _WIN32

inline std::FILE* open_to_read(const std::filesystem::path& path) {
  return ::_wfopen(path.c_str(), L"rb");
}

inline std::FILE* open_to_overwrite(const std::filesystem::path& path) {
  return ::_wfopen(path.c_str(), L"wb");
}

/// Fails with EEXIST if the name is taken. msvcrt.dll does not know the mode "x" of fopen.
inline std::FILE* create_new(const std::filesystem::path& path) {
  const int descriptor =
      ::_wopen(path.c_str(), _O_CREAT | _O_EXCL | _O_WRONLY | _O_BINARY, _S_IREAD | _S_IWRITE);
  if (descriptor < 0) {
    // Windows reports a folder of that name as a lack of permission.
    const int reason = errno;
    errno = reason == EACCES && ::_waccess(path.c_str(), 0) == 0 ? EEXIST : reason;
    return nullptr;
  }
  std::FILE* const file = ::_fdopen(descriptor, "wb");
  if (file == nullptr) ::_close(descriptor);
  return file;
}

/// Waits until the flushed bytes are on the disk. A device has none, and counts as done.
inline bool sync_to_disk(std::FILE* file) {
  return ::_commit(::_fileno(file)) == 0 || errno == EBADF;
}

#else

inline std::FILE* open_to_read(const std::filesystem::path& path) {
  return std::fopen(path.c_str(), "rb");
}

inline std::FILE* open_to_overwrite(const std::filesystem::path& path) {
  return std::fopen(path.c_str(), "wb");
}

/// Fails with EEXIST if the name is taken.
inline std::FILE* create_new(const std::filesystem::path& path) {
  constexpr ::mode_t readable_and_writable = 0666;  // less the user's umask
  const int descriptor = ::open(path.c_str(), O_CREAT | O_EXCL | O_WRONLY, readable_and_writable);
  if (descriptor < 0) return nullptr;
  std::FILE* const file = ::fdopen(descriptor, "wb");
  if (file == nullptr) ::close(descriptor);
  return file;
}

/// Waits until the flushed bytes are on the disk. A pipe or a device has none, and counts as done.
inline bool sync_to_disk(std::FILE* file) {
  return ::fsync(::fileno(file)) == 0 || errno == EINVAL;
}

#endif

}  // namespace evolute::io::detail
