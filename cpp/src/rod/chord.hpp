// The chord method: Newton's method with the tangent of the common state, which grid.hpp holds.
//
// Each pass finds the rod's whole nonlinear equations at every point, so the answer does not depend
// on that tangent. A lane is carried only if its corrections shrink as path.hpp asks, and if its
// own tangent is proved stable by its nearness to the common one:
//
// Let the inverse of the common tangent have the norms a (turn by M'), c (turn by a gap at the
// right springing, and force by M') and d (force by that gap). 1 / a is the common state's margin.
// Let a case change g by at most gamma, the rates of M' by H and V by beta, and the axial
// compliance by kappa. No tangent between the two states is singular, and so the case has the
// stability of the common state and is the only answer so near it, if the spectral radius of
//
//     | a  c | | gamma  beta  |
//     | c  d | | beta   kappa |
//
// is below 1. For the elastic theory one pass is exact, and there is nothing to prove.
#pragma once

#include "rod/projection.hpp"
#include "rod/trace.hpp"

namespace thrustline::THRUSTLINE_ISA {

class Chord {
 public:
  // Without `common`, for the elastic theory. Traces will reach only these `stations`, to this
  // depth.
  Chord(const Mesh& mesh, const Block& block, int level, const Common* common, bool rib_shortening,
        std::span<const double> stations, Depth depth);

  // Gives `carried` and `rough`.
  Outcome solve(const Block& block, int u, Mask lanes);
  void solve_linear(const Block& block, int u, Mask lanes);
  // Adds the compression of the last linear solution, summed over each half of the rib.
  void compression(Vec* half) const;
  // Holds the lanes of vector u that were last carried.
  Trace& trace(int u) { return *traces_[u]; }

  bool coarse = false;  // whether the common state alone needs a finer level

 private:
  // A panel in the last pass.
  struct Turns {
    State start;
    Vec delta[kPoints];  // less what the last correction of the unknowns adds
    Vec middle;          // after the pass before
  };
  enum class Pass : std::uint8_t { linear, first, later };

  void start(const Block& block, int u, Mask lanes);
  template <Pass kPass>
  void march();
  void correct();
  [[nodiscard]] Change change();
  Outcome judge(Mask lanes);
  void keep(Mask lanes, int u);
  template <bool kLinear>
  void fit(int index, const State& from, Mask lanes, Curves& curves) const;
  [[nodiscard]] Vec delta(const Panel& panel, const Turns& turns, int point) const;

  Grid grid_;
  Projection loads_;
  double margin_;
  bool linear_;
  Depth depth_;
  Buffer<int> traced_;  // the panels that have stations
  std::unique_ptr<Trace> traces_[kVectors];

  Imposed imposed_;
  Vec unknowns_[kUnknowns], correction_[kUnknowns];
  Vec slide_;
  Buffer<Turns> turns_;
  // In the last pass: just left of the hinge, and at the right end.
  State hinge_{}, end_{};
};

}  // namespace thrustline::THRUSTLINE_ISA
