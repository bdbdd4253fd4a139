#pragma once

// An include path of release 1.0 for policies that each have a header of their own.
#include <evolute/problems/lirp/greedy_plan.hpp>
#include <evolute/problems/lirp/site_mutation.hpp>
