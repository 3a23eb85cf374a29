// How a batch is run.
#pragma once

#include <functional>

#include "thrustline/export.hpp"

namespace thrustline {

struct Execution {
  // The most threads to use; 0 means the cores that the process may use. Threads start only when
  // the work repays them, and never change the answer.
  int threads = 0;
  // Polled on the calling thread a few dozen times a second. True makes the call throw Cancelled.
  std::function<bool()> cancelled{};
};

// "avx512", "avx2", "neon" or "baseline": the widest that the processor has, unless the
// environment variable THRUSTLINE_SIMD named a lower one when the library was first used.
THRUSTLINE_EXPORT const char* instruction_set();

// Of the library that is loaded, such as "0.1.0".
THRUSTLINE_EXPORT const char* version();

}  // namespace thrustline
