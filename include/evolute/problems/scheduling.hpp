#pragma once

#include <evolute/core/solve.hpp>
#include <evolute/problems/scheduling/diagnose.hpp>
#include <evolute/problems/scheduling/draw.hpp>
#include <evolute/problems/scheduling/generate.hpp>
#include <evolute/problems/scheduling/presets.hpp>
#include <evolute/problems/scheduling/read.hpp>
#include <evolute/problems/scheduling/schedule_file.hpp>
