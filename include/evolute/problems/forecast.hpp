#pragma once

// Everything needed to read a time series, fit a forecaster and test it.
#include <evolute/core/solve.hpp>
#include <evolute/problems/forecast/draw.hpp>
#include <evolute/problems/forecast/generate.hpp>
#include <evolute/problems/forecast/horizon.hpp>
#include <evolute/problems/forecast/instance.hpp>
#include <evolute/problems/forecast/metrics.hpp>
#include <evolute/problems/forecast/model.hpp>
#include <evolute/problems/forecast/model_file.hpp>
#include <evolute/problems/forecast/presets.hpp>
#include <evolute/problems/forecast/read.hpp>
#include <evolute/problems/forecast/series.hpp>
#include <evolute/problems/forecast/settings.hpp>
