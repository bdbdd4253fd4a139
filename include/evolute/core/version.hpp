#pragma once

#include <string_view>

namespace evolute {

/// major.minor.patch. CMakeLists.txt reads the package's version from this line.
inline constexpr std::string_view version = "1.2.0";

}  // namespace evolute
