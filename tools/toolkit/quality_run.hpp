#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/quality/simulation.hpp"
#include "io/out/writer.hpp"
#include "tools/toolkit/hydraulic_run.hpp"

namespace caudal::toolkit {

/// A project's second pass, over recorded hydraulics or beside open ones. It carries water quality,
/// if the model asks for that, and writes the results file.
class QualityRun {
public:
    /// With no `results_file`, results are saved only for the report. The rest must outlive it.
    QualityRun(const Network& network, HydraulicRun& hydraulics, Report& report,
               const std::string& model_file, std::string results_file);

    void open();
    void start(bool save);
    /// Takes up the hydraulics of the present time, if they are new. Returns that time.
    Seconds take_hydraulics();
    /// To the next hydraulic step. Returns the seconds passed.
    Seconds advance();
    /// By one quality step. Returns the seconds left.
    Seconds step();
    void close();

    void note(Outdated change);
    void note_new_source();

    /// Writes energy and the tables of saved results, as the model now asks for them.
    void write_results(rpt::Pages& pages);

    [[nodiscard]] bool is_open() const { return is_open_; }
    [[nodiscard]] bool has_results() const { return has_results_; }
    [[nodiscard]] std::int64_t periods() const { return periods_; }
    [[nodiscard]] Seconds clock() const { return simulation_ ? simulation_->time() : 0; }
    void set_clock(Seconds time);

    // Each is zero before a run.
    [[nodiscard]] double node_quality(Index node) const;
    [[nodiscard]] double link_quality(Index link) const;
    [[nodiscard]] double source_mass(Index node) const;
    [[nodiscard]] double mass_ratio() const;

private:
    /// Up to date.
    QualitySimulation& simulation();
    [[nodiscard]] bool is_on() const { return network_.quality.analysis != QualityAnalysis::none; }
    /// Until the next hydraulic step.
    [[nodiscard]] Seconds time_ahead() const { return hydraulics_.clock() - clock(); }
    void open_results();
    void carry(Seconds span);
    void finish();

    const Network& network_;
    HydraulicRun& hydraulics_;
    Report& report_;
    const std::string& model_file_;
    std::string results_file_;

    std::unique_ptr<QualitySimulation> simulation_;
    std::int64_t steps_played_ = 0;
    Seconds next_report_ = 0;
    bool is_open_ = false;
    bool is_started_ = false;
    bool is_stale_ = false;
    bool has_flows_ = false;
    bool is_at_last_step_ = false;
    bool is_finished_ = false;

    std::unique_ptr<files::OutputFile> results_;
    std::optional<out::BinaryWriter> writer_;
    QualityValues values_;
    // What the results file holds, and where.
    Times saved_times_;
    EnergyUse saved_energy_;
    std::int64_t periods_offset_ = 0;
    std::int64_t periods_ = 0;
    bool is_series_ = true;
    bool has_results_ = false;
};

}  // namespace caudal::toolkit
