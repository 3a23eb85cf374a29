#pragma once

#include <span>

#include "thrustline/arch.hpp"

namespace thrustline {

// Throws InputError unless the table is empty, or whole and across the span.
void require_piecewise(const char* field, const Piecewise& table, double span);

double value_at(const Piecewise& curve, double x);
double slope_at(const Piecewise& curve, double x);

// The not-a-knot cubic spline: a parabola through three points, and a line through two.
Piecewise spline(std::span<const double> x, std::span<const double> y);

}  // namespace thrustline
