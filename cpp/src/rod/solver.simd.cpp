#include "rod/solver.hpp"

namespace thrustline::THRUSTLINE_ISA {

RodSolver::RodSolver(const Job& job, bool linear)
    : mesh_(mesh_of(*job.model)),
      readout_(mesh_, job.stations, linear, solver_effects(job)),
      job_(job) {}

Verdict RodSolver::solve(const Block& block) {
  shares_.clear();
  Verdict verdict =
      solve_lanes(block, (case_numbers() < static_cast<double>(block.count)) & ~block.bad);
  for (const Share& share : shares_) readout_.supports(*share.rod, share.lanes, share.u, kept_);
  Pack size = 0.0;
  for (const Pack& value : kept_) size += abs(value);
  verdict.unconverged = verdict.unconverged | ~(verdict.unstable | (size * mesh_.span < kInfinity));
  return verdict;
}

void RodSolver::save(Pack* state) const {
  for (int row = 0; row < kKept; ++row) state[row] = kept_[row];
}

void RodSolver::restore(const Block& block, const Pack* state) {
  for (int row = 0; row < kKept; ++row) kept_[row] = state[row];
  if (solver_effects(job_) == 0) return;
  shares_.clear();
  solve_lanes(block,
              (case_numbers() < static_cast<double>(block.count)) & (abs(state[0]) < kInfinity));
}

void RodSolver::supports(SupportForces& forces) { forces = {{kept_[0], kept_[3], kept_[4]}}; }

void RodSolver::sweep(Reducer& reducer) {
  const int count = static_cast<int>(job_.stations.size());
  for (int first = 0; first < count; first += Tile::kRows) {
    tile_.rows = count - first < Tile::kRows ? count - first : Tile::kRows;
    tile_.jumps = 0;
    for (int row = 0; row < tile_.rows; ++row) tile_.station[row] = first + row;
    for (const Share& share : shares_) readout_.fill(*share.rod, share.lanes, share.u, tile_);
    reducer.take(tile_);
  }
}

}  // namespace thrustline::THRUSTLINE_ISA
