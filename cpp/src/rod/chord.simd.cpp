#include "rod/chord.hpp"

namespace thrustline::THRUSTLINE_ISA {
namespace {

constexpr int kMostPasses = 20;
constexpr double kMostRadius = 0.75;
constexpr double kMostDelta = 0.2;  // for the series of its sine and cosine
constexpr double kMostStrain = 0.05;
// Each of these three keeps an error below about 2e-6.
constexpr double kMostKink = 5e-3;
constexpr double kMostPanelRoughness = 4 * kMostRoughness;
constexpr double kMostPanelTurn = 0.1;

// Finds every value before any later work. The processor cannot overlap long chains of dependent
// operations that are written one after another.
template <int kCount, class Formula>
THRUSTLINE_INLINE void abreast(Vec (&out)[kCount], Formula formula) {
#pragma GCC unroll 7
  for (int k = 0; k < kCount; ++k) {
    Vec value = formula(k);
#ifdef __AVX2__
    asm volatile("" : "+v"(value.raw));
#endif
    out[k] = value;
  }
}

// cos(delta) - 1 and sin(delta) at each point.
struct Turning {
  THRUSTLINE_INLINE void set(const Vec* delta) {
    Vec y[kPoints];
    abreast(y, [&](int k) { return delta[k] * delta[k]; });
    abreast(sine,
            [&](int k) { return delta[k] + delta[k] * y[k] * (-1.0 / 6 + y[k] * (1.0 / 120)); });
    abreast(cosine, [&](int k) { return y[k] * (-0.5 + y[k] * (1.0 / 24 - y[k] * (1.0 / 720))); });
  }

  Vec cosine[kPoints] = {}, sine[kPoints] = {};
};

// The rod's equations at a point, turned from the common state if kTurned.
template <bool kTurned>
struct Local {
  THRUSTLINE_INLINE Local(const Point& p, Vec cosine, Vec sine, Vec horizontal, Vec vertical,
                          Vec free_strain)
      : tx(p.dx), ty(p.dy) {
    if (kTurned) {
      ddx = tx * cosine + ty * sine;
      ddy = ty * cosine - tx * sine;
      tx += ddx;
      ty += ddy;
    }
    strain = free_strain - p.softness * (horizontal * tx + vertical * ty);
    across = vertical * tx - horizontal * ty;
  }

