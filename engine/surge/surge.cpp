#include "engine/surge/surge.hpp"

#include <array>
#include <atomic>
#include <utility>

#include "engine/surge/convergence.hpp"
#include "engine/surge/grid_plan.hpp"
#include "engine/surge/refusal.hpp"
#include "engine/surge/transient.hpp"
#include "engine/surge/workers.hpp"

namespace caudal::surge {
namespace {

constexpr int most_halvings = 6;

bool has_run(const Transient& run) {
    return run.summary.outcome == Outcome::completed;
}

/// Runs a study at ever shorter steps, until its verdict is sure.
class Refinement {
public:
    /// If `is_free`, the study's duration and step are only where it begins.
    Refinement(const Start& start, const SurgeOptions& options, double time_step, bool is_free,
               const Progress& progress)
        : start_{start},
          options_{options},
          finer_options_{options},
          plan_{time_step, is_free || options.duration == 0.0},
          is_free_{is_free},
          progress_{progress} {
        finer_options_.memory_limit -=
            static_cast<std::size_t>(memory_needed(start.model.network, options, time_step));
        if (!is_free) {
            finer_options_.record = {};
        }
    }

    SurgeSummary run();

private:
    [[nodiscard]] Transient run_halved(int halvings, const Progress& progress) const {
        TransientPlan plan = plan_;
        plan.time_step = std::ldexp(plan.time_step, -halvings);
        plan.patience = std::ldexp(plan.patience, 2 * halvings);
        return run_transient(start_, finer_options_, plan, progress);
    }
    [[nodiscard]] StepComparison compare(const Transient& coarse, const Transient& fine) const {
        return {start_.model.network, options_, coarse.whole(), fine.whole()};
    }
    void run_first_steps(bool is_checked);
    void refine();

    const Start& start_;
    const SurgeOptions& options_;
    SurgeOptions finer_options_;
    TransientPlan plan_;
    bool is_free_;
    const Progress& progress_;
    Transient first_;
    std::optional<Transient> coarse_;  ///< At twice the step of `fine_`, unless that is `first_`.
    Transient fine_;
};

void Refinement::run_first_steps(bool is_checked) {
    static constexpr std::array weights{1.0, 4.0};
    std::atomic<bool> has_stopped = false;
    // The runs are too unequal to keep two threads busy. They go side by side only if they are too
    // small for the threads to share each in turn.
    const bool is_shared = useful_threads(start_.model.network, options_, plan_.time_step / 2) > 1;
    run_jobs(std::span{weights}.first(is_checked ? 2 : 1), is_shared ? 1 : options_.threads,
             progress_, [&](std::size_t job, const Progress& report) {
                 if (job == 0) {
                     first_ = run_transient(start_, options_, plan_, report);
                     has_stopped = !has_run(first_);
                 } else {
                     fine_ =
                         run_halved(1, [&](double share) { return !has_stopped && report(share); });
                 }
             });
}

void Refinement::refine() {
    const bool may_replace = is_free_ || !options_.time_step;
    // No step makes up for a run that is too short, or undoes a failure at the step asked for.
    if (!first_.summary.doubts.empty() || (!may_replace && first_.summary.fails())) {
        return;
    }
    finer_options_.record = may_replace ? options_.record : HistoryRequest{};
    const auto is_undecided = [&] {
        // Peaks need not converge steadily, so a still finer run may pass again. That would not
        // bear out a step that is kept: a pass says that no finer run fails.
        const bool is_refuted = !may_replace && fine_.whole().fails();
        return !is_refuted && compare(coarse_ ? *coarse_ : first_, fine_).calls_for_shorter_step();
    };
    for (int halvings = 2;
         halvings <= most_halvings && 4.0 * fine_.work <= moderate_work && is_undecided();
         ++halvings) {
        Transient finer =
            run_halved(halvings, [&](double share) { return !progress_ || progress_(share); });
        if (finer.summary.outcome == Outcome::cancelled) {
            fine_ = std::move(finer);
        } else if (has_run(finer)) {
            coarse_ = std::exchange(fine_, std::move(finer));
            continue;
        }
        return;
    }
}

SurgeSummary Refinement::run() {
    const bool is_checked = options_.check_step && !options_.events.empty();
    run_first_steps(is_checked);
    if (has_run(first_) && has_run(fine_)) {
        refine();
    }
    if (!has_run(first_)) {
        return std::move(first_.summary);
    }
    if (fine_.summary.outcome == Outcome::cancelled) {
        return std::move(fine_.summary);
    }
    if (!has_run(fine_)) {
        if (is_checked) {
            first_.summary.add_doubt(
                {Code::step_sensitive, "the check at half the time step could not be run: " +
                                           fine_.summary.diagnostics.back().message});
        }
        compare(first_, first_).report(first_.summary);
        return std::move(first_.summary);
    }
    const bool is_replaced = is_free_ || (coarse_ && !options_.time_step);
    SurgeSummary& reported = is_replaced ? fine_.summary : first_.summary;
    compare(coarse_ ? *coarse_ : first_, fine_).report(reported);
    return std::move(reported);
}

SurgeSummary simulate_from_start(const Network& network, const SurgeOptions& options, bool is_free,
                                 const Progress& progress) {
    const double time_step =
        options.time_step ? *options.time_step : automatic_time_step(network, options);
    SurgeSummary summary;
    std::optional<Start> start;
    try {
        require_room(network, options, time_step);
        start.emplace(network, options, summary.diagnostics);
    } catch (const Refusal& refusal) {
        summary.refuse({refusal.code, refusal.what()});
        return summary;
    }
    const Diagnostics of_start = std::move(summary.diagnostics);
    summary = Refinement{*start, options, time_step, is_free, progress}.run();
    summary.diagnostics.insert(summary.diagnostics.begin(), of_start.begin(), of_start.end());
    return summary;
}

}  // namespace

SurgeSummary simulate(const Network& network, const SurgeOptions& options,
                      const Progress& progress) {
    return simulate_from_start(network, options, false, progress);
}

SurgeSummary simulate_fully(const Network& network, const SurgeOptions& options,
                            const Progress& progress) {
    return simulate_from_start(network, options, true, progress);
}

}  // namespace caudal::surge
