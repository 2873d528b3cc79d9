#pragma once

#include <optional>

#include "engine/hydraulics/hydraulic_model.hpp"
#include "engine/studies/design.hpp"

namespace caudal::pump {

/// Identical units that one link of a model stands for.
struct Copies {
    int parallel = 1;
    int series = 1;
};

/// One unit's working at one instant.
struct WorkingPoint {
    Index link = 0;
    bool delivers = false;  ///< If not, it is off or cannot lift, and the rest means nothing.
    double flow = 0.0;
    double head = 0.0;
    double efficiency = 0.0;
    double power = 0.0;  ///< W, at the shaft.
    /// The flow over that of best efficiency, from the efficiency curve or else the rated flow.
    std::optional<double> share_of_best;
    std::optional<double> share_of_curve;  ///< The flow over that at the end of the curve.
    bool is_on_hump = false;
    double suction_head = 0.0;  ///< Above the impeller.
    double npsh_available = 0.0;
    std::optional<double> npsh_required;
    std::optional<double> motor_load;  ///< A fraction.
};

/// The greatest flow at full speed. A curve through three points or more ends at the last.
double end_of_curve(const Network& network, const PumpModel& pump);

/// Whether a pump is running and passes water.
bool delivers(const State& state, Index link);

WorkingPoint working_point(const HydraulicModel& model, const State& state,
                           const design::PumpData& data, const Site& site, Index link,
                           Copies copies = {});

/// By the affinity laws. Beyond the last point it goes on rising. The data must have a curve.
double npsh_required(const design::PumpData& data, double flow, double speed);

/// m, at a relative speed.
double head_at(const PumpCurve& curve, double flow, double speed = 1.0);

}  // namespace caudal::pump
