#include "engine/surge/transient.hpp"

#include "engine/surge/assumptions.hpp"
#include "engine/surge/cautions.hpp"
#include "engine/surge/coverage.hpp"
#include "engine/surge/curves.hpp"
#include "engine/surge/envelopes.hpp"
#include "engine/surge/lump_watch.hpp"
#include "engine/surge/peak_watch.hpp"
#include "engine/surge/recorder.hpp"
#include "engine/surge/refusal.hpp"
#include "engine/surge/shut_in.hpp"

namespace caudal::surge {
namespace {

/// In updates of grid points. A joint takes as long as some fifty, and an element as five hundred.
std::int64_t work_of_step(const System& system) {
    const std::size_t elements = system.link_elements.size() + system.protections.size();
    return static_cast<std::int64_t>(Grid::line + system.grid.points + 50 * system.joints.size() +
                                     500 * elements);
}

/// A system on its way through time, with all that watches it.
class TransientRun {
public:
    TransientRun(const Start& start, const SurgeOptions& options, const TransientPlan& plan,
                 const Progress& progress, Crew& crew, Transient& result)
        : start_{start},
          options_{options},
          plan_{plan},
          progress_{progress},
          crew_{crew},
          result_{result},
          system_{start, options, plan.time_step, result.summary.diagnostics},
          step_work_{work_of_step(system_)},
          paths_{system_, *start.model.topology},
          recorder_{system_, paths_, options, steps_in(options.duration)},
          lumps_{system_},
          peaks_{system_, options, paths_.longest_crossing(options),
                 plan.patience * plan.time_step / static_cast<double>(step_work_)} {}

    /// False if it is cancelled.
    bool run_for_duration();
    bool run_until_settled();

private:
    [[nodiscard]] std::int64_t steps_in(double time) const {
        return std::llround(std::ceil(time / plan_.time_step * (1.0 - 1e-12)));
    }
    [[nodiscard]] double now() const { return static_cast<double>(step_) * plan_.time_step; }
    template <class Condition>
    bool advance_until(Condition is_done);
    void collect(SurgeSummary& summary) const;
    void conclude();

    const Start& start_;
    const SurgeOptions& options_;
    const TransientPlan& plan_;
    const Progress& progress_;
    Crew& crew_;
    Transient& result_;
    System system_;
    std::int64_t step_work_;
    WavePaths paths_;
    SurgeRecorder recorder_;
    LumpWatch lumps_;
    PeakWatch peaks_;
    std::int64_t step_ = 0;
    bool is_recording_ = true;
    bool is_watching_ = plan_.is_open_ended || options_.has_limits();
};

template <class Condition>
bool TransientRun::advance_until(Condition is_done) {
    const std::int64_t between_reports = 1 + 2'000'000 / step_work_;
    const double expected = is_watching_ ? peaks_.earliest_end() : options_.duration;
    while (!is_done()) {
        if (step_ % between_reports == 0 && !progress_(std::min(now() / expected, 0.99))) {
            return false;
        }
        ++step_;
        if (const Cluster* cluster = system_.advance(now(), crew_)) {
            const Index node = std::min(cluster->first().from, cluster->first().to);
            throw Refusal{fmt::format("the pumps, valves and devices around node {} have no "
                                      "solution at {:.4g} s",
                                      system_.network.nodes[node].id, now()),
                          Code::unsolvable};
        }
        lumps_.observe();
        if (is_recording_) {
            recorder_.observe(now());
        }
        if (is_watching_) {
            peaks_.observe(now());
        }
    }
    result_.work = static_cast<double>(step_) * static_cast<double>(step_work_);
    return true;
}

void TransientRun::collect(SurgeSummary& summary) const {
    if (!std::ranges::all_of(system_.joints,
                             [](const Joint& at) { return std::isfinite(at.head); })) {
        throw Refusal{"the heads did not stay finite", Code::unsolvable};
    }
    summary.outcome = Outcome::completed;
    summary.time_step = plan_.time_step;
    summary.steps = step_;
    summary.duration = now();
    summary.grid_points = static_cast<std::int64_t>(system_.grid.points);
    collect_envelopes(system_, options_, summary);
    lumps_.mark(summary);
    recorder_.add_devices(summary);
}

/// Ends the part of the run that is reported.
void TransientRun::conclude() {
    SurgeSummary& summary = result_.summary;
    collect(summary);
    recorder_.finish(summary);
    is_recording_ = false;
    add_assumptions(system_, start_, options_, summary);
    add_cautions(system_.network, options_, summary);
}

bool TransientRun::run_until_settled() {
    if (!advance_until([&] { return peaks_.is_over(); })) {
        return false;
    }
    conclude();
    check_events(system_.network, options_, result_.summary);
    if (const auto& doubt = peaks_.doubt()) {
        result_.summary.add_doubt(*doubt);
    }
    return true;
}

bool TransientRun::run_for_duration() {
    const Network& network = system_.network;
    SurgeSummary& summary = result_.summary;
    const std::int64_t steps = steps_in(options_.duration);
    if (!advance_until([&] { return step_ >= steps * 9 / 10; })) {
        return false;
    }
    SurgeSummary earlier;
    collect_envelopes(system_, options_, earlier);
    earlier.pipes = {};
    if (!advance_until([&] { return step_ >= steps; })) {
        return false;
    }
    conclude();
    summary.duration = options_.duration;
    check_events(network, options_, summary);
    if (const auto shut_in = shut_in_inflow(system_)) {
        summary.add_doubt(*shut_in);
    } else if (!summary.margin || !summary.passes()) {
        check_late_peaks(network, options_, earlier, summary);
    } else if (advance_until([&] { return peaks_.is_over(); })) {
        collect(result_.beyond.emplace());
        check_duration(network, *result_.beyond, summary);
        if (const auto& doubt = peaks_.doubt()) {
            summary.add_doubt(*doubt);
        }
    } else {
        return false;
    }
    return true;
}

}  // namespace

Transient run_transient(const Start& start, const SurgeOptions& options, const TransientPlan& plan,
                        const Progress& progress) {
    Transient result;
    try {
        require_room(start.model.network, options, plan.time_step);
        Crew::gather(useful_threads(start.model.network, options, plan.time_step), [&](Crew& crew) {
            TransientRun run{start, options, plan, progress, crew, result};
            if (!(plan.is_open_ended ? run.run_until_settled() : run.run_for_duration()) ||
                !progress(1.0)) {
                result.summary.outcome = Outcome::cancelled;
            }
        });
    } catch (const Refusal& refusal) {
        result.summary.refuse({refusal.code, refusal.what()});
    }
    return result;
}

}  // namespace caudal::surge
