#include "model/spline.hpp"

#include <Eigen/Core>
#include <algorithm>

namespace thrustline {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;

// The slopes at the knots. The end rows are reduced so that the system stays tridiagonal.
ArrayXd knot_slopes(const ArrayXd& w, const ArrayXd& chord) {
  const Index n = w.size();
  const auto end_row = [&](Index a, Index b) {
    return ((3 * w[a] + 2 * w[b]) * w[b] * chord[a] + w[a] * w[a] * chord[b]) / (w[a] + w[b]);
  };
  ArrayXd below(n + 1);
  ArrayXd middle(n + 1);
  ArrayXd above(n + 1);
  ArrayXd slope(n + 1);
  below << 0, w.tail(n - 1), w[n - 1] + w[n - 2];
  middle << w[1], 2 * (w.head(n - 1) + w.tail(n - 1)), w[n - 2];
  above << w[0] + w[1], w.head(n - 1), 0;
  slope << end_row(0, 1),
      3 * (w.tail(n - 1) * chord.head(n - 1) + w.head(n - 1) * chord.tail(n - 1)),
      end_row(n - 1, n - 2);
  for (Index i = 1; i <= n; ++i) {
    const double ratio = below[i] / middle[i - 1];
    middle[i] -= ratio * above[i - 1];
    slope[i] -= ratio * slope[i - 1];
  }
  slope[n] /= middle[n];
  for (Index i = n - 1; i >= 0; --i) slope[i] = (slope[i] - above[i] * slope[i + 1]) / middle[i];
  return slope;
}

struct Place {
  const double* coefficients;
  double share;
  double width;
};

Place place(const Piecewise& curve, double x) {
  const auto after = std::upper_bound(curve.breaks.begin() + 1, curve.breaks.end() - 1, x);
  const double width = after[0] - after[-1];
  return {curve.coefficients.data() + (after - curve.breaks.begin() - 1) * curve.terms,
          (x - after[-1]) / width, width};
}

}  // namespace

double value_at(const Piecewise& curve, double x) {
  const Place at = place(curve, x);
  double sum = 0;
  for (int k = curve.terms - 1; k >= 0; --k) sum = sum * at.share + at.coefficients[k];
  return sum;
}

double slope_at(const Piecewise& curve, double x) {
  const Place at = place(curve, x);
  double sum = 0;
  for (int k = curve.terms - 1; k >= 1; --k) sum = sum * at.share + k * at.coefficients[k];
  return sum / at.width;
}

Piecewise spline(std::span<const double> x, std::span<const double> y) {
  const Index n = std::ssize(x) - 1;
  const Eigen::Map<const ArrayXd> xs(x.data(), n + 1);
  const Eigen::Map<const ArrayXd> ys(y.data(), n + 1);
  const ArrayXd width = xs.tail(n) - xs.head(n);
  const ArrayXd rise = ys.tail(n) - ys.head(n);
  const ArrayXd chord = rise / width;
  const double bend = (chord[n - 1] - chord[0]) / (xs[n] - xs[0]);
  const ArrayXd slope =
      n > 2 ? knot_slopes(width, chord) : ArrayXd(chord[0] + bend * (2 * xs - xs[0] - xs[1]));

  Piecewise curve{{x.begin(), x.end()}, {}, 4};
  for (Index i = 0; i < n; ++i) {
    const double start = slope[i] * width[i];
    const double end = slope[i + 1] * width[i];
    for (const double c :
         {ys[i], start, 3 * rise[i] - 2 * start - end, start + end - 2 * rise[i]}) {
      curve.coefficients.push_back(c);
    }
  }
  return curve;
}

}  // namespace thrustline
