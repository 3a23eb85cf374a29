#include "deflection/swing.hpp"

#include "deflection/stumpff.hpp"

namespace thrustline::THRUSTLINE_ISA {
namespace {

// Rounding grows as the square of the steps, to about 1e-12 here. Past it, M[j + 1] - M[j] is
// carried in place of M[j - 1] (Reinsch), which takes one more operation and does not drift.
constexpr int kMostPlainStations = 257;

}  // namespace

bool Swing::serves(const ClosedForm& arch, const Edges& edges, std::span<const double> stations) {
  const std::size_t count = stations.size();
  if (edges.ramps || count < 5 || stations[0] != 0 || stations[count - 1] != arch.span)
    return false;
  const double step = arch.span / static_cast<double>(count - 1);
  for (std::size_t j = 1; j < count; ++j) {
    if (__builtin_fabs(stations[j] - static_cast<double>(j) * step) > 1e-15 * arch.span)
      return false;
  }
  return true;
}

Swing::Swing(const Edges& edges, int stations)
    : edges_(edges),
      step_(2.0 / (stations - 1)),
      rows_(stations / 2 + 4),
      terms_{terms_for(1, step_), terms_for(2, step_)},
      long_(stations > kMostPlainStations),
      loads_(std::size_t{2} * rows_, Pack(0.0)),
      nets_(edges.steps ? loads_.size() : 0, Pack(0.0)),
      filed_(loads_.size(), Flag{false}) {}

// Beyond an edge, the moment gains a(e) = -W S_(order+1)(e), where a step's W is negated, since it
// acts outward. The recurrence continues that function once it has a(e) and a(e - step).
template <int kOrder>
THRUSTLINE_INLINE void Swing::file(const EdgePack& edge) {
  if (all(edge.weight == 0.0)) return;
  const Pack whole = whole_part(edge.distance * (1 / step_));
  const Pack behind = multiply_add(whole, -step_, edge.distance);
  const Pack ahead = step_ - behind;
  const Pack row = whole + select(edge.side > 0.0, rows_ + 1.0, 1.0);
  const auto amount = [&](const Pack& e, const Pack& weight) __attribute__((always_inline)) {
    const Pack square = e * e;
    Pack result =
        weight * (kOrder == 0 ? e : square) * stumpff(kOrder + 1, terms_[kOrder], z_ * square);
    round_here(result);
    return result;
  };
  const Pack first = amount(ahead, kOrder == 0 ? -edge.weight : edge.weight);
  const Pack second = amount(behind, -edge.weight);

  Pack* loads = loads_.data();
  Pack* nets = nets_.data();
  if (const double some = row[0][0]; all(row == some)) [[likely]] {
    const int j = static_cast<int>(some);
    loads[j] += first;
    loads[j + 1] += second;
    if (kOrder == 1) nets[j] -= edge.weight;
    filed_[j].set = filed_[j + 1].set = true;
    return;
  }
  int rows[kBlock];
  store_whole(rows, row);
#pragma GCC unroll 8
  for (int i = 0; i < kBlock; ++i) {
    const std::ptrdiff_t j = rows[i];
    lane(loads[j], i) += lane(first, i);
    lane(loads[j + 1], i) += lane(second, i);
    if (kOrder == 1) lane(nets[j], i) -= lane(edge.weight, i);
  }
  // Adding zeros costs less than a branch that cannot be foreseen.
  if (long_) {
    for (const int j : rows) filed_[j].set = filed_[j + 1].set = true;
  } else {
    std::memset(filed_.data(), 1, filed_.size());
  }
}

void Swing::file(const Pack& z) {
  z_ = z;
  const Pack y = z * (step_ * step_);
  s1_ = step_ * stumpff(1, terms_[0], y);
  s2_ = (step_ * step_) * stumpff(2, terms_[1], y);
  factor_ = multiply_add(-2.0 * z, s2_, long_ ? 0.0 : 2.0);
  for (const EdgePack& edge : edges_.list) {
    if (edge.order == 0) file<0>(edge);
    if (edge.order == 1) file<1>(edge);
  }
}

void Swing::start(int end, const Springing& springing) {
  moment_ = springing.moment;
  const Pack rise = s1_ * springing.shear + s2_ * (z_ * moment_ + springing.net);  // since j = -1
  other_ = long_ ? rise : moment_ - rise;
  from_load_ = -2.0 * s2_ * springing.net;
  row_ = end * rows_;
  started_ = false;
}

// Out of line, so that its state stays in registers.
template <bool kLong, bool kSteps>
__attribute__((noinline)) void Swing::glide(int count, Pack* __restrict out) {
  Pack moment = moment_;
  Pack other = other_;
  Pack* __restrict loads = loads_.data() + row_;
  Pack* __restrict nets = kSteps ? nets_.data() + row_ : nullptr;
  Flag* __restrict filed = filed_.data() + row_;
  // Plain steps leave the new moment in `behind`, so that a pair of them moves nothing.
  const auto step = [&](Pack& ahead, Pack& behind, int k) __attribute__((always_inline)) {
    behind = kLong ? from_load_ + behind : from_load_ - behind;
    if (filed[k].set) [[unlikely]] {
      filed[k].set = false;
      behind += loads[k];
      loads[k] = 0.0;
      if (kSteps) {
        from_load_ = multiply_add(s2_, -2.0 * nets[k], from_load_);
        nets[k] = 0.0;
      }
    }
    behind = multiply_add(factor_, ahead, behind);
    if (kLong) ahead += behind;
    out[k] = kLong ? ahead : behind;
  };
  int k = 0;
  for (; k + 1 < count; k += 2) {
    step(moment, other, k);
    kLong ? step(moment, other, k + 1) : step(other, moment, k + 1);
  }
  const bool swapped = k < count && !kLong;
  if (k < count) step(moment, other, k);
  (swapped ? other_ : moment_) = moment;
  (swapped ? moment_ : other_) = other;
  row_ += count;
}

void Swing::march(int count, Pack* out) {
  if (!started_) {
    started_ = true;
    *out++ = moment_;
    --count;
    ++row_;
  }
  if (long_) {
    edges_.steps ? glide<true, true>(count, out) : glide<true, false>(count, out);
  } else {
    edges_.steps ? glide<false, true>(count, out) : glide<false, false>(count, out);
  }
}

}  // namespace thrustline::THRUSTLINE_ISA
