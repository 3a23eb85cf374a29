#include "rod/chord.hpp"

namespace thrustline::THRUSTLINE_ISA {
namespace {

constexpr int kMiddle = kPoints / 2;
constexpr int kMostPasses = 20;
constexpr double kMostRadius = 0.75;
constexpr double kMostDelta = 0.2;  // for the series of its sine and cosine
constexpr double kMostStrain = 0.05;
// Each of these three keeps an error below about 2e-6.
constexpr double kMostKink = 5e-3;
constexpr double kMostPanelRoughness = 4 * kMostRoughness;
constexpr double kMostPanelTurn = 0.1;

}  // namespace

Chord::Chord(const Mesh& mesh, const Block& block, int grid_level, const Common* common,
             bool rib_shortening, std::span<const double> stations)
    : level(grid_level),
      ends{},
      grid_(mesh, block, level, common, rib_shortening),
      loads_(grid_, block),
      margin_(common != nullptr ? common->margin : 0),
      turns_(grid_.panels.size()),
      marched_(grid_.panels.size()),
      nodes_(stations.empty() ? 0 : grid_.panels.size()) {
  for (const Panel& panel : grid_.panels) {
    const double turn = panel.point[kPoints - 1].theta - panel.point[0].theta;
    coarse = coarse || __builtin_fabs(turn) > kMostPanelTurn ||
             __builtin_fabs(panel.force) * panel.length * panel.flexure > kMostPanelRoughness;
  }
  if (!stations.empty()) wanted_.resize(mesh.cells.size() << level);
  for (const double x : stations) {
    if (x < mesh.span) wanted_[grid_.panels[grid_.panel_at(x)].part] = 1;
  }
}

THRUSTLINE_INLINE void Chord::start(const Block& block, int u, Mask lanes) {
  loads_.take(block, u, lanes);
  imposed = grid_.imposed;
  imposed.add(grid_.mesh, block, u, true, 1.0);
  unknowns_[kLeftTurn] = unknowns_[kCrownTurn] = 0.0;
  unknowns_[kThrust] = grid_.thrust;
  unknowns_[kShear] = grid_.shear;
  slide_ = grid_.slide;
}

THRUSTLINE_INLINE Vec Chord::delta(int panel, int point) const {
  const double* column = grid_.panels[panel].point[point].column;
  const Vec turn = correction_[panel < grid_.crown || grid_.crown < 0 ? kLeftTurn : kCrownTurn];
  return turns_[panel].delta[point] + column[0] * turn + column[1] * correction_[kThrust] +
         column[2] * correction_[kShear];
}

// Solves the linear problem from the left springing, with the rest of the equations as they stand.
template <Chord::Pass kPass>
void Chord::march() {
  State now = left_end(grid_.mesh, imposed, unknowns_[kLeftTurn]);
  const int count = static_cast<int>(grid_.panels.size());
  for (int i = 0; i < count; ++i) {
    const Panel& panel = grid_.panels[i];
    const Projection::Forces& loads = loads_.forces[i];
    if (i == grid_.crown) {
      hinge_ = now;
      now.theta = unknowns_[kCrownTurn];
      now.moment = 0.0;
    }
    now.moment += panel.couple;
    marched_[i] = now;

    Vec old[kPoints];
    Vec rate[kPoints];
    Vec u = panel.u;
    Vec v = panel.v;
#pragma GCC unroll 5
    for (int k = 0; k < kPoints; ++k) {
      const Point& p = panel.point[k];
      Vec tx = p.dx;
      Vec ty = p.dy;
      if (kPass == Pass::later) {
        const Vec d = old[k] = delta(i, k);
        const Vec y = d * d;
        const Vec cosine = y * (-0.5 + y * (1.0 / 24 - y * (1.0 / 720)));
        const Vec sine = d + d * y * (-1.0 / 6 + y * (1.0 / 120));
        const Vec ddx = tx * cosine + ty * sine;
        const Vec ddy = ty * cosine - tx * sine;
        tx += ddx;
        ty += ddy;
        u += ddx;
        v -= ddy;
      }
      const Vec horizontal = unknowns_[kThrust] + loads.horizontal[k];
      const Vec vertical = unknowns_[kShear] + loads.vertical[k];
      const Vec strain = imposed.strain - p.softness * (horizontal * tx + vertical * ty);
      rate[k] = vertical * tx - horizontal * ty;
      if (kPass != Pass::linear) rate[k] += strain * rate[k];
      if (kPass == Pass::later) rate[k] -= p.by_delta * old[k];
      u += strain * tx;
      v -= strain * ty;
    }

    const auto apply = [&](const Row& row) {
      Vec sum = row.constant;
      if (grid_.bends) {
        sum += row.by_curvature * imposed.curvature + row.by_gradient * imposed.gradient;
      }
      for (int k = 0; k < kPoints; ++k) sum += row.by_rate[k] * rate[k];
      return sum + row.by_moment * now.moment + row.by_theta * now.theta;
    };
    Vec du = 0.0;
    Vec dv = 0.0;
#pragma GCC unroll 5
    for (int k = 0; k < kPoints; ++k) {
      const Vec d = turns_[i].delta[k] = apply(panel.row[k]);
      const Vec more = kPass == Pass::later ? d - old[k] : d;
      du -= panel.point[k].by_thrust * more;
      dv += panel.point[k].by_shear * more;
    }
    now = {apply(panel.row[kPoints]), apply(panel.row[kPoints + 1]), now.u + (u + du),
           now.v + (v + dv)};
  }
  end_ = now;
}

THRUSTLINE_INLINE void Chord::correct(bool linear) {
  Vec residual[kUnknowns];
  misfit(grid_.mesh, imposed, end_, hinge_, residual);
  if (grid_.mesh.tie > 0) {
    const Vec pull = Tie(grid_.mesh, imposed, slide_, linear).pull;
    const Vec unbalanced = unknowns_[kThrust] + loads_.total[1] + imposed.end_horizontal - pull;
    residual[2] -= slide_ + unbalanced * grid_.tie_flexibility;
  }
  for (int k = 0; k < kUnknowns; ++k) {
    const double* by = grid_.inverse[k];
    correction_[k] =
        (by[0] * residual[0] + by[1] * residual[1]) + (by[2] * residual[2] + by[3] * residual[3]);
    unknowns_[k] += correction_[k];
  }
  if (grid_.mesh.tie > 0) slide_ = grid_.end.added(end_, correction_).u;
}

THRUSTLINE_INLINE Change Chord::change() {
  const Vec thrust = abs(unknowns_[kThrust]);
  const Vec shear = max(abs(unknowns_[kShear]), abs(unknowns_[kShear] - loads_.total[0]));
  Change now{0.0, abs(correction_[kThrust]) + abs(correction_[kShear]), imposed.deformation(),
             thrust + shear + abs(unknowns_[kLeftTurn]) + abs(imposed.end_couple)};
  for (int i = 0; i < static_cast<int>(turns_.size()); ++i) {
    const Vec middle = delta(i, kMiddle);
    now.theta = max(abs(middle - turns_[i].middle), now.theta);
    now.theta_size = max(abs(middle + grid_.panels[i].point[kMiddle].theta), now.theta_size);
    turns_[i].middle = middle;
  }
  return now;
}

Outcome Chord::judge(Mask lanes) {
  Vec turn = 0.0;    // the greatest delta
  Vec square = 0.0;  // its integral
  Vec axial = 0.0;   // the greatest changes in the axial force and in the whole force
  Vec force = 0.0;
  Vec roughness = 0.0;
  Vec across = 0.0;  // the greatest turn within a panel
  for (int i = 0; i < static_cast<int>(turns_.size()); ++i) {
    const Panel& panel = grid_.panels[i];
    Vec d[kPoints];
#pragma GCC unroll 3
    for (int k = 0; k < kPoints; k += kMiddle) {
      const Point& p = panel.point[k];
      d[k] = k == kMiddle ? turns_[i].middle : delta(i, k);
      const Vec h =
          unknowns_[kThrust] + loads_.forces[i].horizontal[k] - (grid_.thrust + p.horizontal);
      const Vec v = unknowns_[kShear] + loads_.forces[i].vertical[k] - (grid_.shear + p.vertical);
      const Vec more = h * p.cosine + v * p.sine;
      axial = max(abs(more), axial);
      if (k != kMiddle) continue;
      force = max(abs(h) + abs(v), force);
      roughness = max(abs(panel.force + more) * (panel.length * panel.flexure), roughness);
    }
    const Vec first = d[0];
    const Vec last = d[kPoints - 1];
    turn = max(max(max(abs(first), abs(last)), abs(d[kMiddle])), turn);
    square += panel.length * (0.2 * (first * first + last * last) + 0.6 * d[kMiddle] * d[kMiddle]);
    across =
        max(abs(last - first + (panel.point[kPoints - 1].theta - panel.point[0].theta)), across);
  }

  // Bounds on the changes of the terms in tangent.simd.cpp.
  const Norms& norms = grid_.norms;
  const Vec whole = norms.force + force;
  const Vec moved = force + whole * turn;
  const Vec strain = abs(imposed.strain) + 4 * norms.softness * whole;
  const Vec free = abs(imposed.strain - grid_.imposed.strain);
  const Vec gamma = axial + turn * (norms.shear + moved) + strain * moved + free * whole;
  const Vec beta = sqrt(square) + __builtin_sqrt(norms.length) *
                                      (free + 3 * norms.softness * moved + strain * turn);
  Vec kappa = 2 * norms.compliance * turn;
  if (grid_.mesh.tie > 0) {
    kappa += abs(1.0 / Tie(grid_.mesh, imposed, slide_, false).stiffness - grid_.tie_flexibility);
  }
  const double a = 1 / margin_;
  const double c = norms.turn_by_gap;
  const double d = norms.force_by_gap;
  const Vec first = kMostRadius - (a * gamma + c * beta);
  const Vec second = kMostRadius - (c * beta + d * kappa);
  lanes &= (first > 0.0) & (first * second > (a * beta + c * kappa) * (c * gamma + d * beta)) &
           (turn <= kMostDelta) & (strain <= 4 * kMostStrain);

  Outcome outcome{};
  outcome.rough = lanes & ((roughness > kMostPanelRoughness) | (across > kMostPanelTurn));
  outcome.carried = lanes & ~outcome.rough;
  wavy |= outcome.carried & (roughness > kMostRoughness);
  return outcome;
}

void Chord::keep(Mask lanes) {
  const auto take = [lanes](Vec& old, Vec value) { old = select(lanes, value, old); };
  take(ends.thrust, unknowns_[kThrust]);
  take(ends.shear, unknowns_[kShear]);
  const State left = grid_.panels[0].start.added(marched_[0], correction_);
  take(ends.left_moment, left.moment);
  ends.right = select(lanes, grid_.end.added(end_, correction_), ends.right);
  ends.total[0] = loads_.total[0];
  ends.total[1] = loads_.total[1];
  if (nodes_.empty()) return;
  nodes_[0] = select(lanes, left, nodes_[0]);
  for (std::size_t i = 1; i < nodes_.size(); ++i) {
    nodes_[i] = select(lanes, grid_.panels[i].start.added(marched_[i], correction_), nodes_[i]);
  }
  at_hinge_ = select(lanes, grid_.hinge.added(hinge_, correction_), at_hinge_);
}

void Chord::solve_linear(const Block& block, int u, Mask lanes) {
  start(block, u, lanes);
  march<Pass::linear>();
  correct(true);
  keep(~Mask{});
}

Outcome Chord::solve(const Block& block, int u, Mask lanes) {
  start(block, u, lanes);
  Outcome outcome{};
  outcome.rough = lanes & (loads_.kink > kMostKink);
  lanes &= ~outcome.rough;
  if (!any(lanes)) return outcome;
  wavy = {};
  for (Turns& turns : turns_) turns.middle = 0.0;
  march<Pass::first>();
  correct(false);
  Change before = change();
  before.force += abs(loads_.total[0] - grid_.total[0]) + abs(loads_.total[1] - grid_.total[1]);
  // The slowest error shrinks by about this, even while a quicker one hides it.
  const Vec least_ratio = abs(correction_[kThrust]) * (1 / margin_);
  lanes &= (least_ratio < kMostRadius) & (before.theta <= kMostDelta);

  for (int pass = 1; pass < kMostPasses && any(lanes); ++pass) {
    march<Pass::later>();
    correct(false);
    const Change now = change();
    const Vec by_theta = 1.0 / (now.theta_size + 1e-6 * now.force_size + 1e-300);
    const Vec by_force = 1.0 / (now.force_size + now.theta_size + 1e-300);
    const Vec size = max(now.theta * by_theta, now.force * by_force);
    const Vec earlier = max(before.theta * by_theta, before.force * by_force);
    lanes &= size <= (pass == 1 ? 0.3 : 0.6) * earlier + kTolerance;
    // Convergence is linear, so the corrections still to come sum to size ratio / (1 - ratio).
    const Vec next = max(size, least_ratio * earlier);
    const Mask done =
        lanes & ((size * next <= kTolerance * (earlier - next)) | (size <= 0.1 * kTolerance));
    before = now;
    if (!any(done)) continue;
    const Outcome judged = judge(done);
    keep(judged.carried);
    outcome.carried |= judged.carried;
    outcome.rough |= judged.rough;
    lanes &= ~done;
  }
  return outcome;
}

void Chord::compression(Vec* half) const {
  for (std::size_t i = 0; i < turns_.size(); ++i) {
    const Panel& panel = grid_.panels[i];
    const Point& p = panel.point[kMiddle];
    const Vec along = (ends.thrust + loads_.forces[i].horizontal[kMiddle]) * p.cosine +
                      (ends.shear + loads_.forces[i].vertical[kMiddle]) * p.sine;
    half[panel.x0 < grid_.mesh.span / 2 ? 0 : 1] += panel.length * max(along, 0.0);
  }
}

// A step starts from the state at a panel's start, or else from the end of the step before.
void Chord::unfold(Rod& rod, int rod_level) const {
  const Steps& steps = rod.steps;
  const bool linear = margin_ == 0;
  rod.thrust = ends.thrust;
  rod.shear = ends.shear;
  rod.at_hinge = at_hinge_;
  rod.nodes[steps.count] = ends.right;
  std::size_t first = 0;
  for (int i = 0; i < steps.count; ++i) {
    const Step& step = steps.list[i];
    const int part = step.part >> (rod_level - level);
    if (wanted_[part] == 0) continue;
    while (grid_.panels[first].part < part) ++first;
    State state = nodes_[first];
    if (i > steps.parts[part << (rod_level - level)].first_step) {
      const Stages& before = steps.list[i - 1].stages;
      state = linear ? rod.advance<true>(before, nullptr, rod.nodes[i - 1])
                     : rod.advance<false>(before, rod.about[i - 1].theta, rod.nodes[i - 1]);
    }
    for (std::size_t k = first + 1; k < nodes_.size() && grid_.panels[k].part == part; ++k) {
      state = select(step.x0 == grid_.panels[k].x0, nodes_[k], state);
    }
    rod.nodes[i] = state;
    if (!linear) rod.settle(i);
  }
}

}  // namespace thrustline::THRUSTLINE_ISA
