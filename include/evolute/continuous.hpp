#pragma once

// All that minimising a function over a box with the default algorithm takes. It compiles sooner
// than evolute.hpp, which has the other algorithms too.
#include <evolute/algorithms/portfolio.hpp>
#include <evolute/core/box.hpp>
#include <evolute/core/constraint.hpp>
#include <evolute/core/continuous_problem.hpp>
