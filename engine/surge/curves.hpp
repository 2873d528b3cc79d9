#pragma once

#include <span>
#include <utility>
#include <vector>

#include "engine/surge/options.hpp"

// Generic curves, for want of a maker's.

namespace caudal::surge {

/// Flow capacity against travel, both as fractions.
std::vector<Point> capacity_curve(ValveStyle style);
/// The event's own curve, or else its style's.
std::vector<Point> capacity_curve(const Event& event);

/// K, fully open. The last two styles are globe valves.
double typical_open_loss(ValveStyle style);

SuterCurves radial_pump();

/// When a stroke first moves, and when it last does.
std::pair<double, double> span_of(std::span<const Point> stroke);

}  // namespace caudal::surge
