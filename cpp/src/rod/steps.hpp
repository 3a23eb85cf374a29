// The mesh cut at each lane's own loads, so that within a step everything is smooth.
//
// A cell with loads in it takes as many steps as its busiest lane needs. The other lanes take steps
// of no length, which change nothing. Each step has the three stages of Gauss collocation, which
// is of sixth order and symmetric: a symmetric arch keeps its bifurcation exactly.
#pragma once

#include "rod/imposed.hpp"
#include "rod/quadrature.hpp"

namespace thrustline::THRUSTLINE_ISA {

template <int kCount>
THRUSTLINE_INLINE void evaluate(const Polynomial& p, const Vec* xi, Vec* out) {
  Vec sum[kCount];
  for (Vec& value : sum) value = p.c[p.terms - 1];
  for (int k = p.terms - 2; k >= 0; --k) {
    for (int i = 0; i < kCount; ++i) sum[i] = sum[i] * xi[i] + p.c[k];
  }
  for (int i = 0; i < kCount; ++i) out[i] = sum[i];
}

// Rates are per unit of the step, which runs from 0 to 1.
struct Stages {
  Vec dx[kStages], dy[kStages], flexure[kStages], softness[kStages];
  // What the loads to the left add to H and V, and the free curvature.
  Vec horizontal[kStages], vertical[kStages], curvature[kStages];
};

// The loads at a place: the sums of those passed, and the intensities there.
struct Running {
  Vec sum[2];  // vertical, horizontal
  Vec intensity[2][kMeasures];
  Vec slope[2];
};

struct Step {
  int part = -1;
  Vec x0, x1, xi0, xi1;
  Stages stages;
  // What the stages turn through per unit of M and of M': A flexure, and A diag(flexure) A.
  Vec by_moment[kStages], by_rate[kStages][kStages];
  Vec origin[kMeasures];               // each measure at the start
  Vec passed[kMeasures][kStages + 1];  // and from there to the stages and the end
  Running running;                     // just after the start
  Vec jump[3];                         // at the start: vertical, horizontal, couple
};

// A cell, or one of its equal parts on a finer level.
struct Part {
  const Cell* cell;
  double x0, x1, xi0, xi1;
  int first_step, first_mark;
};

// A step's geometry and loads at its start, its stages and its end. Rates are as in Stages.
struct Profile {
  Vec dx[kPoints], dy[kPoints], flexure[kPoints], softness[kPoints];
  Vec horizontal[kPoints], vertical[kPoints], curvature[kPoints];
};

class Steps {
 public:
  Steps(const Mesh& mesh, int level, bool shortening);

  // Takes vector u of the block. Without `moving`, only its resting loads.
  void cut(const Block& block, int u, bool moving = true);
  void apply(const Factors& factors);
  void profile(const Step& step, Profile& out) const;
  // The sums of the loads as far as a place in a step, given `passed(m)` of each measure to there.
  template <class Passed>
  THRUSTLINE_INLINE void sum_loads(const Running& running, Passed passed, Vec* sum) const {
    for (int direction = 0; direction < 2; ++direction) {
      sum[direction] = running.sum[direction];
      for_each_bit(channels_ >> (kMeasures * direction) & ((1U << kMeasures) - 1), [&](int m) {
        const Vec half_slope = m == 0 ? 0.5 * running.slope[direction] : 0.0;
        sum[direction] += passed(m) * (running.intensity[direction][m] + half_slope * passed(m));
      });
    }
  }
  // The part that holds x, or that starts at it.
  [[nodiscard]] int part_at(double x) const;

  const Mesh& mesh;
  const bool rib_shortening;
  Buffer<Part> parts;  // and one more, which marks the ends of the last
  Buffer<Step> list;
  int count = 0;
  int crown = 0;       // the first step of the right half
  bool bends = false;  // whether there is any free curvature
  Imposed imposed;
  Vec total[2];  // of the vertical and horizontal loads on the rib

 private:
  struct Event {
    Vec x, size, slope;
    int direction;  // vertical, horizontal, couple
    int measure;    // or -1 for a concentrated load
    bool moving;
    int first_part, last_part;
  };
  struct Mark {
    int event;
  };

  void list_events(bool moving);
  void mark_parts();
  void place(int part, Vec x0, Vec x1, Vec xi0, Vec xi1);
  template <int kCount>
  void shape(const Step& step, const Vec* xi, Vec* dx, Vec* dy, Vec* flexure, Vec* softness) const;
  template <int kCount>
  void bend(const Step& step, const Vec* xi, Vec* curvature) const;
  void load_stages(Step& step, Vec* sum) const;

  const Block* block_ = nullptr;
  int vector_ = 0;
  bool with_moving_ = true;
  unsigned channels_ = 0;  // bit 4 direction + measure, for each kind of patch present
  Buffer<Event> events_;
  Buffer<Mark> marks_;
};

}  // namespace thrustline::THRUSTLINE_ISA
