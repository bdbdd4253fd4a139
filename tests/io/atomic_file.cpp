#include <csignal>
#include <filesystem>
#include <iterator>
#include <string>

#if __has_include(<sys/resource.h>)
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#endif

#include <evolute/io/atomic_file.hpp>
#include <evolute/io/text.hpp>

#include "support/catch.hpp"
#include "support/files.hpp"

TEST_CASE("a file is replaced whole or not at all") {
  namespace fs = std::filesystem;
  namespace io = evolute::io;
  const scratch_folder folder;
  const auto file = folder / "out.txt";
  io::write_atomically(file, "old");

  SECTION("through a link, keeping permissions") {
    fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write);
    fs::create_symlink(file, folder / "link");
    io::write_atomically(folder / "link", "new");
    CHECK(io::read_file(file) == "new");
    CHECK(fs::status(file).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
  }
  SECTION("beside the temporary file of another writer") {
    io::write_atomically(folder / "out.txt.tmp0", "theirs");
    io::write_atomically(file, "new");
    CHECK(io::read_file(file) == "new");
    CHECK(io::read_file(folder / "out.txt.tmp0") == "theirs");
  }
  SECTION("in a missing folder") {
    CHECK_THROWS_WITH(io::write_atomically(folder / "no" / "file", "x"), mentions("cannot write"));
  }
  SECTION("through a dangling link, which stays") {
    fs::create_symlink("later.txt", folder / "link");
    io::write_atomically(folder / "link", "new");
    CHECK(fs::is_symlink(folder / "link"));
    CHECK(io::read_file(folder / "later.txt") == "new");
    fs::create_symlink("loop", folder / "loop");
    CHECK_THROWS_AS(io::write_atomically(folder / "loop", "new"), io::output_error);
  }
  SECTION("unless it is read-only") {
    fs::permissions(file, fs::perms::owner_read);
    CHECK_THROWS_WITH(io::check_writable(file), mentions("Permission denied"));
    CHECK_THROWS_WITH(io::write_atomically(file, "new"), mentions("Permission denied"));
    CHECK(io::read_file(file) == "old");
  }
#if __has_include(<sys/resource.h>)
  SECTION("keeping its owner") {
    const bool given_away = ::chown(file.c_str(), 1234, 4321) == 0;
    io::write_atomically(file, "new");
    struct stat after{};
    ::stat(file.c_str(), &after);
    CHECK(after.st_uid == (given_away ? 1234 : ::geteuid()));
    CHECK((!given_away || after.st_gid == 4321));
  }
  SECTION("but an open descriptor is written where it stands") {
    const int log = ::open(file.c_str(), O_WRONLY | O_APPEND);
    fs::create_symlink("/dev/fd/" + std::to_string(log), folder / "stdout");
    io::write_atomically(folder / "stdout", " and new");
    ::close(log);
    CHECK(io::read_file(file) == "old and new");
  }
  SECTION("when the bytes do not fit") {
    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit small{16, before.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    bool refused = false;
    try {
      io::write_atomically(file, std::string(100, 'x'));
    } catch (const io::output_error&) {
      refused = true;
    }
    setrlimit(RLIMIT_FSIZE, &before);
    std::signal(SIGXFSZ, handler);
    CHECK(refused);
    CHECK(io::read_file(file) == "old");
    CHECK(std::distance(fs::directory_iterator(file.parent_path()), {}) == 1);
  }
#endif
}
