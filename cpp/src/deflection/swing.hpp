// The moment at equal steps from one springing to the other, marched inward from each.
//
//     M[j + 1] = 2 S0 M[j] - M[j - 1] - 2 S2 Q + L[j + 1]
//
// is exact, and takes two operations a station. An edge adds to L at the two stations after it;
// these are filed beforehand, so the cost hardly depends on the order of the positions.
#pragma once

#include "deflection/edges.hpp"

namespace thrustline::THRUSTLINE_ISA {

class Swing : public Pooled {
 public:
  // Whether these are equal steps over the whole span, under loads that do not vary linearly.
  static bool serves(const ClosedForm& arch, const Edges& edges, std::span<const double> stations);

  Swing(const Edges& edges, int stations);

  // A block begins. Each end is then started and marched as far as the crown.
  void file(const Pack& z);
  void start(int end, const Springing& springing);
  // The moments at the next stations, from the springing on.
  void march(int count, Pack* out);

 private:
  struct Flag {
    bool set;
  };

  template <int kOrder>
  void file(const EdgePack& edge);
  template <bool kLong, bool kSteps>
  void glide(int count, Pack* __restrict out);

  const Edges& edges_;
  double step_;  // in half spans
  int rows_;     // of the tables for each end: its stations, and some to spare
  int terms_[2];
  bool long_;
  Buffer<Pack> loads_;  // L
  Buffer<Pack> nets_;   // what Q gains, once L is in
  Buffer<Flag> filed_;  // the rows that may not be zero
  Pack z_, s1_, s2_, factor_;
  Pack moment_, other_, from_load_;
  int row_ = 0;
  bool started_ = false;
};

}  // namespace thrustline::THRUSTLINE_ISA
