#pragma once

#include <chrono>

#include <evolute/core/context.hpp>

/// A context outside any run, for calling a policy directly.
struct lone_context {
  evolute::progress now;
  evolute::stop_criterion stop;
  evolute::detail::run_view view{now, stop, std::chrono::steady_clock::now()};
  evolute::context run{view, {}, 1};
};
