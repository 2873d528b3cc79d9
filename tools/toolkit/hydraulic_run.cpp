#include "tools/toolkit/hydraulic_run.hpp"

#include <algorithm>
#include <utility>

#include "engine/hydraulics/accounts.hpp"
#include "engine/model/validation.hpp"
#include "io/out/writer.hpp"
#include "io/rpt/sections.hpp"
#include "tools/toolkit/errors.hpp"

namespace caudal::toolkit {

constexpr int pump_warning = 4;

void HydraulicRun::note(Outdated change) {
    stale_ = std::max(stale_, change);
    if (change == Outdated::layout) {
        if (state_ != &kept_) {
            kept_ = std::move(*std::exchange(state_, &kept_));
        }
        simulation_.reset();
        log_.reset();
        recording_.reset();
        mean_flows_.reset();
        resized_.clear();
        is_recorded_ = false;
        is_from_file_ = false;
    }
}

void HydraulicRun::note_dimensions(Index link) {
    if (resized_.size() > 2 * editor_.draft().links.size()) {
        note(Outdated::values);  // Which is less work by now.
    } else {
        resized_.push_back(link);
    }
}

void HydraulicRun::note_rules() {
    if (simulation_) {
        simulation_->take_up_rules();
    }
}

void HydraulicRun::check_network() {
    require(editor_.nodes().size() >= 2, Error::too_few_nodes);
    require(editor_.nodes().size() > editor_.nodes().front_size(), Error::no_sources);
    // Tidying moves elements from the slots by which results are kept.
    const bool is_new = stale_ == Outdated::layout;
    Diagnostics faults = validate(is_new ? editor_.tidy() : editor_.draft());
    if (is_new) {
        kept_ = {};
        solved_nodes_ = 0;
        solved_links_ = 0;
    }
    // A caller may have added a junction since the file was read, and forgotten its link.
    std::erase_if(faults, [is_new](const Diagnostic& each) {
        return each.severity() != Severity::error &&
               !(is_new && each.code == Code::unlinked_junction);
    });
    report_.write(faults);
    std::erase_if(faults,
                  [](const Diagnostic& each) { return each.severity() != Severity::error; });
    const auto is_loose = [](const Diagnostic& each) {
        return each.code == Code::unconnected_node;
    };
    require(faults.empty(),
            std::ranges::all_of(faults, is_loose) ? Error::unconnected : Error::unsolvable);
}

void HydraulicRun::rebuild() {
    check_network();
    auto fresh = std::make_unique<Simulation>(
        editor_.draft(), simulation_ ? simulation_->model().topology : nullptr);
    if (simulation_) {
        fresh->resume(simulation_->state());
    }
    state_ = state_ == &kept_ ? &kept_ : &fresh->state();
    simulation_ = std::move(fresh);
}

void HydraulicRun::take_up_values() {
    if (stale_ >= Outdated::values) {
        rebuild();
        resized_.clear();
    } else if (stale_ == Outdated::demands) {
        simulation_->take_up_demands();
    }
    stale_ = Outdated::nothing;
}

Simulation& HydraulicRun::simulation() {
    take_up_values();
    if (!resized_.empty()) {
        simulation_->take_up_dimensions(resized_);
        resized_.clear();
    }
    return *simulation_;
}

State& HydraulicRun::whole_state() {
    if (state_ == &kept_) {
        const Network& network = editor_.draft();
        kept_.head.resize(network.nodes.size());
        kept_.outflow.resize(network.nodes.size());
        kept_.flow.resize(network.links.size());
        kept_.status.resize(network.links.size(), LinkStatus::closed);
        kept_.setting.resize(network.links.size());
    }
    return *state_;
}

void HydraulicRun::open(bool record) {
    is_open_ = false;
    require(!is_from_file_, Error::hydraulics_from_file);
    is_recorded_ = false;
    start(record);
    report_.pages().print("Analysis begun {}", rpt::date_stamp());
    report_.pages().gap();
    is_open_ = true;
}

void HydraulicRun::start(bool record) {
    take_up_values();
    simulation_->restart(resized_);
    resized_.clear();
    state_ = &simulation_->state();
    log_.reset();
    recording_.reset();
    mean_flows_.reset();
    if (record) {
        recording_.emplace(editor_.draft());
    }
    is_recording_ = record;
    is_recorded_ = false;
    is_halted_ = false;
    clock_ = 0;
    warning_ = 0;
    solved_nodes_ = editor_.nodes().size();
    solved_links_ = editor_.links().size();
}

int HydraulicRun::solve() {
    require(is_open_, Error::hydraulics_not_open);
    const Step& step = simulation().solve();
    last_step_.trials = step.trials;
    last_step_.convergence = step.convergence;
    last_step_.deficient_junctions = step.deficient_junctions;
    last_step_.demand_reduction = step.demand_reduction;
    if (!log_) {
        log_.emplace(editor_.draft(), report_.pages());
    }
    log_->write(*state_, step);
    require(step.balance != Balance::unsolvable, Error::unsolvable);
    is_halted_ = step.balance == Balance::unbalanced && !editor_.draft().convergence.extra_trials;
    // A pump that its file closes has no speed, and EN_INITSTATUS gives it none.
    const auto is_stalled = [this](const PumpModel& pump) {
        return !is_closed(state_->status[pump.link]) && state_->setting[pump.link] == 0.0;
    };
    int warning = out::warning_of(editor_.draft(), step);
    if (warning == 0 && std::ranges::any_of(simulation_->model().pumps, is_stalled)) {
        warning = pump_warning;
    }
    warning_ = warning != 0 ? warning : warning_;
    return warning;
}

Seconds HydraulicRun::advance() {
    require(is_open_, Error::hydraulics_not_open);
    const Network& network = editor_.draft();
    Simulation& run = simulation();
    if (is_recording_) {
        recording_.value().add_solution(*state_);
    }
    const Seconds start = state_->time;
    const Seconds span = is_halted_ ? 0 : run.advance();
    mean_flows_.reset();
    if (const Step& passed = run.since_solution(); span > 0 && !passed.mean_flow.empty()) {
        mean_flows_ = {start, passed.mean_flow, passed.mean_outflow};
    }
    if (is_recording_) {
        recording_.value().add_span(span, mean_flows_, state_->energy);
    }
    clock_ = state_->time;
    if (span == 0) {
        clock_ = std::max(clock_, network.times.duration) + 1;
        is_recorded_ = std::exchange(is_recording_, false) || is_recorded_;
        recorded_energy_ = state_->energy;
        if (network.report.status_log != StatusLog::none) {
            rpt::write_flow_balance(report_.pages(), network, state_->balance);
        }
    }
    return span;
}

bool HydraulicRun::flows_vary() const {
    return is_open_ ? simulation_->model().adapts_tanks() : mean_flows_.has_value();
}

void HydraulicRun::set_clock(Seconds time) {
    clock_ = time;
    if (is_open_) {
        state_->time = time;
    }
}

void HydraulicRun::use_file(const std::string& path) {
    require(!is_open_, Error::hydraulics_open);
    simulation();
    try {
        recording_ = hyd::StepRecording{editor_.draft(), path};
    } catch (const hyd::Mismatch&) {
        fail(Error::foreign_hydraulics);
    } catch (const files::PathError&) {
        fail(Error::cannot_open_hydraulics);
    } catch (const hyd::Damaged&) {
        fail(Error::cannot_read_hydraulics);
    }
    is_recorded_ = true;
    is_from_file_ = true;
    warning_ = 0;
}

void HydraulicRun::save_file(const std::string& path) {
    require(is_recorded_, Error::no_hydraulics);
    try {
        recording_.value().save(path);
    } catch (const files::PathError&) {
        fail(Error::cannot_open_hydraulics);
    }
}

Seconds HydraulicRun::play(std::int64_t step) {
    require(is_recorded_, Error::cannot_read_hydraulics);
    const HydraulicModel& model = simulation().model();
    if (step == 0 || state_ != &kept_) {
        kept_ = simulation_->state();
        state_ = &kept_;
    }
    Seconds span = 0;
    try {
        span = recording_.value().play(step, kept_, mean_flows_);
    } catch (const files::FileError&) {
        fail(Error::cannot_read_hydraulics);
    }
    clock_ = kept_.time + span;
    if (const std::optional<EnergyUse>& integrated = recording_.value().energy()) {
        recorded_energy_ = *integrated;
    } else if (is_from_file_) {  // It holds no energy, but all that energy follows from.
        if (step == 0) {
            recorded_energy_ = model.initial_state().energy;
        }
        if (span > 0 || step == 0) {
            add_energy(recorded_energy_, rates_at(model, kept_),
                       static_cast<double>(span > 0 ? span : hour));
        }
    }
    return span;
}

}  // namespace caudal::toolkit
