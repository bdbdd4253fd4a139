#pragma once

// Comparing algorithms: the runs, their statistics, and tables and pictures of them.
#include <evolute/experiment/experiment.hpp>
#include <evolute/experiment/report.hpp>
#include <evolute/experiment/results.hpp>
#include <evolute/io/atomic_file.hpp>
