#pragma once

#include <evolute/core/solve.hpp>
#include <evolute/problems/stations/coverage.hpp>
#include <evolute/problems/stations/coverage_front.hpp>
#include <evolute/problems/stations/draw.hpp>
#include <evolute/problems/stations/generate.hpp>
#include <evolute/problems/stations/instance.hpp>
#include <evolute/problems/stations/link_budget.hpp>
#include <evolute/problems/stations/network_file.hpp>
#include <evolute/problems/stations/presets.hpp>
#include <evolute/problems/stations/read.hpp>
#include <evolute/problems/stations/region.hpp>
