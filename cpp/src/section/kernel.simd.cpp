// Finds the plane of stress that balances N and M. Symbols and equations are those of table.hpp.
#include "section/kernel.hpp"

#include "section/batch.hpp"
#include "section/cubic.hpp"
#include "section/lookup.hpp"
#include "section/table.hpp"

namespace thrustline::THRUSTLINE_ISA {
namespace {

// The stress at y from the more compressed face is face - fall y. Both are NaN where it failed.
struct Plane {
  Pack face;
  Pack fall;
  PackMask top;  // whether that face is the top
  PackMask cracked;
  PackMask failed;
};

THRUSTLINE_INLINE Vec by_face(Mask top, const std::array<double, 2>& values) {
  return select(top, Vec(values[0]), Vec(values[1]));
}

// The power of two that brings a positive number between 1 and 2.
THRUSTLINE_INLINE Vec normaliser(Vec size) {
  using Bits = std::int64_t __attribute__((vector_size(8 * kLanes)));
  constexpr std::int64_t kOne = std::int64_t{1} << 52;
  return reinterpret_cast<Native>(2046 * kOne - (reinterpret_cast<Bits>(size.raw) & 2047 * kOne));
}

// Replaces the cracked lanes. `bending` is |m - n eccentricity|.
THRUSTLINE_INLINE void crack(const SectionTable& table, const Pack& n, const Pack& m,
                             const Pack& bending, Plane& plane) {
  Pack place = select(plane.top, 0.0, Pack(table.first_bottom));
  for (const std::array<double, 2>& bound : table.bounds) {
#pragma GCC unroll kVectors
    for (int i = 0; i < kVectors; ++i) {
      const Mask beyond = n[i] > bending[i] * by_face(plane.top[i], bound);
      place[i] = select(beyond, place[i] + 1.0, place[i]);
    }
  }

  Sectors sectors[kVectors];
  Cubic g;
  Pack weight;
  Pack f;
#pragma GCC unroll kVectors
  for (int i = 0; i < kVectors; ++i) {
    Sectors& s = sectors[i];
    look_up(table, place[i], s);
    f[i] = n[i] * by_face(plane.top[i], table.reach) - select(plane.top[i], m[i], -m[i]);
    // Halley's step squares the coefficients of (3), so keep them far from overflow.
    const Vec scale = normaliser(abs(n[i]) + abs(f[i]));
    const Vec axial = n[i] * scale;
    const Vec moment = f[i] * scale;
    g.a0[i] = axial * s.g0 - moment * s.f0;
    g.a1[i] = axial * s.g1 - moment * s.f1;
    g.a2[i] = axial * s.g2 - moment * s.f2;
    g.a3[i] = axial * s.g3;
    weight[i] = s.weight;
  }
  const bool bare_face = table.power[0] + table.power[1] > 0;
  if (bare_face) {
    const PackMask bare = select(plane.top, table.power[0], Pack(table.power[1])) > 0.0;
    plane.failed = plane.failed | (plane.cracked & bare & (f <= kRoundingEccentricity * abs(n)));
  }

  const Pack root = rising_root(g, weight, ~plane.cracked | plane.failed);
#pragma GCC unroll kVectors
  for (int i = 0; i < kVectors; ++i) {
    const Sectors& s = sectors[i];
    const Vec t = root[i];
    // (1) and (2) together, since either side of one alone may vanish.
    Vec size = abs(s.f0 + t * (s.f1 + t * s.f2)) + abs(s.g0 + t * (s.g1 + t * (s.g2 + t * s.g3)));
    if (bare_face) {
      const Vec power = select(s.start == 0.0, by_face(plane.top[i], table.power), Vec(0.0));
      size *= select(power > 0.0, t, Vec(1.0)) * select(power > 1.0, t, Vec(1.0));
    }
    const Vec k = (abs(n[i]) + abs(f[i])) / size;
    plane.face[i] = select(plane.cracked[i], k * (s.start + s.width * t), plane.face[i]);
    plane.fall[i] = select(plane.cracked[i], k, plane.fall[i]);
  }
}

// Never inlined, so that every caller gets the same rounding.
__attribute__((noinline)) Plane balance(const SectionTable& table, const Pack& axial,
                                        const Pack& moment, bool may_crack) {
  const LinearRange& pushed = table.compressed;
  const LinearRange& pulled = may_crack ? table.tension : table.compressed;
  const Pack n = axial * table.per_axial;
  const Pack m = moment * table.per_moment;
  // First suppose that the stress keeps one sign: all of the section works, or the bars alone.
  const PackMask pull = n < 0.0;
  const Pack eccentricity = select(pull, pulled.eccentricity, Pack(pushed.eccentricity));
  const Pack excess = m - n * eccentricity;
  const PackMask top = excess >= 0.0;
  const Pack bending = select(abs(excess) <= kRoundingEccentricity * abs(n), 0.0, abs(excess));
  const Pack reach = select(top, table.reach[0] - eccentricity, table.reach[1] + eccentricity);
  const Pack fall = bending * select(pull, pulled.inverse_inertia, Pack(pushed.inverse_inertia));
  const Pack face = n * select(pull, pulled.inverse_area, Pack(pushed.inverse_area)) + fall * reach;

  PackMask cracked = (face > 0.0) & (face < fall) & PackMask(Vec(may_crack ? 1.0 : 0.0) > 0.0);
  if (pulled.inverse_inertia == 0) {
    cracked = cracked | (pulled.inverse_area == 0 ? pull : pull & (bending > 0.0));
  }
  Plane plane{face, fall, top, cracked, ~(abs(excess) + abs(face) + fall < kInfinity)};
  if (any(cracked)) crack(table, n, m, bending, plane);
  const PackMask failed =
      plane.failed | ~((abs(plane.face) + plane.fall) * table.modular_ratio < kInfinity);
  if (any(failed)) {
    return {select(failed, kNaN, plane.face), select(failed, kNaN, plane.fall), top, cracked,
            failed};
  }
  return {plane.face, plane.fall, top, cracked, failed};
}

THRUSTLINE_INLINE Pack concrete_stress(const Plane& plane) { return max(0.0, plane.face); }

// Monotone in `level` even after rounding, so the outermost bars hold the extremes.
THRUSTLINE_INLINE Pack bar_stress(const SectionTable& table, const Plane& plane, double level) {
  const Pack y = select(plane.top, Pack(level), Pack(1 - level));
  return (plane.face - plane.fall * y) * table.modular_ratio;
}

THRUSTLINE_INLINE Pack neutral_axis(const SectionTable& table, const Plane& plane) {
  const Pack c = plane.face / plane.fall;
  return select(plane.fall == 0.0, kInfinity, select(plane.top, c, 1.0 - c) * table.depth);
}

THRUSTLINE_INLINE Pack code(SectionState state) { return static_cast<double>(state); }

THRUSTLINE_INLINE Pack state_code(const Plane& plane, bool may_crack) {
  using enum SectionState;
  Pack state = select(plane.face > 0.0, code(compressed), code(tension));
  if (may_crack) {
    state =
        select(plane.cracked, select(plane.top, code(cracked_bottom), code(cracked_top)), state);
  } else {
    state = select((plane.face > 0.0) & (plane.face < plane.fall), code(uncracked), state);
  }
  state = select(abs(plane.face) + plane.fall == 0.0, code(unloaded), state);
  return select(plane.failed, code(cannot_carry), state);
}

class StressWorker final : public Worker {
 public:
  explicit StressWorker(const StressBatch& batch) : batch_(batch) {}

