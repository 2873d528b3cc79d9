#pragma once

#include <utility>
#include <vector>

#include "engine/surge/system.hpp"

namespace caudal::surge {

/// Estimates the peaks that lumped pipes hide. Halving the step does not show them, since a pipe
/// that is lumped at both steps hides the same peak at both.
///
/// A front that passes within one step rings in a short pipe, and may overshoot by its own height.
/// That height is the largest change of head, or of a Q / (g A), in a step. The pipe rings only as
/// far as both of its ends reflect.
class LumpWatch {
public:
    /// The system must outlive it.
    explicit LumpWatch(const System& system);

    /// Call it after each step.
    void observe();
    /// Sets the `hidden_peak` of each lumped pipe, and of the pipes that it meets.
    void mark(SurgeSummary& summary) const;

private:
    /// A head or a flow of the system.
    struct Followed {
        const double* now = nullptr;
        double last = *now;

        /// Its change since the last call.
        double jump() { return std::abs(*now - std::exchange(last, *now)); }
    };
    struct Lump {
        Index link = 0;
        double impedance = 0.0;
        Followed from_head;
        Followed to_head;
        Followed flow;
        double front = 0.0;
    };

    const System& system_;
    std::vector<Lump> lumps_;
};

}  // namespace caudal::surge
