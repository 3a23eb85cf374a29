// Runs every test, or those whose names hold the first argument.
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <exception>
#include <utility>

#include "check.hpp"
#include "thrustline.h"

namespace tests {
namespace {

std::atomic<int> failures = 0;

auto& all_tests() {
  static std::vector<std::pair<const char*, void (*)()>> all;
  return all;
}

}  // namespace

bool add_test(const char* name, void (*run)()) noexcept {
  all_tests().emplace_back(name, run);
  return true;
}

void fail(const std::string& what, const char* file, int line) {
  ++failures;
  std::printf("%s:%d: failed: %s\n", file, line, what.c_str());
}

}  // namespace tests

int main(int count, char** arguments) {
  constexpr int kSkipped = 77;
  const char* wanted = std::getenv("THRUSTLINE_SIMD");
  if (wanted != nullptr && std::strstr(wanted, "avx") != nullptr &&
      std::strcmp(wanted, thrustline_instruction_set()) != 0) {
    std::printf("This processor has no %s.\n", wanted);
    return kSkipped;
  }
  int done = 0;
  for (const auto& [name, run] : tests::all_tests()) {
    if (count > 1 && std::strstr(name, arguments[1]) == nullptr) continue;
    ++done;
    try {
      run();
    } catch (const std::exception& error) {
      tests::fail(error.what(), name, 0);
    }
  }
  std::printf("%d tests on %s: %d failures\n", done, thrustline_instruction_set(),
              tests::failures.load());
  return done > 0 && tests::failures == 0 ? 0 : 1;
}
