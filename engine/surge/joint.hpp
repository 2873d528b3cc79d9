#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "engine/surge/summary.hpp"

namespace caudal::surge {

/// What every joint and element needs to know of the run.
struct Medium {
    double time_step = 0.0;
    double atmosphere = 0.0;  ///< m of head, absolute.
    double vapour = 0.0;      ///< m of head, gauge.
    bool cavities = true;
};

/// Q = coefficient p^exponent, and nothing without pressure.
struct PowerLawOpening {
    double coefficient = 0.0;
    double exponent = 0.5;
};

struct Discharge {
    double flow = 0.0;
    double conductance = 0.0;  ///< dQ/dp
};

/// A head, and its derivative by the flow that elements bring in.
struct Response {
    double head = 0.0;
    double impedance = 0.0;
    double cavity = 0.0;
};

/// Where a pipe of the grid meets a joint. In each step the pipe gives the characteristic
/// H = reach_head + flow / admittance, and the joint answers with the head and the flow.
struct PipeEnd {
    double reach_head = 0.0;
    double admittance = 0.0;
    double head = 0.0;
    double flow = 0.0;  ///< From the joint into the pipe.
};

/// A node in a transient. Along their characteristics its pipes bring in `supply - conductance p`
/// at a pressure p, so continuity gives p for any flow q from pumps, valves and devices:
///
///     supply - conductance p + q + (V - V_old) / dt = orifice sqrt(p) + other openings
///
/// Under atmospheric pressure no opening flows, and free gas swells to a cavity of volume
/// V = gas (1 / (p - p_v) - 1 / (0 - p_v)), which keeps p above the vapour pressure p_v.
struct Joint {
    double head = 0.0;
    double elevation = 0.0;
    double supply = 0.0;
    double conductance = 0.0;
    double orifice = 0.0;
    double fixed_outflow = 0.0;
    double storage = 0.0;  ///< m2: lumped storage over the time step gives a conductance.
    double gas = 0.0;      ///< m4: volume times partial pressure.
    double cavity = 0.0;
    bool is_fixed = false;
    std::span<PipeEnd> ends;
    std::vector<PowerLawOpening> openings;  ///< Those whose exponent is not 0.5.
    NodeResult result;

    /// Starts a step with what storage, fixed demands, the cavity and the pipes contribute.
    void begin(double per_second) {
        double slope = storage * per_second;
        double flow = slope * (head - elevation) - fixed_outflow - cavity * per_second;
        for (const PipeEnd& end : ends) {
            flow += (end.reach_head - elevation) * end.admittance;
            slope += end.admittance;
        }
        supply = flow;
        conductance = slope;
    }

    [[nodiscard]] Response respond(double inflow, const Medium& medium) const {
        if (is_fixed) {
            return {head};
        }
        const double excess = supply + inflow;
        if (excess <= 0.0) {
            return under_atmosphere(excess, medium);
        }
        if (!openings.empty()) {
            return with_openings(excess);
        }
        if (orifice == 0.0) {
            const double impedance = 1.0 / conductance;
            return {elevation + excess * impedance, impedance};
        }
        const double spread = std::sqrt(orifice * orifice + 4.0 * conductance * excess);
        const double root = 2.0 * excess / (orifice + spread);
        return {elevation + root * root, 2.0 * root / spread};
    }

    void accept(const Response& response, double time) {
        head = response.head;
        cavity = response.cavity;
        result.head.include(head, time);
        result.max_cavity = cavity > result.max_cavity ? cavity : result.max_cavity;
        answer_pipes();
    }

    /// All that a joint of fixed head does in a step.
    void answer_pipes() const {
        for (PipeEnd& end : ends) {
            end.flow = (head - end.reach_head) * end.admittance;
            end.head = head;
        }
    }

    /// What the openings let out at a pressure.
    [[nodiscard]] Discharge discharge(double pressure) const;
    [[nodiscard]] double cavity_at(double pressure, const Medium& medium) const;

private:
    [[nodiscard]] Response under_atmosphere(double excess, const Medium& medium) const;
    [[nodiscard]] Response with_openings(double excess) const;
};

}  // namespace caudal::surge
