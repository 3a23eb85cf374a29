// The running extremes of one quantity at each station, and the first case that gives each.
//
// A block that beats a record is kept whole, and its lanes are searched only at the end. Cases come
// in ascending order, and only a strictly better one replaces a record. Values known to be reached,
// from a sample of the batch, start the records high, so that few blocks beat them.
#pragma once

#include "batch/seams.hpp"

namespace thrustline::THRUSTLINE_ISA {

class Tracker {
 public:
  explicit Tracker(std::size_t stations, const Bounds& reached = {})
      : marks_(stations), records_(stations) {
    for (std::size_t j = 0; reached.max != nullptr && j < stations; ++j) {
      // Just short, since the first case that gives the value has still to be found.
      marks_[j] = {__builtin_nextafter(reached.max[j].value, -kInfinity),
                   __builtin_nextafter(reached.min[j].value, kInfinity)};
    }
  }

  // `first` is the index of the block's first case.
  THRUSTLINE_INLINE void take_high(int station, const Pack& value, std::int64_t first) {
    raise(station, value, first);
  }

  // The greatest is sought in `high` and the least in `low`.
  THRUSTLINE_INLINE void take(int station, const Pack& high, const Pack& low, std::int64_t first) {
    raise(station, high, first);
    lower(station, low, first);
  }

  // Of neighbouring stations.
  void take_rows(int rows, const int* stations, const Pack* values, std::int64_t first) {
    if (rows == 0) return;
    const std::ptrdiff_t step = rows > 1 ? stations[1] - stations[0] : 0;
    const Band* mark = marks_.data() + stations[0];
    const Pack* last = values + rows - 1;
    for (const Pack* value = values;; ++value, mark += step) {
      if (!mark->holds(*value)) [[unlikely]] {
        take_row(static_cast<int>(mark - marks_.data()), *value, first);
      }
      if (value == last) return;
    }
  }

  // Both sides of a jump.
  void take_sides(int station, const Pack& high_left, const Pack& high_right, const Pack& low_left,
                  const Pack& low_right, std::int64_t first) {
    const Pack high = max(high_right, high_left);
    if (raise(station, high, first)) {
      records_[station].high.right = bits(high_right > high_left);
    }
    const Pack low = min(low_right, low_left);
    if (lower(station, low, first)) {
      records_[station].low.right = bits(low_right < low_left);
    }
  }

  // The values that beat no record.
  [[nodiscard]] const Band* bands() const { return marks_.data(); }

  // `bounds` start at minus and plus infinity, with index 0.
  void merge_into(const Bounds& bounds) const {
    for (std::size_t j = 0; j < records_.size(); ++j) {
      merge(bounds.max[j], records_[j].high, records_[j].highs, marks_[j].high, 1);
      merge(bounds.min[j], records_[j].low, records_[j].lows, marks_[j].low, -1);
    }
  }

 private:
  struct Holder {
    std::int64_t first = -1;
    unsigned right = 0;  // the lanes whose value is the right side's
  };

  struct Record {
    Pack highs, lows;
    Holder high, low;

    Record() {}  // NOLINT(modernize-use-equals-default): a Buffer would then clear the packs
  };

  // Out of line, or the loop over rows would save each value for it.
  __attribute__((noinline)) void take_row(int j, const Pack& value, std::int64_t first) {
    take(j, value, value, first);
  }

  THRUSTLINE_INLINE bool raise(int j, const Pack& value, std::int64_t first) {
    const Vec best = highest(value);
    if (!any(best > marks_[j].high)) return false;
    marks_[j].high = greatest(max(best, marks_[j].high));
    records_[j].highs = value;
    records_[j].high = {first, 0};
    return true;
  }

  THRUSTLINE_INLINE bool lower(int j, const Pack& value, std::int64_t first) {
    const Vec best = lowest(value);
    if (!any(best < marks_[j].low)) return false;
    marks_[j].low = -greatest(-min(best, marks_[j].low));
    records_[j].lows = value;
    records_[j].low = {first, 0};
    return true;
  }

  static void merge(Extreme& extreme, const Holder& holder, const Pack& values, double value,
                    double sign) {
    if (holder.first < 0) return;
    const int i = __builtin_ctz(bits(values == value));
    const std::int64_t index = holder.first + i;
    if (sign * value > sign * extreme.value || (value == extreme.value && index < extreme.index)) {
      extreme = {value + 0.0, index, (holder.right >> i & 1U) != 0 ? Side::right : Side::left};
    }
  }

  Buffer<Band> marks_;
  Buffer<Record> records_;
};

}  // namespace thrustline::THRUSTLINE_ISA