  std::int64_t process(std::int64_t first, std::int64_t last) override {
    for (; first < last; first += kBlock) {
      const unsigned stopped = last - first >= kBlock
                                   ? block(first, kBlock)
                                   : block(first, static_cast<int>(last - first));
      if (stopped != 0) return first + __builtin_ctz(stopped);
    }
    return last;
  }

 private:
  // The next block's forces and this block's results arrive while the arithmetic runs.
  THRUSTLINE_INLINE void prefetch(std::int64_t first) const {
    constexpr int kPerCacheLine = 8;
    const StressBatch& b = batch_;
    if (b.cases - first < std::int64_t{2} * kBlock) return;
    const std::int64_t end = b.cases * std::ssize(b.table->levels);
    for (std::int64_t i = first; i < first + kBlock; i += kPerCacheLine) {
      if (!b.one_axial) __builtin_prefetch(b.axial + i + kBlock);
      if (!b.one_moment) __builtin_prefetch(b.moment + i + kBlock);
      __builtin_prefetch(b.concrete + i + kPerCacheLine, 1);
      __builtin_prefetch(b.neutral_axis + i + kPerCacheLine, 1);
      for (std::int64_t j = i; j < end; j += b.cases) {
        __builtin_prefetch(b.steel + j + kPerCacheLine, 1);
      }
    }
  }

  // Returns the lanes that stop the batch.
  [[nodiscard]] THRUSTLINE_INLINE unsigned block(std::int64_t first, int count) const {
    const StressBatch& b = batch_;
    const SectionTable& table = *b.table;
    const Pack axial = b.one_axial ? Pack(*b.axial) : load_pack(b.axial + first, count);
    const Pack moment = b.one_moment ? Pack(*b.moment) : load_pack(b.moment + first, count);
    prefetch(first);
    const Plane plane = balance(table, axial, moment, b.options.cracked);
    store_pack(b.concrete + first, concrete_stress(plane), count);
    store_pack(b.neutral_axis + first, neutral_axis(table, plane), count);
    std::int64_t row = first;
    for (const double level : table.levels) {
      store_pack(b.steel + row, bar_stress(table, plane, level), count);
      row += b.cases;
    }
    const Pack codes = state_code(plane, b.options.cracked);
    SectionState* state = b.state + first;
    for (int i = 0; i < count; ++i) {
      state[i] = static_cast<SectionState>(static_cast<int>(lane(codes, i)));
    }
    if (!any(plane.failed)) return 0;
    if (!b.options.allow_failure) return bits(plane.failed);
    return bits(~((abs(axial) < kInfinity) & (abs(moment) < kInfinity)));
  }

  StressBatch batch_;
};

}  // namespace

SectionStresses peak_stresses(const Section& section, const Pack& axial, const Pack& moment) {
  const SectionTable& table = table_of(section);
  const Plane plane = balance(table, axial, moment, true);
  if (table.levels.empty()) {
    const Pack none = select(plane.failed, kNaN, Pack(0.0));
    return {concrete_stress(plane), none, none, plane.failed};
  }
  const Pack upper = bar_stress(table, plane, table.highest);
  const Pack lower = bar_stress(table, plane, table.lowest);
  return {concrete_stress(plane), max(upper, lower), min(upper, lower), plane.failed};
}

Worker* new_stress_worker(const StressBatch& batch) { return new StressWorker(batch); }

}  // namespace thrustline::THRUSTLINE_ISA
