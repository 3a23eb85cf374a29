#include "rod/solver.hpp"

namespace thrustline::THRUSTLINE_ISA {

RodSolver::RodSolver(const Job& job, bool linear)
    : job_(job),
      mesh_(mesh_of(*job.model)),
      readout_(mesh_, job.stations, linear, solver_effects(job)) {}

Verdict RodSolver::solve(const Block& block) {
  shares_.clear();
  Verdict verdict =
      solve_lanes(block, (case_numbers() < static_cast<double>(block.count)) & ~block.bad);
  Pack size = 0.0;
  for (const Pack& value : kept_) size += abs(value);
  verdict.unconverged = verdict.unconverged | ~(verdict.unstable | (size * mesh_.span < kInfinity));
  return verdict;
}

void RodSolver::keep(const Rod& rod, Mask lanes, int u) {
  readout_.supports(rod.ends(), rod.steps.imposed, lanes, u, kept_);
  shares_.push_back({&rod, lanes, u});
}

void RodSolver::keep(const Chord& chord, const Block& block, Mask lanes, int u) {
  readout_.supports(chord.ends, chord.imposed, lanes, u, kept_);
  if (solver_effects(job_) == 0) return;
  for (const int finer : {0, 1}) {
    const Mask some = lanes & (finer == 0 ? ~chord.wavy : chord.wavy);
    if (!any(some)) continue;
    const int level = chord.level + finer;
    Rod& rod = unfolded_.at((2 * chord.level + finer) * kVectors + u, mesh_, level,
                            job_.options->rib_shortening);
    rod.cut(block, u);
    rod.steps.apply({1.0, 1.0});
    chord.unfold(rod, level);
    shares_.push_back({&rod, some, u});
  }
}

Chord& RodSolver::chord_on(int level, const Block& block, const Common* common) {
  return chords_.at(level, mesh_, block, level, common, job_.options->rib_shortening,
                    job_.stations.first(solver_effects(job_) != 0 ? job_.stations.size() : 0));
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

// A tile ends with a cell where it can, so that no step is fitted twice.
void RodSolver::sweep(Reducer& reducer) {
  const std::span<const double> x = job_.stations;
  const int count = static_cast<int>(x.size());
  const Cell* cell = mesh_.cells.data();
  for (int first = 0; first < count; first += tile_.rows) {
    int end = count - first < Tile::kRows ? count : first + Tile::kRows;
    if (end < count) {
      while (cell != &mesh_.cells.back() && cell->x1 <= x[end]) ++cell;
      while (x[first] < cell->x0 && x[end - 1] >= cell->x0) --end;
    }
    tile_.rows = end - first;
    tile_.jumps = 0;
    for (int row = 0; row < tile_.rows; ++row) tile_.station[row] = first + row;
    for (const Share& share : shares_) readout_.fill(*share.rod, share.lanes, share.u, tile_);
    for_each_bit(tile_.jumps, [&](int row) {
      for_each_bit(solver_effects(job_), [&](int k) {
        const auto effect = static_cast<Effect>(k);
        tile_.at(Side::right, effect, row) = tile_.at(Side::left, effect, row);
      });
    });
    for (const Share& share : shares_) readout_.fill_jumps(*share.rod, share.lanes, share.u, tile_);
    reducer.take(tile_);
  }
}

}  // namespace thrustline::THRUSTLINE_ISA
