// A batch of load cases. Loads are positive downward, towards +x and clockwise.
#pragma once

#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "thrustline/export.hpp"

namespace thrustline {

// One value for every case, or a view of the caller's array with one stride (in doubles, and
// possibly zero) for each dimension of the batch.
struct Number {
  double value = 0;
  const double* data = nullptr;
  std::vector<std::int64_t> strides;
  std::int64_t size = -1;  // of the array, where it is known; the batch must then keep within it

  Number(double constant = 0) : value(constant) {}
  Number(std::span<const double> array, std::vector<std::int64_t> steps = {1})
      : data(array.data()), strides(std::move(steps)), size(std::ssize(array)) {}
  // A template, so that a plain 0 is a value and never a null pointer.
  template <std::same_as<double> T>
  Number(const T* array, std::vector<std::int64_t> steps = {1})
      : data(array), strides(std::move(steps)) {}
};

enum class LoadKind : std::uint8_t {
  point,  // these three act at start - offset
  horizontal,
  couple,
  patch,  // these two act from start to end
  horizontal_patch,
  strain,
  tie_strain,
  curvature,  // free curvature, positive with the extrados longer
  gradient,   // the same, times the rib's depth
  spread,
  settlement,
  left_rotation,
  right_rotation,
};

// What a patch is per unit of. Height counts both climb and descent; volume is the rib's.
enum class Measure : std::uint8_t { span, arc, height, volume };

// Load off the span does nothing.
struct Load {
  LoadKind kind = LoadKind::point;
  Number value{};
  Number start{};
  Number end{};
  Number offset{};
  Measure measure = Measure::span;
  bool linear = false;  // a patch per unit of span may run from value to end_value
  Number end_value{};
};

// Gives each case an arch of its own, in the deflection theory. What is left out is the model's.
struct Variation {
  std::optional<Number> modulus{};
  std::optional<Number> area{};
  std::optional<Number> inertia{};
  std::optional<Number> rise{};

  [[nodiscard]] bool empty() const { return !modulus && !area && !inertia && !rise; }
};

// Cases are numbered in row-major order. An empty shape is one case.
struct Batch {
  std::vector<std::int64_t> shape{};
  std::vector<Load> loads{};
  Variation variation{};

  [[nodiscard]] THRUSTLINE_EXPORT std::int64_t cases() const;
};

}  // namespace thrustline
