// A vector of cases solved on a grid, and the way from there to its stations.
//
// Within a panel the grid knows the loads only by their projection. That is enough where they are
// smooth. A lane that has a load's edge in a panel with stations crosses it again, piece by piece.
#pragma once

#include "rod/effects.hpp"
#include "rod/grid.hpp"

namespace thrustline::THRUSTLINE_ISA {

class Trace : public Pooled {
 public:
  // At the start of a panel.
  struct Node {
    State state;
    Vec sum[2];     // of the moving loads to the left
    Mask edged;     // as in Projection
    Curves smooth;  // across the panel, for the other lanes
  };

  explicit Trace(const Grid& grid) : solved{&grid.steps, &imposed, {}, 0.0}, grid_(grid) {}
  Trace(const Trace&) = delete;
  Trace& operator=(const Trace&) = delete;
  ~Trace() = default;

  // Writes the readout's tile, for these lanes of vector u.
  void write(const Block& block, Mask lanes, int u, Readout& readout);

  Imposed imposed{};
  Solved solved;
  Buffer<Node> nodes;  // by panel; only those with stations are kept

 private:
  void cross(int index, const Block& block, Readout::Target target, double last, Readout& readout);
  void list_loads(const Panel& panel, const Block& block, int u);
  void load_piece(const Step& whole, int u, Piece& piece) const;

  const Grid& grid_;
  // The moving loads that are in the panel in any lane.
  struct Present {
    const Action& action;
  };
  Buffer<Present> points_, patches_;
};

}  // namespace thrustline::THRUSTLINE_ISA
