#pragma once

#include <atomic>
#include <cstddef>
#include <cstdlib>

/// Calls of malloc, which both Eigen and operator new use. Counted with glibc only.
inline std::atomic<std::size_t> allocations = 0;
inline std::atomic<std::size_t> allocated_bytes = 0;

#ifdef __GLIBC__
extern "C" void* __libc_malloc(std::size_t size);

extern "C" [[gnu::weak]] void* malloc(std::size_t size) noexcept {
  allocations.fetch_add(1, std::memory_order_relaxed);
  allocated_bytes.fetch_add(size, std::memory_order_relaxed);
  return __libc_malloc(size);
}
#endif
