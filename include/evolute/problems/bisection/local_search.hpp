#pragma once

// An include path of release 1.0 for policies that each have a header of their own.
#include <evolute/problems/bisection/fiduccia_mattheyses.hpp>
#include <evolute/problems/bisection/tabu_search.hpp>
