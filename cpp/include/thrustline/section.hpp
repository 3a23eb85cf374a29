// Working stresses in a reinforced-concrete section under an axial force and a moment.
//
// Plane sections stay plane, both materials are linear, and concrete carries no tension. Force and
// stress are positive in compression. The moment is about the centroid of the gross outline, and
// positive when it compresses the top. Any consistent units will do.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "thrustline/execution.hpp"

namespace thrustline {

struct Strip {
  double width = 0;
  double height = 0;
};

// A layer of bars.
struct Bar {
  double depth = 0;  // of its centre, from the top
  double area = 0;
};

enum class SectionState : std::uint8_t {
  unloaded,
  compressed,      // over the whole depth
  cracked_bottom,  // the top is compressed
  cracked_top,     // the bottom is compressed
  tension,         // over the whole depth
  uncracked,       // partly in tension, which the concrete was told to carry
  cannot_carry,
};

struct SectionTable;

// Immutable, and cheap to copy.
class Section {
 public:
  // Strips run from the top. Bars count n times their area, or n - 1 times in uncracked concrete
  // with `displaced_concrete`. Throws InputError.
  THRUSTLINE_EXPORT explicit Section(std::vector<Strip> strips, std::vector<Bar> bars = {},
                                     double n = 15, bool displaced_concrete = false);

  [[nodiscard]] THRUSTLINE_EXPORT std::span<const Strip> strips() const;
  [[nodiscard]] THRUSTLINE_EXPORT std::span<const Bar> bars() const;
  [[nodiscard]] THRUSTLINE_EXPORT double depth() const;
  [[nodiscard]] THRUSTLINE_EXPORT double area() const;      // of the gross outline
  [[nodiscard]] THRUSTLINE_EXPORT double centroid() const;  // of the gross outline, from the top

 private:
  friend const SectionTable& table_of(const Section& section);  // not exported

  std::shared_ptr<const SectionTable> table_;
};

// The caller's arrays, with one entry for each case.
struct StressArrays {
  std::span<double> concrete;      // the greatest compression at either face, or zero
  std::span<double> steel;         // all cases of the first bar, then of the second, and so on
  std::span<double> neutral_axis;  // from the top; infinite where the stress is uniform
  std::span<SectionState> state;
};

struct StressOptions {
  bool cracked = true;         // false lets the concrete carry tension
  bool allow_failure = false;  // true gives NaN and `cannot_carry` in place of SectionError
};

// `axial` and `moment` each hold a value for every case, or one for all. Throws InputError for a
// wrong size or a force that is not finite, and SectionError for the first case not carried.
THRUSTLINE_EXPORT void stresses(const Section& section, std::span<const double> axial,
                                std::span<const double> moment, const StressArrays& results,
                                const StressOptions& options = {}, const Execution& execution = {});

}  // namespace thrustline
