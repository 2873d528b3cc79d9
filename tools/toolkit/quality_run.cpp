#include "tools/toolkit/quality_run.hpp"

#include <algorithm>
#include <utility>

#include "io/rpt/sections.hpp"
#include "io/rpt/tables.hpp"
#include "tools/toolkit/errors.hpp"

namespace caudal::toolkit {

QualityRun::QualityRun(const Network& network, HydraulicRun& hydraulics, Report& report,
                       const std::string& model_file, std::string results_file)
    : network_{network},
      hydraulics_{hydraulics},
      report_{report},
      model_file_{model_file},
      results_file_{std::move(results_file)} {}

void QualityRun::note(Outdated change) {
    is_stale_ = true;
    if (change == Outdated::layout) {
        simulation_.reset();
        has_results_ = false;
    }
}

void QualityRun::note_new_source() {
    if (simulation_) {
        simulation_->take_up_sources();
    }
}

void QualityRun::open() {
    is_open_ = false;
    is_started_ = false;
    has_results_ = false;
    require(hydraulics_.is_open() || hydraulics_.is_recorded(), Error::no_hydraulics);
    is_open_ = true;
}

void QualityRun::start(bool save) {
    require(is_open_, Error::quality_not_open);
    is_started_ = false;
    hydraulics_.simulation();  // Which checks the network.
    simulation_ = std::make_unique<QualitySimulation>(network_);
    hydraulics_.set_clock(0);
    values_ = {};
    steps_played_ = 0;
    periods_ = 0;
    next_report_ = network_.times.effective().report_start;
    is_stale_ = has_flows_ = is_at_last_step_ = is_finished_ = has_results_ = false;
    writer_.reset();
    results_.reset();
    if (save) {
        open_results();
    }
    is_started_ = true;
}

void QualityRun::open_results() {
    try {
        results_ = results_file_.empty() ? files::OutputFile::temporary("results")
                                         : files::OutputFile::create(results_file_);
    } catch (const std::runtime_error&) {
        fail(Error::cannot_open_results);
    }
    writer_.emplace(network_, model_file_, *results_);
    periods_offset_ = results_->size();
    saved_times_ = network_.times.effective();
    is_series_ = network_.report.statistic == Statistic::none;
}

QualitySimulation& QualityRun::simulation() {
    require(is_open_ && is_started_, Error::quality_not_open);
    if (is_stale_) {
        hydraulics_.simulation();
        auto fresh = std::make_unique<QualitySimulation>(network_);
        fresh->restore(simulation_->state());
        simulation_ = std::move(fresh);
        is_stale_ = has_flows_ = false;
    }
    return *simulation_;
}

Seconds QualityRun::take_hydraulics() {
    QualitySimulation& quality = simulation();
    if (time_ahead() != 0) {
        return clock();
    }
    if (!hydraulics_.is_open()) {
        is_at_last_step_ = hydraulics_.play(steps_played_) == 0;
        ++steps_played_;
    }
    const State& state = hydraulics_.state();
    if (state.time >= next_report_) {
        if (writer_) {
            if (is_on()) {
                quality.read(values_);
            }
            writer_->period(next_report_, state, values_);
            ++periods_;
        }
        next_report_ += network_.times.report_step;
    }
    has_flows_ = false;
    if (clock() < network_.times.duration && !hydraulics_.flows_vary()) {
        carry(0);  // Before rules can move a link for the next step.
    }
    return clock();
}

void QualityRun::carry(Seconds span) {
    QualitySimulation& quality = simulation();
    const bool had_flows = std::exchange(has_flows_, true);
    if (const std::optional<hyd::MeanFlows>& mean = hydraulics_.mean_flows(); mean && span > 0) {
        // Those of earlier steps are gone, and no others would bring the tanks their water.
        require(!is_on() || clock() >= mean->start, Error::no_hydraulics);
        if (!had_flows || clock() == mean->start) {
            State carrying;
            carrying.flow = mean->flow;
            carrying.outflow = mean->outflow;
            carrying.status.resize(carrying.flow.size(), LinkStatus::open);
            quality.set_flows(carrying);
        }
    } else if (!had_flows) {
        quality.set_flows(hydraulics_.whole_state());
    }
    quality.advance(span);
}

Seconds QualityRun::advance() {
    simulation();
    const bool is_over = hydraulics_.clock() > network_.times.duration || time_ahead() <= 0;
    const Seconds span = is_over ? 0 : time_ahead();
    if (is_over) {
        finish();
    } else {
        carry(span);
    }
    return span;
}

Seconds QualityRun::step() {
    const Seconds duration = network_.times.duration;
    simulation();
    Seconds wanted = std::min(network_.times.quality_step, duration - clock());
    while (wanted > 0 && !is_at_last_step_) {
        const Seconds part = std::clamp<Seconds>(time_ahead(), 0, wanted);
        if (part > 0) {
            carry(part);
        }
        wanted -= part;
        if (wanted == 0 || hydraulics_.is_open() || time_ahead() < 0) {
            break;
        }
        take_hydraulics();
    }
    const Seconds left = is_at_last_step_ ? 0 : std::max<Seconds>(duration - clock(), 0);
    if (left == 0) {
        finish();
    }
    return left;
}

void QualityRun::finish() {
    if (std::exchange(is_finished_, true)) {
        return;
    }
    RunSummary summary;
    summary.completed = true;
    summary.end_time = clock();
    summary.energy = saved_energy_ = hydraulics_.energy();
    if (is_on()) {
        summary.quality = simulation_->summary();
        if (network_.report.status_log != StatusLog::none) {
            rpt::write_mass_balance(report_.pages(), network_, summary.quality.value());
        }
    }
    if (writer_) {
        writer_->note_warning(hydraulics_.warning());
        writer_->finish(summary);
        writer_.reset();
        results_->flush();
        periods_ = is_series_ ? periods_ : std::min<std::int64_t>(periods_, 1);
        has_results_ = true;
    }
}

void QualityRun::close() {
    is_open_ = false;
    writer_.reset();
    if (results_) {
        results_->flush();
    }
    report_.pages().print("Analysis ended {}", rpt::date_stamp());
    report_.pages().gap();
}

void QualityRun::write_results(rpt::Pages& pages) {
    hydraulics_.simulation();
    if (network_.report.energy) {
        rpt::write_energy(pages, network_, saved_energy_);
    }
    rpt::Tables tables{network_, report_.file()};
    if (tables.wanted()) {
        const ReportedValues reported{network_};
        PeriodTable table{count_of(network_.nodes), count_of(network_.links)};
        const auto bytes = std::as_writable_bytes(table.values());
        for (std::int64_t period = 0; period < periods_; ++period) {
            results_->read(periods_offset_ + period * std::ssize(bytes), bytes);
            tables.add(saved_times_.report_start + period * saved_times_.report_step, table,
                       reported);
        }
    }
    tables.write(pages);
    pages.gap();
}

void QualityRun::set_clock(Seconds time) {
    if (simulation_) {
        QualityState state = simulation_->state();
        state.time = time;
        simulation_->restore(state);
        has_flows_ = false;
    }
}

double QualityRun::node_quality(Index node) const {
    return simulation_ ? simulation_->node_quality(node) : 0.0;
}

double QualityRun::link_quality(Index link) const {
    return simulation_ ? simulation_->link_quality(link) : 0.0;
}

double QualityRun::source_mass(Index node) const {
    return simulation_ ? simulation_->source_mass(node) : 0.0;
}

double QualityRun::mass_ratio() const {
    if (!simulation_) {
        return 0.0;
    }
    return is_on() ? simulation_->summary().balance.ratio() : 1.0;
}

}  // namespace caudal::toolkit
