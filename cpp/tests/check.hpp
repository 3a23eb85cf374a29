// The least of a test framework, so that the tests build wherever the library does.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace tests {

using Values = std::vector<double>;

bool add_test(const char* name, void (*run)()) noexcept;
void fail(const std::string& what, const char* file, int line);

// The greatest difference, as a share of the greatest expected value. An expected NaN is skipped.
inline double error_of(const Values& actual, const Values& expected) {
  if (actual.size() != expected.size()) return INFINITY;
  double error = 0;
  double scale = 0;
  for (std::size_t i = 0; i < actual.size(); ++i) {
    if (std::isnan(expected[i])) continue;
    if (!std::isfinite(actual[i])) return INFINITY;
    error = std::max(error, std::abs(actual[i] - expected[i]));
    scale = std::max(scale, std::abs(expected[i]));
  }
  return error == 0 ? 0 : error / scale;
}

inline Values steps(double last, int count) {
  Values all(count, last);
  for (int i = 0; i + 1 < count; ++i) all[i] = last * i / (count - 1);
  return all;
}

}  // namespace tests

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are names and types
#define TEST(name)                                        \
  static void name();                                     \
  const bool name##_added = tests::add_test(#name, name); \
  static void name()

#define CHECK(...) ((__VA_ARGS__) ? void() : tests::fail(#__VA_ARGS__, __FILE__, __LINE__))

#define CHECK_THROWS(Type, words, ...)                                \
  try {                                                               \
    static_cast<void>(__VA_ARGS__);                                   \
    tests::fail("nothing was thrown", __FILE__, __LINE__);            \
  } catch (const Type& error) {                                       \
    if (std::string(error.what()).find(words) == std::string::npos) { \
      tests::fail(error.what(), __FILE__, __LINE__);                  \
    }                                                                 \
  }
// NOLINTEND(bugprone-macro-parentheses)
