// A solved rod's effects, in the caller's units. The stations asked for change no answer.
#pragma once

#include "batch/seams.hpp"
#include "rod/within.hpp"

namespace thrustline::THRUSTLINE_ISA {

// The thrust, the two springing moments and the two reactions.
constexpr int kKept = 5;

class Readout {
 public:
  Readout(const Mesh& mesh, std::span<const double> stations, bool linear, unsigned effects);

  // These write the chosen lanes of vector u.
  void supports(const Ends& ends, const Imposed& imposed, Mask lanes, int u, Pack* kept) const;
  // Puts the effects just right of the stations in the tile's left side, and marks the jumps.
  void fill(const Rod& rod, Mask lanes, int u, Tile& tile) const;
  // Puts the true left side there, where the effects jump.
  void fill_jumps(const Rod& rod, Mask lanes, int u, Tile& tile) const;

  // Of lane 0, just right of a station.
  [[nodiscard]] State state(const Rod& rod, int station) const;

 private:
  struct Place {
    double x, xi;
    double cosine[2], sine[2];  // of the unloaded axis, by Side
    double measure[kMeasures];
  };
  // Where the effects of one station go.
  struct Target {
    Tile& tile;
    int row, u;
    Mask lanes;
  };

  [[nodiscard]] bool wants(Effect effect) const { return (effects_ & bit(effect)) != 0; }
  [[nodiscard]] State right_end(State state, const Imposed& imposed) const;
  void fit(Within& within, const Rod& rod, int step, bool movements) const;
  template <bool kMomentOnly>
  void fill_step(const Rod& rod, int index, int end_row, Target target) const;
  void put(const Rod& rod, const Place& place, Side side, const State& state, const Vec* sum,
           const Target& target) const;

  const Mesh& mesh_;
  bool linear_;
  unsigned effects_;
  bool forces_;  // whether the axial force or the shear is wanted
  Buffer<Place> places_;
};

}  // namespace thrustline::THRUSTLINE_ISA
