#include "rod/rod.hpp"

namespace thrustline::THRUSTLINE_ISA {

void Rod::cut(const Block& block, int u, bool moving) {
  steps.cut(block, u, moving);
  const auto count = static_cast<std::size_t>(steps.count);
  if (nodes.size() <= count) {
    about.resize(count);
    nodes.resize(count + 1);
  }
}

void Rod::integrate(const Vec* unknowns) {
  thrust = unknowns[kThrust];
  shear = unknowns[kShear];
  State now = left_end(steps.mesh, steps.imposed, unknowns[kLeftTurn]);
  for (int i = 0; i < steps.count; ++i) {
    if (steps.mesh.hinged && i == steps.crown) {
      at_hinge = now;
      now.theta = unknowns[kCrownTurn];
      now.moment = 0.0;
    }
    now.moment += steps.list[i].jump[2];
    nodes[i] = now;
    now = advance<true>(steps.list[i].stages, nullptr, now);
  }
  nodes[steps.count] = now;
}

// The stages' equations are linearised about a guess, and solved by three sweeps. The guess is the
// turn from the starting moment alone.
void Rod::settle(int i) {
  const Step& step = steps.list[i];
  const Stages& s = step.stages;
  Vec guess[kStages];
  for (int g = 0; g < kStages; ++g) {
    guess[g] = nodes[i].theta - step.by_moment[g] * nodes[i].moment;
    if (steps.bends) guess[g] += to_stage(g, s.curvature);
  }
  const Turned<false> turned(s, guess);
  Vec rate[kStages];
  Vec by_theta[kStages];
  for (int g = 0; g < kStages; ++g) {
    const Vec h = thrust + s.horizontal[g];
    const Vec v = shear + s.vertical[g];
    const Vec tx = s.dx[g] + turned.dx[g];
    const Vec ty = s.dy[g] + turned.dy[g];
    const Vec along = h * tx + v * ty;
    const Vec stretch = 1.0 + steps.imposed.strain - s.softness[g] * along;
    rate[g] = stretch * (v * tx - h * ty);
    by_theta[g] = stretch * along;
  }
  Vec less[kStages] = {};
  for (int sweep = 0; sweep < 3; ++sweep) {
    Vec now[kStages];
    for (int g = 0; g < kStages; ++g) now[g] = rate[g] - by_theta[g] * less[g];
    for (int g = 0; g < kStages; ++g) {
      const Vec* b = step.by_rate[g];
      less[g] = b[0] * now[0] + b[1] * now[1] + b[2] * now[2];
    }
  }
  for (int g = 0; g < kStages; ++g) about[i].theta[g] = guess[g] - less[g];
}

Ends Rod::ends() const {
  return {thrust, shear, nodes[0].moment, nodes[steps.count], {steps.total[0], steps.total[1]}};
}

}  // namespace thrustline::THRUSTLINE_ISA
