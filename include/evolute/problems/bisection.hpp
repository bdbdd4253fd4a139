#pragma once

#include <evolute/core/solve.hpp>
#include <evolute/problems/bisection/draw.hpp>
#include <evolute/problems/bisection/generate.hpp>
#include <evolute/problems/bisection/instance.hpp>
#include <evolute/problems/bisection/partition_file.hpp>
#include <evolute/problems/bisection/presets.hpp>
#include <evolute/problems/bisection/read.hpp>
