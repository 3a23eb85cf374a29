#include "rod/effects.hpp"

namespace thrustline::THRUSTLINE_ISA {
namespace {

// The share of the way through a step, for each unit of xi.
THRUSTLINE_INLINE Vec pace(const Step& step) {
  return select(step.xi1 > step.xi0, 1.0 / (step.xi1 - step.xi0), 0.0);
}

THRUSTLINE_INLINE Vec share_at(const Step& step, Vec pace, double x, double xi) {
  return select(step.x0 == x, 0.0, (min(xi, step.xi1) - step.xi0) * pace);
}

// The lanes whose effects jump at the start of a step.
THRUSTLINE_INLINE Mask jumps(const Steps& steps, int index) {
  const Step& step = steps.list[index];
  if (steps.mesh.hinged && index == steps.crown) return ~Mask{};
  return (abs(step.jump[0]) + abs(step.jump[1]) + abs(step.jump[2]) > 0.0) & (step.x0 > 0.0);
}

}  // namespace

Readout::Readout(const Mesh& mesh, std::span<const double> stations, bool linear, unsigned effects)
    : mesh_(mesh),
      linear_(linear),
      effects_(effects),
      forces_(wants(Effect::axial) || wants(Effect::shear)) {
  places_.reserve(stations.size());
  const Cell* cell = mesh.cells.data();
  for (const double x : stations) {
    while (cell != &mesh.cells.back() && cell->x1 <= x) ++cell;
    const double xi = x == cell->x0 ? -1 : x == cell->x1 ? 1 : mesh.local(*cell, x);
    Place& place = places_.emplace_back(Place{x, xi, {}, {}, {}});
    if (!forces_) continue;
    for (const int side : {0, 1}) {
      // Only at a crown hinge can the axis have a kink.
      const bool before = side == 0 && mesh.hinged && x == mesh.span / 2;
      const double dx = before ? cell[-1].dx(1) : cell->dx(xi);
      const double dy = before ? cell[-1].dy(1) : cell->dy(xi);
      place.cosine[side] = dx / __builtin_sqrt(dx * dx + dy * dy);
      place.sine[side] = dy / __builtin_sqrt(dx * dx + dy * dy);
    }
    for (int m = 0; m < kMeasures; ++m) place.measure[m] = cell->measure[m](xi);
  }
}

// What the support fixes is given exactly, rather than as solved.
THRUSTLINE_INLINE State Readout::right_end(State state, const Imposed& imposed) const {
  if (mesh_.tie == 0) state.u = imposed.spread;
  state.v = imposed.settlement;
  if (mesh_.right.give == 0) state.theta = imposed.rotation[1];
  if (mesh_.right.hold == 0) state.moment = -imposed.end_couple;
  return state;
}

void Readout::supports(const Ends& ends, const Imposed& imposed, Mask lanes, int u,
                       Pack* kept) const {
  Vec lift = 0.0;  // the tie's upward pull on the left springing
  if (mesh_.tie > 0) {
    const Vec pull = ends.thrust + ends.total[1] + imposed.end_horizontal;
    lift = linear_ ? pull * mesh_.right_level
                   : pull * (mesh_.right_level - imposed.settlement) / (1.0 + ends.right.u);
  }
  const Vec left = ends.shear - lift;
  const double moment = mesh_.force * mesh_.span;
  const Vec values[kKept] = {ends.thrust * mesh_.force, ends.left_moment * moment,
                             right_end(ends.right, imposed).moment * moment,
                             left * mesh_.force + imposed.on_support[0],
                             (ends.total[0] - left) * mesh_.force + imposed.on_support[1]};
  for (int k = 0; k < kKept; ++k) kept[k][u] = select(lanes, values[k], kept[k][u]);
}

void Readout::fit(Within& within, const Rod& rod, int step, bool movements) const {
  if (linear_) within.fit<true>(rod, step, movements);
  if (!linear_) within.fit<false>(rod, step, movements);
}

State Readout::state(const Rod& rod, int station) const {
  const Steps& steps = rod.steps;
  const Place& place = places_[station];
  if (place.x == mesh_.span) return right_end(rod.nodes[steps.count], steps.imposed);
  int index = steps.parts[steps.part_at(place.x)].first_step;
  while (steps.list[index].x1[0] <= place.x) ++index;
  const Step& step = steps.list[index];
  Within within;
  fit(within, rod, index, true);
  const Vec share = share_at(step, pace(step), place.x, place.xi);
  return {within.theta(share), within.moment(share), within.u(share), within.v(share)};
}

THRUSTLINE_INLINE void Readout::put(const Rod& rod, const Place& place, Side side,
                                    const State& state, const Vec* sum,
                                    const Target& target) const {
  const auto write = [&](Effect effect, Vec value) {
    Vec& to = target.tile.at(Side::left, effect, target.row)[target.u];
    if (wants(effect)) to = select(target.lanes, value, to);
  };
  write(Effect::moment, state.moment * (mesh_.force * mesh_.span));
  write(Effect::deflection, state.v * mesh_.span);
  write(Effect::horizontal_displacement, state.u * mesh_.span);
  write(Effect::rotation, state.theta);
  if (!forces_) return;
  Vec tx = place.cosine[static_cast<int>(side)];
  Vec ty = place.sine[static_cast<int>(side)];
  if (!linear_) {
    Vec cosine;
    Vec sine;
    turn<1>(&state.theta, &cosine, &sine);
    const Vec unturned = tx;
    tx += tx * cosine + ty * sine;
    ty += ty * cosine - unturned * sine;
  }
  const Vec h = (rod.thrust + sum[1]) * mesh_.force;
  const Vec v = (rod.shear - sum[0]) * mesh_.force;
  write(Effect::axial, h * tx + v * ty);
  write(Effect::shear, v * tx - h * ty);
}

// The rows from the target's up to `end_row` lie in the step's part.
template <bool kMomentOnly>
void Readout::fill_step(const Rod& rod, int index, int end_row, Target target) const {
  const Step& step = rod.steps.list[index];
  const Place* places = &places_[target.tile.station[0]];
  const Mask lanes = target.lanes & (step.x0 < step.x1);
  const auto holds = [&](double x) { return lanes & (step.x0 <= x) & (step.x1 > x); };
  while (target.row < end_row && !any(holds(places[target.row].x))) ++target.row;
  if (target.row == end_row) return;
  while (!any(holds(places[end_row - 1].x))) --end_row;

  Within fitted;
  fit(fitted, rod, index, !kMomentOnly);
  const Within& within = fitted;
  const Curve<kPoints> moment = within.moment;
  const Vec by_xi = pace(step);
  const double unit = mesh_.force * mesh_.span;
  const Mask jumping = lanes & jumps(rod.steps, index);
  for (int row = target.row; any(jumping) && row < end_row; ++row) {
    if (any(jumping & (step.x0 == places[row].x))) target.tile.jumps |= 1U << row;
  }
  for (; target.row < end_row; ++target.row) {
    const Place& place = places[target.row];
    target.lanes = holds(place.x);
    const Vec share = share_at(step, by_xi, place.x, place.xi);
    if (kMomentOnly) {
      Vec& to = target.tile.at(Side::left, Effect::moment, target.row)[target.u];
      to = select(target.lanes, moment(share) * unit, to);
    } else {
      Vec sum[2] = {};
      if (forces_) {
        const auto passed = [&](int m) { return place.measure[m] - step.origin[m]; };
        rod.steps.sum_loads(step.running, passed, sum);
      }
      const State state{within.theta(share), moment(share), within.u(share), within.v(share)};
      put(rod, place, Side::right, state, sum, target);
    }
  }
}

void Readout::fill(const Rod& rod, Mask lanes, int u, Tile& tile) const {
  const Steps& steps = rod.steps;
  const Place* places = &places_[tile.station[0]];
  for (int row = 0, end = 0; row < tile.rows; row = end) {
    const Target target{tile, row, u, lanes};
    if (places[row].x == mesh_.span) {
      const State state = right_end(rod.nodes[steps.count], steps.imposed);
      put(rod, places[row], Side::right, state, steps.total, target);
      return;
    }
    const Part* part = &steps.parts[steps.part_at(places[row].x)];
    while (end < tile.rows && places[end].x < part->x1) ++end;
    for (int i = part->first_step; i < part[1].first_step; ++i) {
      if (effects_ == bit(Effect::moment)) {
        fill_step<true>(rod, i, end, target);
      } else {
        fill_step<false>(rod, i, end, target);
      }
    }
  }
}

void Readout::fill_jumps(const Rod& rod, Mask lanes, int u, Tile& tile) const {
  const Steps& steps = rod.steps;
  for_each_bit(tile.jumps, [&](int row) {
    const Place& place = places_[tile.station[row]];
    const Part* part = &steps.parts[steps.part_at(place.x)];
    for (int i = part->first_step; i < part[1].first_step; ++i) {
      const Step& step = steps.list[i];
      const Mask here = lanes & (step.x0 == place.x) & (step.x1 > place.x) & jumps(steps, i);
      if (!any(here)) continue;
      State state = rod.nodes[i];
      state.moment -= step.jump[2];
      if (mesh_.hinged && i == steps.crown) state.theta = rod.at_hinge.theta;
      const Vec sum[2] = {step.running.sum[0] - step.jump[0], step.running.sum[1] - step.jump[1]};
      put(rod, place, Side::left, state, sum, {tile, row, u, here});
    }
  });
}

}  // namespace thrustline::THRUSTLINE_ISA
