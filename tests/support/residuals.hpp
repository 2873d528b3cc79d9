#pragma once

#include <string>
#include <vector>

#include "engine/hydraulics/state.hpp"
#include "engine/results/period_table.hpp"

namespace caudal {

/// One instant's results in SI, from whichever engine or file.
struct AuditedResults {
    std::vector<double> head;
    std::vector<double> outflow;
    std::vector<double> flow;
    std::vector<LinkStatus> status;
    std::vector<double> setting;  ///< Zero where there is none.

    static AuditedResults of(const State& state);
    static AuditedResults of(const Network& network, const PeriodTable& table);
};

struct Tolerances {
    double head = 0.0;  ///< m, beside 0.2% of a link's loss for the rounding of constants.
    double flow = 0.0;  ///< m3/s
};

/// Each way in which a solution breaks a junction's balance, a link's law, or the conditions of a
/// link's status; empty if there is none. The laws are written here from textbooks, and share
/// nothing with the engine.
std::string faults_of(const Network& network, const AuditedResults& solution,
                      Tolerances tolerances);

}  // namespace caudal
