#pragma once

// The three local searches over neighbour lists. They keep fixed edges and directions, never
// lengthen a tour, and return early when the run is interrupted.
#include <evolute/problems/tsp/lin_kernighan.hpp>
#include <evolute/problems/tsp/or_opt.hpp>
#include <evolute/problems/tsp/two_opt.hpp>
