// The state anywhere within a solved step, as polynomials in the share of the way through it.
//
// The rates at the step's ends and stages are integrated in turn, from M' to u' and v'. Theta at
// the stages is only of fourth order, so what it is then found to lack is put back to first order.
// The result is of sixth order, as the nodes are.
#pragma once

#include "rod/rod.hpp"

namespace thrustline::THRUSTLINE_ISA {

template <int kDegree>
struct Curve {
  THRUSTLINE_INLINE Vec operator()(Vec share) const {
    Vec sum = c[kDegree];
    for (int j = kDegree - 1; j >= 0; --j) sum = multiply_add(sum, share, c[j]);
    return sum;
  }

  Vec c[kDegree + 1];
};

struct Within {
  // The moment always; the others with `movements`.
  template <bool kLinear>
  void fit(const Rod& rod, int step, bool movements);

  Curve<kPoints> moment;
  Curve<kPoints + 1> theta, u, v;
};

}  // namespace thrustline::THRUSTLINE_ISA
