#pragma once

#include <evolute/core/solve.hpp>
#include <evolute/problems/functions/formulas.hpp>
#include <evolute/problems/functions/instance.hpp>
#include <evolute/problems/functions/pareto_instance.hpp>
