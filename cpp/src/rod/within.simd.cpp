#include "rod/within.hpp"

namespace thrustline::THRUSTLINE_ISA {
namespace {

constexpr int kLast = kPoints - 1;

THRUSTLINE_INLINE void integrate(Vec start, const Vec* rate, Vec* value) {
  value[0] = start;
  for (int i = 1; i < kLast; ++i) {
    value[i] = start;
    for (int k = 0; k < kPoints; ++k) value[i] += kStagesAndEnds.up_to[i][k] * rate[k];
  }
  value[kLast] = start + over_step(rate + 1);
}

THRUSTLINE_INLINE void fit_curve(Vec start, const Vec* rate, Vec* c) {
  c[0] = start;
  c[1] = rate[0];
  for (int j = 1; j < kPoints; ++j) {
    const double* by = kStagesAndEnds.power[j];
    c[j + 1] = by[0] * rate[0];
    for (int k = 1; k < kPoints; ++k) c[j + 1] += by[k] * rate[k];
  }
}

// Theta' is mostly M times the flexure, and a displacement's rate theta times part of the tangent.
// Five points cannot see the quintic term of such a product, so it is added from the factors'.
THRUSTLINE_INLINE void add_quintic(const Vec* curve, const Vec* factor, double sign, Vec* c) {
  // The integral of the monic quintic that vanishes at the five points.
  constexpr double kUnseen[] = {0, 0, 1.0 / 40, -13.0 / 60, 21.0 / 40, -0.5, 1.0 / 6};
  const Vec middle = factor[kLast / 2];
  const Vec quartic = curve[4] + 2.5 * curve[5];  // about the middle of the step
  const Vec cubic = curve[3] + curve[4] + quartic;
  const Vec size = sign * (curve[5] * middle + quartic * (factor[kLast] - factor[0]) +
                           2.0 * cubic * (factor[0] + factor[kLast] - 2.0 * middle));
  for (int j = 2; j <= kPoints; ++j) c[j] += kUnseen[j] * size;
  c[kPoints + 1] = kUnseen[kPoints + 1] * size;
}

}  // namespace

template <bool kLinear>
void Within::fit(const Rod& rod, int step, bool movements) {
  const State& from = rod.nodes[step];
  Profile p;
  rod.steps.profile(rod.steps.list[step], p);
  Vec guess[kPoints] = {};
  Vec ddx[kPoints] = {};
  Vec ddy[kPoints] = {};
  if (!kLinear) {
    const Vec* stages = rod.about[step].theta;
    guess[0] = from.theta;
    for (int g = 0; g < kStages; ++g) guess[g + 1] = stages[g];
    guess[kLast] = at_end(from.theta, stages);
    Vec cosine[kPoints];
    Vec sine[kPoints];
    turn<kPoints>(guess, cosine, sine);
    for (int k = 0; k < kPoints; ++k) {
      ddx[k] = p.dx[k] * cosine[k] + p.dy[k] * sine[k];
      ddy[k] = p.dy[k] * cosine[k] - p.dx[k] * sine[k];
      p.dx[k] += ddx[k];
      p.dy[k] += ddy[k];
    }
  }
  Vec along[kPoints];
  Vec strain[kPoints];
  Vec rate[kPoints];
  for (int k = 0; k < kPoints; ++k) {
    const Vec horizontal = rod.thrust + p.horizontal[k];
    const Vec vertical = rod.shear + p.vertical[k];
    along[k] = horizontal * p.dx[k] + vertical * p.dy[k];
    strain[k] = rod.steps.imposed.strain - p.softness[k] * along[k];
    rate[k] = vertical * p.dx[k] - horizontal * p.dy[k];
    if (!kLinear) rate[k] += strain[k] * rate[k];
  }
  Vec bend[kPoints];
  Vec lack[kPoints];
  integrate(from.moment, rate, bend);
  for (int k = 0; k < kPoints; ++k) bend[k] = p.curvature[k] - p.flexure[k] * bend[k];
  integrate(from.theta, bend, lack);
  for (int k = 0; !kLinear && k < kPoints; ++k) {
    lack[k] -= guess[k];
    rate[k] += along[k] * lack[k];
  }
  fit_curve(from.moment, rate, moment.c);
  if (!movements) return;
  fit_curve(from.theta, bend, theta.c);
  for (int k = 0; k < kPoints; ++k) rate[k] = ddx[k] + strain[k] * p.dx[k] + lack[k] * p.dy[k];
  fit_curve(from.u, rate, u.c);
  add_quintic(theta.c, p.dy, 1, u.c);
  for (int k = 0; k < kPoints; ++k) rate[k] = lack[k] * p.dx[k] - ddy[k] - strain[k] * p.dy[k];
  fit_curve(from.v, rate, v.c);
  add_quintic(theta.c, p.dx, 1, v.c);
  add_quintic(moment.c, p.flexure, -1, theta.c);
}

template void Within::fit<true>(const Rod&, int, bool);
template void Within::fit<false>(const Rod&, int, bool);

}  // namespace thrustline::THRUSTLINE_ISA
