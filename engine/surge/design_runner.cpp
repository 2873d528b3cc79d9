#include "engine/surge/design_runner.hpp"

#include <algorithm>

#include "engine/surge/curves.hpp"
#include "engine/surge/grid_plan.hpp"
#include "engine/surge/workers.hpp"

namespace caudal::surge {

SurgeOptions DesignRunner::options_for(const Design& design, double factor, Rigour rigour) const {
    SurgeOptions options = options_;
    options.events = design.events;
    options.devices = design.devices;
    options.duration = options.duration > end_of_events(options) ? options.duration : 0.0;
    options.excuses_rest = excuses_rest;
    options.record = {};
    options.check_step = rigour == Rigour::proof;
    options.threads = 1;
    if (!options.time_step) {
        options.time_step = automatic_time_step(network_, options);
    }
    scale_wave_speeds(options, factor);
    return options;
}

std::vector<Verdict> DesignRunner::operator()(const std::vector<Design>& designs, Rigour rigour) {
    const std::size_t count = designs.size() * factors_.size();
    const auto options_of = [&](std::size_t job) {
        return options_for(designs[job / factors_.size()], factors_[job % factors_.size()], rigour);
    };
    double largest = 1.0;
    for (std::size_t job = 0; job < count; ++job) {
        const SurgeOptions options = options_of(job);
        largest =
            std::max(largest, memory_needed(network_, options, options.time_step.value_or(1.0)));
    }
    const double room = static_cast<double>(options_.memory_limit) / largest;
    const auto threads =
        static_cast<int>(std::clamp<double>(options_.threads, 1.0, std::max(room, 1.0)));
    std::vector<SurgeSummary> runs(count);
    const Progress report = [&](double share) {
        const double done = done_ + share * static_cast<double>(designs.size());
        is_cancelled = is_cancelled || (progress_ && !progress_(std::min(done / expected, 1.0)));
        return !is_cancelled;
    };
    run_jobs(std::vector(count, 1.0), threads, report, [&](std::size_t job, const Progress& own) {
        runs[job].outcome = Outcome::cancelled;
        if (own(0.0)) {
            runs[job] = simulate_fully(network_, options_of(job), own);
            if (rigour == Rigour::screening) {
                std::erase_if(runs[job].doubts, [](const Diagnostic& doubt) {
                    return doubt.code == Code::step_sensitive;
                });
            }
            runs[job].nodes = std::vector<NodeResult>{};
            runs[job].pipes = std::vector<PipeResult>{};
        }
    });
    done_ += static_cast<double>(designs.size());
    std::vector<Verdict> verdicts(designs.size());
    for (std::size_t job = 0; job < count; ++job) {
        const Design& design = designs[job / factors_.size()];
        Verdict& verdict = verdicts[job / factors_.size()];
        verdict.name = design.name;
        verdict.cost = design.cost;
        verdict.events = design.events;
        verdict.devices = design.devices;
        verdict.is_failure_case = design.is_failure_case;
        weigh(network_, runs[job], factors_[job % factors_.size()], verdict);
    }
    return verdicts;
}

}  // namespace caudal::surge
