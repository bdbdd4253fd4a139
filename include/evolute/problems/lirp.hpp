#pragma once

#include <evolute/core/solve.hpp>
#include <evolute/problems/lirp/draw.hpp>
#include <evolute/problems/lirp/generate.hpp>
#include <evolute/problems/lirp/plan_file.hpp>
#include <evolute/problems/lirp/presets.hpp>
#include <evolute/problems/lirp/read.hpp>
