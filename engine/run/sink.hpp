#pragma once

#include <cstdint>
#include <optional>

#include "engine/hydraulics/state.hpp"
#include "engine/hydraulics/step.hpp"
#include "engine/quality/results.hpp"

namespace caudal {

class Archive;

struct RunSummary {
    bool completed = false;  ///< Otherwise `diagnostics` holds the error that stopped it.
    Seconds end_time = 0;    ///< Of the last step.
    std::int64_t periods = 0;
    std::int64_t steps = 0;
    std::int64_t trials = 0;
    std::int64_t unbalanced_steps = 0;
    double max_head_residual = 0.0;  ///< m
    double max_flow_residual = 0.0;  ///< m3/s
    EnergyUse energy;
    FlowBalance flow_balance;
    std::optional<QualitySummary> quality;  ///< If the model asks for an analysis.
    /// One for each cause and element, with the time it first arose and its number of steps.
    Diagnostics diagnostics;

    /// Whether its caller stopped the run.
    [[nodiscard]] bool was_interrupted() const {
        return !diagnostics.empty() && diagnostics.back().code == Code::interrupted;
    }
};

/// Sees each result of a run once, in order of time, on the thread that called `run`. An exception
/// that it throws ends the run.
class ResultSink {
public:
    virtual ~ResultSink() = default;

    /// Called for every solution, including one that stops the run.
    virtual void step(const State& /*state*/, const Step& /*step*/) {}
    /// Called after `step` if the state is the result for a reporting time. That is the first
    /// solution at or after `report_time`.
    virtual void period(Seconds /*report_time*/, const State& /*state*/,
                        const QualityValues& /*quality*/) {}
    /// Called once at the end, also of a run that failed or was interrupted.
    virtual void finish(const RunSummary& /*summary*/) {}

    /// Saves, or takes back, all that the sink remembers from one step to the next.
    virtual void transfer(Archive& /*archive*/) {}
};

}  // namespace caudal
