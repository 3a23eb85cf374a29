#include "rod/trace.hpp"

namespace thrustline::THRUSTLINE_ISA {

THRUSTLINE_INLINE void Trace::list_loads(const Panel& panel, const Block& block, int u) {
  points_.clear();
  patches_.clear();
  for (const Action& action : block.actions) {
    if (!action.moving) continue;
    const Vec x = action.start[u];
    if (is_force(action) && any((x >= panel.x0) & (x < panel.x1))) points_.push_back({action});
    if (is_patch(action) && any((action.end[u] > panel.x0) & (x < panel.x1))) {
      patches_.push_back({action});
    }
  }
}

// Ends the piece at the next load, and gives it the loads at its start. Its sums and jumps come
// without the moving loads that stand there.
THRUSTLINE_INLINE void Trace::load_piece(const Step& whole, int u, Piece& piece) const {
  const Mesh& mesh = grid_.mesh;
  const Vec x0 = piece.x0;
  Vec x1 = whole.x1;
  const auto end_at = [&](Vec x) { x1 = select(x > x0, min(x, x1), x1); };
  Running& running = piece.running;
  for (const auto& [action] : points_) {
    const Vec x = action.start[u];
    const Vec force = select((x == x0) & (x > 0.0), action.value[u] * (1 / mesh.force), 0.0);
    piece.jump[direction_of(action)] += force;
    running.sum[direction_of(action)] += force;
    end_at(x);
  }
  for_each_bit(grid_.steps.channels, [&](int k) {
    const int direction = k / kMeasures;
    Vec& intensity = running.intensity[direction][k % kMeasures];
    intensity = whole.running.intensity[direction][k % kMeasures];
    running.slope[direction] = whole.running.slope[direction];
    if (k % kMeasures == 0)
      intensity += running.slope[direction] * ((x0 - whole.x0) * (1 / mesh.span));
  });
  for (const auto& [action] : patches_) {
    const Ramp ramp(mesh, action, u);
    const Mask under = (ramp.start <= x0) & (ramp.end > x0);
    const int direction = direction_of(action);
    running.intensity[direction][static_cast<int>(action.measure)] +=
        select(under, ramp.first + ramp.slope * ((x0 - ramp.start) * (1 / mesh.span)), 0.0);
    running.slope[direction] += select(under, ramp.slope, 0.0);
    end_at(select(ramp.start < ramp.end, ramp.start, x0));
    end_at(select(ramp.start < ramp.end, ramp.end, x0));
  }
  piece.x1 = x1;
  piece.xi1 = local_within(mesh, *piece.cell, x1, x1 < whole.x1, piece.xi0, whole.xi1);
}

// As far as the station at `last`.
void Trace::cross(int index, const Block& block, Readout::Target target, double last,
                  Readout& readout) {
  const Step& whole = grid_.steps.list[index];
  const Node& node = nodes[index];
  list_loads(grid_.panels[index], block, target.u);
  Piece piece;
  piece.cell = whole.cell;
  piece.x0 = whole.x0;
  piece.xi0 = whole.xi0;
  for (int k = 0; k < 2; ++k) piece.running.sum[k] = whole.running.sum[k] + node.sum[k];
  for (int k = 0; k < 3; ++k) piece.jump[k] = whole.jump[k];
  load_piece(whole, target.u, piece);
  if (const Mask smooth = target.lanes & ~node.edged; any(smooth)) {
    readout.write(solved, piece, node.state, node.smooth,
                  {target.row, target.end, target.u, smooth});
  }
  target.lanes &= node.edged;
  for (State state = node.state; any(target.lanes);) {
    const bool onward = any(target.lanes & (piece.x1 <= last));
    const Within& within = readout.solve_and_write(solved, piece, state, target, onward);
    if (!onward) return;
    state = within.end;
    piece.x0 = piece.x1;
    piece.xi0 = piece.xi1;
    for (int k = 0; k < 2; ++k) piece.running.sum[k] = within.end_sum[k];
    for (Vec& jump : piece.jump) jump = 0.0;
    load_piece(whole, target.u, piece);
  }
}

void Trace::write(const Block& block, Mask lanes, int u, Readout& readout) {
  const std::span<const double> x = readout.inner_stations();
  const int rows = static_cast<int>(x.size());
  for (int row = 0, end = 0; row < rows; row = end) {
    const int index = grid_.panel_at(x[row]);
    const Node& node = nodes[index];
    const double x1 = grid_.panels[index].x1;
    if (x[rows - 1] < x1) end = rows;
    while (end < rows && x[end] < x1) ++end;
    if (readout.forces || any(lanes & node.edged)) {
      cross(index, block, {row, end, u, lanes}, x[end - 1], readout);
    } else {  // the moving loads are of no further use
      readout.write(solved, grid_.steps.list[index], node.state, node.smooth, {row, end, u, lanes});
    }
  }
  readout.write_right_end(solved, lanes, u);
}

}  // namespace thrustline::THRUSTLINE_ISA
