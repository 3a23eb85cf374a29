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

namespace thrustline::THRUSTLINE_ISA {

class Chord {
 public:
  // Without `common`, for the elastic theory. Only cells with `stations` can be unfolded.
  Chord(const Mesh& mesh, const Block& block, int grid_level, const Common* common,
        bool rib_shortening, std::span<const double> stations);

  // Gives `carried` and `rough`.
  Outcome solve(const Block& block, int u, Mask lanes);
  void solve_linear(const Block& block, int u, Mask lanes);
  // Adds the compression of the last linear solution, summed over each half of the rib.
  void compression(Vec* half) const;
  // Sets a rod, cut for the same loads, to the last solution. It is of this level or the next.
  void unfold(Rod& rod, int rod_level) const;

  const int level;
  bool coarse = false;  // whether the common state alone needs a finer level

  // Of the last solution.
  Imposed imposed;
  Ends ends;
  Mask wavy;  // the lanes that need a rod of the next level

 private:
  struct Turns {
    Vec delta[kPoints];  // less what the last correction of the unknowns adds
    Vec middle;          // after the pass before
  };
  enum class Pass : std::uint8_t { linear, first, later };

  void start(const Block& block, int u, Mask lanes);
  template <Pass kPass>
  void march();
  void correct(bool linear);
  [[nodiscard]] Change change();
  Outcome judge(Mask lanes);
  void keep(Mask lanes);
  [[nodiscard]] Vec delta(int panel, int point) const;

  Grid grid_;
  Projection loads_;
  double margin_;
  Buffer<std::uint8_t> wanted_;  // by part; empty without stations

  Vec unknowns_[kUnknowns], correction_[kUnknowns];
  Vec slide_;
  Buffer<Turns> turns_;
  // At the start of each panel, just left of the hinge and at the right springing: in the last
  // pass, and then of the lanes that are carried.
  Buffer<State> marched_, nodes_;
  State hinge_{}, end_{}, at_hinge_{};
};

}  // namespace thrustline::THRUSTLINE_ISA
