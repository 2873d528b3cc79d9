#include "engine/hydraulics/run.hpp"

#include <algorithm>

#include "engine/hydraulics/findings.hpp"
#include "engine/hydraulics/simulation.hpp"

namespace caudal {
namespace {

void count_step(RunSummary& summary, const State& state, const Step& step) {
    summary.end_time = state.time;
    ++summary.steps;
    summary.trials += step.trials;
    summary.unbalanced_steps += step.balance == Balance::balanced ? 0 : 1;
    summary.max_head_residual =
        std::max(summary.max_head_residual, step.convergence.max_head_residual);
    summary.max_flow_residual = std::max(summary.max_flow_residual, step.max_flow_residual);
}

}  // namespace

RunSummary run(const Network& network, std::span<ResultSink* const> sinks) {
    Simulation simulation{network};
    const State& state = simulation.state();
    const Times& times = simulation.model().times;
    RunSummary summary;
    FindingLog log;
    while (!summary.completed) {
        const Step& step = simulation.solve();
        count_step(summary, state, step);
        log.add(simulation.model(), state, step);
        for (ResultSink* sink : sinks) {
            sink->step(state, step);
        }
        if (step.balance == Balance::unsolvable) {
            break;
        }
        const Seconds report_time = times.report_start + summary.periods * times.report_step;
        if (state.time >= report_time) {
            ++summary.periods;
            for (ResultSink* sink : sinks) {
                sink->period(report_time, state);
            }
        }
        if (step.balance == Balance::unbalanced && !network.convergence.extra_trials) {
            log.diagnostics.push_back(
                {.code = Code::halted,
                 .message =
                     "the run stopped at an unbalanced step, as the option UNBALANCED STOP asks",
                 .time = state.time});
            break;
        }
        summary.completed = simulation.advance() == 0;
    }
    summary.energy = state.energy;
    summary.flow_balance = state.balance;
    summary.diagnostics = std::move(log.diagnostics);
    for (ResultSink* sink : sinks) {
        sink->finish(summary);
    }
    return summary;
}

}  // namespace caudal