  Vec tx, ty, ddx = 0.0, ddy = 0.0, strain, across;
};

}  // namespace

Chord::Chord(const Mesh& mesh, const Block& block, int level, const Common* common,
             bool rib_shortening, std::span<const double> stations, Depth depth)
    : grid_(mesh, block, level, common, rib_shortening),
      loads_(grid_, block),
      margin_(common != nullptr ? common->margin : 0),
      linear_(common == nullptr),
      depth_(depth),
      turns_(grid_.panels.size()) {
  for (const Panel& panel : grid_.panels) {
    const double turn = panel.point[kPoints - 1].theta - panel.point[0].theta;
    coarse = coarse || __builtin_fabs(turn) > kMostPanelTurn ||
             __builtin_fabs(panel.force) * panel.length * panel.flexure > kMostPanelRoughness;
  }
  for (const double x : stations) {
    if (x == mesh.span || (!traced_.empty() && x < grid_.panels[traced_.back()].x1)) continue;
    traced_.push_back(grid_.panel_at(x));
  }
}

THRUSTLINE_INLINE void Chord::start(const Block& block, int u, Mask lanes) {
  loads_.take(block, u, lanes);
  imposed_ = grid_.steps.imposed;
  imposed_.add(grid_.mesh, block, u, true, 1.0);
  unknowns_[kLeftTurn] = unknowns_[kCrownTurn] = 0.0;
  unknowns_[kThrust] = grid_.thrust;
  unknowns_[kShear] = grid_.shear;
  slide_ = grid_.slide;
}

THRUSTLINE_INLINE Vec Chord::delta(const Panel& panel, const Turns& turns, int point) const {
  const double* column = panel.point[point].column;
  return turns.delta[point] + column[0] * correction_[panel.turning] +
         column[1] * correction_[kThrust] + column[2] * correction_[kShear];
}

// Solves the linear problem from the left springing, with the rest of the equations as they stand.
template <Chord::Pass kPass>
void Chord::march() {
  constexpr bool kLater = kPass == Pass::later;
  State now = left_end(grid_.mesh, imposed_, unknowns_[kLeftTurn]);
  const Panel* crown = grid_.mesh.hinged ? &grid_.panels[grid_.steps.crown] : nullptr;
  const Projection::Forces* loads = loads_.forces.data();
  Turns* turns = turns_.data();
  for (const Panel& panel : grid_.panels) {
    if (&panel == crown) {
      hinge_ = now;
      now.theta = unknowns_[kCrownTurn];
      now.moment = 0.0;
    }
    now.moment += panel.couple;
    turns->start = now;

    Vec old[kPoints] = {};
    Vec rate[kPoints];
    Vec u = panel.u;
    Vec v = panel.v;
    Turning by;
    if (kLater) abreast(old, [&](int k) { return delta(panel, *turns, k); });
    if (kLater) by.set(old);
#pragma GCC unroll 5
    for (int k = 0; k < kPoints; ++k) {
      const Point& p = panel.point[k];
      const Local<kLater> at(p, by.cosine[k], by.sine[k], unknowns_[kThrust] + loads->horizontal[k],
                             unknowns_[kShear] + loads->vertical[k], imposed_.strain);
      rate[k] = kPass == Pass::linear ? at.across : at.across + at.strain * at.across;
      if (kLater) rate[k] -= p.by_delta * old[k];
      u += kLater ? at.ddx + at.strain * at.tx : at.strain * at.tx;
      v -= kLater ? at.ddy + at.strain * at.ty : at.strain * at.ty;
    }

    Vec value[kPoints + 2];
    const Row* row = panel.row;
    abreast(value, [&](int i) {
      return row[i].constant + row[i].by_moment * now.moment + row[i].by_theta * now.theta;
    });
#pragma GCC unroll 5
    for (int k = 0; k < kPoints; ++k)
      abreast(value, [&](int i) { return value[i] + row[i].by_rate[k] * rate[k]; });
    if (grid_.steps.bends) [[unlikely]] {
      abreast(value, [&](int i) {
        return value[i] + row[i].by_curvature * imposed_.curvature +
               row[i].by_gradient * imposed_.gradient;
      });
    }
#pragma GCC unroll 5
    for (int k = 0; k < kPoints; ++k) {
      const Vec more = kLater ? value[k] - old[k] : value[k];
      u -= panel.point[k].by_thrust * more;
      v += panel.point[k].by_shear * more;
      turns->delta[k] = value[k];
    }
    now = {value[kPoints], value[kPoints + 1], turns->start.u + u, turns->start.v + v};
    ++loads;
    ++turns;
  }
  end_ = now;
}

THRUSTLINE_INLINE void Chord::correct() {
  Vec residual[kUnknowns];
  misfit(grid_.mesh, imposed_, end_, hinge_, residual);
  if (grid_.mesh.tie > 0) {
    const Vec pull = Tie(grid_.mesh, imposed_, slide_, linear_).pull;
    const Vec unbalanced = unknowns_[kThrust] + loads_.total[1] + imposed_.end_horizontal - pull;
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
  Change now{0.0, abs(correction_[kThrust]) + abs(correction_[kShear]), imposed_.deformation(),
             thrust + shear + abs(unknowns_[kLeftTurn]) + abs(imposed_.end_couple)};
  for (int i = 0; i < static_cast<int>(turns_.size()); ++i) {
    const Vec middle = delta(grid_.panels[i], turns_[i], kMiddle);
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
      d[k] = k == kMiddle ? turns_[i].middle : delta(panel, turns_[i], k);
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
  const Vec strain = abs(imposed_.strain) + 4 * norms.softness * whole;
  const Vec free = abs(imposed_.strain - grid_.steps.imposed.strain);
  const Vec gamma = axial + turn * (norms.shear + moved) + strain * moved + free * whole;
  const Vec beta = sqrt(square) + __builtin_sqrt(norms.length) *
                                      (free + 3 * norms.softness * moved + strain * turn);
  Vec kappa = 2 * norms.compliance * turn;
  if (grid_.mesh.tie > 0) {
    kappa += abs(1.0 / Tie(grid_.mesh, imposed_, slide_, false).stiffness - grid_.tie_flexibility);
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
  return outcome;
}

template <bool kLinear>
void Chord::fit(int index, const State& from, Mask lanes, Curves& curves) const {
  const Panel& panel = grid_.panels[index];
  const Projection::Forces& loads = loads_.forces[index];
  Vec turn[kPoints];
  Turning by;
  abreast(turn, [&](int k) { return delta(panel, turns_[index], k); });
  if (!kLinear) by.set(turn);
  Collocated rates;
#pragma GCC unroll 5
  for (int k = 0; k < kPoints; ++k) {
    const Point& p = panel.point[k];
    const double unweight = 1 / kGauss5.weight[k];
    const Local<!kLinear> at(p, by.cosine[k], by.sine[k], unknowns_[kThrust] + loads.horizontal[k],
                             unknowns_[kShear] + loads.vertical[k], imposed_.strain);
    rates.moment[k] = (kLinear ? at.across : at.across + at.strain * at.across) * unweight;
    if (depth_ != Depth::all) continue;
    rates.dx[k] = at.tx * unweight;
    rates.dy[k] = at.ty * unweight;
    rates.u[k] = ((kLinear ? turn[k] * at.ty : p.u + at.ddx) + at.strain * at.tx) * unweight;
    rates.v[k] = ((kLinear ? turn[k] * at.tx : p.v - at.ddy) - at.strain * at.ty) * unweight;
  }
  if (depth_ != Depth::moment) {
    Vec moment[kPoints];
    Folded(rates.moment).integrate(from.moment, moment);
    for (int k = 0; k < kPoints; ++k) {
      const Point& p = panel.point[k];
      const double unweight = 1 / kGauss5.weight[k];
      rates.flexure[k] = p.flexure * unweight;
      rates.theta[k] =
          (p.length * imposed_.curvature + p.by_depth * imposed_.gradient - p.flexure * moment[k]) *
          unweight;
    }
  }
  curves.fit(rates, from, depth_, lanes);
}

void Chord::keep(Mask lanes, int u) {
  if (!traces_[u]) {
    traces_[u] = std::make_unique<Trace>(grid_);
    if (!traced_.empty()) traces_[u]->nodes.resize(grid_.panels.size());
  }
  Trace& trace = *traces_[u];
  const auto take = [lanes](Vec& old, Vec value) { old = select(lanes, value, old); };
  Ends& ends = trace.solved.ends;
  trace.imposed = imposed_;
  take(ends.thrust, unknowns_[kThrust]);
  take(ends.shear, unknowns_[kShear]);
  const State left = grid_.panels[0].start.added(turns_[0].start, correction_);
  take(ends.left_moment, left.moment);
  ends.right = select(lanes, grid_.end.added(end_, correction_), ends.right);
  for (int k = 0; k < 2; ++k) ends.total[k] = loads_.total[k];
  if (grid_.mesh.hinged)
    take(trace.solved.hinge_turn, grid_.hinge.added(hinge_, correction_).theta);
  for (const int i : traced_) {
    Trace::Node& node = trace.nodes[i];
    const State state = i == 0 ? left : grid_.panels[i].start.added(turns_[i].start, correction_);
    node.state = select(lanes, state, node.state);
    for (int k = 0; k < 2; ++k) node.sum[k] = loads_.forces[i].before[k];
    node.edged = loads_.forces[i].edged;
    if (!any(lanes & ~node.edged)) continue;
    if (linear_) fit<true>(i, state, lanes, node.smooth);
    if (!linear_) fit<false>(i, state, lanes, node.smooth);
  }
}

void Chord::solve_linear(const Block& block, int u, Mask lanes) {
  start(block, u, lanes);
  march<Pass::linear>();
  correct();
  keep(lanes, u);
}

Outcome Chord::solve(const Block& block, int u, Mask lanes) {
  start(block, u, lanes);
  Outcome outcome{};
  outcome.rough = lanes & (loads_.kink > kMostKink);
  lanes &= ~outcome.rough;
  if (!any(lanes)) return outcome;
  for (Turns& turns : turns_) turns.middle = 0.0;
  march<Pass::first>();
  correct();
  Change before = change();
  before.force +=
      abs(loads_.total[0] - grid_.steps.total[0]) + abs(loads_.total[1] - grid_.steps.total[1]);
  // The slowest error shrinks by about this, even while a quicker one hides it.
  const Vec least_ratio = abs(correction_[kThrust]) * (1 / margin_);
  lanes &= (least_ratio < kMostRadius) & (before.theta <= kMostDelta);

  for (int pass = 1; pass < kMostPasses && any(lanes); ++pass) {
    march<Pass::later>();
    correct();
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
    keep(judged.carried, u);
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
    const Vec along = (unknowns_[kThrust] + loads_.forces[i].horizontal[kMiddle]) * p.cosine +
                      (unknowns_[kShear] + loads_.forces[i].vertical[kMiddle]) * p.sine;
    half[panel.x0 < grid_.mesh.span / 2 ? 0 : 1] += panel.length * max(along, 0.0);
  }
}

}  // namespace thrustline::THRUSTLINE_ISA
