#pragma once

// What nearly every test includes. The build compiles it once.
#include <evolute/core/snapshot.hpp>
#include <evolute/core/solve.hpp>

#include "support/catch.hpp"

#include <Eigen/Core>

#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <numeric>
#include <set>
#include <unordered_map>
