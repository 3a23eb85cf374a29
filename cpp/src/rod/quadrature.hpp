// Gauss's rules on the interval from 0 to 1, and integration from the start to a point within it.
#pragma once

#include "batch/simd.hpp"

namespace thrustline::THRUSTLINE_ISA {

constexpr int kStages = 3;
constexpr double kRoot15 = 3.872983346207416885;
constexpr double kStageAt[kStages] = {0.5 - kRoot15 / 10, 0.5, 0.5 + kRoot15 / 10};
constexpr double kWeight[kStages] = {5.0 / 18, 4.0 / 9, 5.0 / 18};
constexpr double kButcher[kStages][kStages] = {
    {5.0 / 36, 2.0 / 9 - kRoot15 / 15, 5.0 / 36 - kRoot15 / 30},
    {5.0 / 36 + kRoot15 / 24, 2.0 / 9, 5.0 / 36 - kRoot15 / 24},
    {5.0 / 36 + kRoot15 / 30, 2.0 / 9 + kRoot15 / 15, 5.0 / 36}};

// The integral over a step, and from its start to stage i.
THRUSTLINE_INLINE Vec over_step(const Vec* f) {
  return kWeight[0] * (f[0] + f[2]) + kWeight[1] * f[1];
}
THRUSTLINE_INLINE Vec to_stage(int i, const Vec* f) {
  return kButcher[i][0] * f[0] + kButcher[i][1] * f[1] + kButcher[i][2] * f[2];
}
// The stages of a collocation already hold its integrals, so its end follows from them.
THRUSTLINE_INLINE Vec at_end(Vec start, const Vec* stages) {
  return start + ((5.0 / 3) * ((stages[0] - start) + (stages[2] - start)) -
                  (4.0 / 3) * (stages[1] - start));
}

constexpr int kPoints = 5;

// Integrates the quartic through values at five points. The last index is that of the value.
struct FivePoints {
  constexpr FivePoints(double a, double b) : at{a, b, 0.5, 1 - b, 1 - a} {
    for (int k = 0; k < kPoints; ++k) {
      double basis[kPoints] = {1};
      for (int other = 0; other < kPoints; ++other) {
        for (int j = kPoints - 1; other != k && j >= 0; --j) {
          basis[j] = ((j > 0 ? basis[j - 1] : 0) - at[other] * basis[j]) / (at[k] - at[other]);
        }
      }
      for (int j = kPoints - 1; j >= 0; --j) {
        power[j][k] = basis[j] / (j + 1);
        weight[k] += power[j][k];
        for (int i = 0; i < kPoints; ++i) up_to[i][k] = (up_to[i][k] + power[j][k]) * at[i];
      }
    }
  }

  double at[kPoints];
  double weight[kPoints] = {};
  double up_to[kPoints][kPoints] = {};  // the integral as far as each point
  double power[kPoints][kPoints] = {};  // the integral's coefficients of t, t^2, ...
};

constexpr FivePoints kGauss5(0.046910077030668003601, 0.23076534494715845448);
constexpr FivePoints kStagesAndEnds(0, kStageAt[0]);

}  // namespace thrustline::THRUSTLINE_ISA
