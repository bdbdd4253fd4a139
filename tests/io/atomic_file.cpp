#include <csignal>
#include <filesystem>
#include <iterator>
#include <string>

#if __has_include(<sys/resource.h>)
#include <sys/resource.h>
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
  SECTION("in a missing folder") {
    CHECK_THROWS_WITH(io::write_atomically(folder / "no" / "file", "x"), mentions("cannot write"));
  }
#if __has_include(<sys/resource.h>)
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
