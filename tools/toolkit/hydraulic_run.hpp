#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/hydraulics/simulation.hpp"
#include "engine/model/editing.hpp"
#include "io/hyd/recording.hpp"
#include "io/rpt/step_log.hpp"
#include "tools/toolkit/report.hpp"

namespace caudal::toolkit {

/// What an edit has put out of date. Each includes those before it.
enum class Outdated : std::uint8_t {
    nothing,
    demands,
    values,  ///< Any other that a simulation derives from the network.
    layout,  ///< Which nodes and links there are, and how they join.
};

/// A project's hydraulics: a simulation that is kept between runs, and brought up to date with the
/// edits only when it is next needed.
class HydraulicRun {
public:
    HydraulicRun(Editor& editor, Report& report) : editor_{editor}, report_{report} {}

    /// And starts.
    void open(bool record);
    void start(bool record);
    /// Returns EPANET's warning, or zero.
    int solve();
    Seconds advance();
    void close() { is_open_ = false; }

    void note(Outdated change);
    void note_dimensions(Index link);
    void note_rules();
    /// The report's options have changed.
    void restart_log() { log_.reset(); }

    /// Up to date. Fails if the network cannot be solved.
    Simulation& simulation();
    /// As it was last brought up to date. Null if there is none for this layout.
    [[nodiscard]] const HydraulicModel* model() const {
        return simulation_ ? &simulation_->model() : nullptr;
    }

    /// The results that callers read, by slot. An element that is newer than them has no place.
    [[nodiscard]] State& state() { return *state_; }
    /// As `state`, with a place for every element.
    State& whole_state();

    /// Whether flows vary within the step that sets out from `state`. If so, only `mean_flows` may
    /// carry its water, and an open run knows them only after `advance`.
    [[nodiscard]] bool flows_vary() const;
    /// Of the step last passed or played, if they varied in it.
    [[nodiscard]] const std::optional<hyd::MeanFlows>& mean_flows() const { return mean_flows_; }

    void use_file(const std::string& path);
    void save_file(const std::string& path);
    [[nodiscard]] bool is_recorded() const { return is_recorded_; }
    /// Makes `state` that of a recorded step, from the first on. Returns the time that it holds
    /// for.
    Seconds play(std::int64_t step);

    [[nodiscard]] bool is_open() const { return is_open_; }
    [[nodiscard]] bool is_halted() const { return is_halted_; }

    /// The last warning of the run.
    [[nodiscard]] int warning() const { return warning_; }
    /// Without its lists.
    [[nodiscard]] const Step& last_step() const { return last_step_; }
    /// Of the run so far, or of the one that is played.
    [[nodiscard]] const EnergyUse& energy() const {
        return is_open_ ? state_->energy : recorded_energy_;
    }
    [[nodiscard]] Index solved_nodes() const { return solved_nodes_; }
    [[nodiscard]] Index solved_links() const { return solved_links_; }

    /// The time up to which the hydraulics are known. As in EPANET, it passes the end of the run.
    [[nodiscard]] Seconds clock() const { return clock_; }
    void set_clock(Seconds time);

private:
    void check_network();
    void rebuild();
    /// All changes but those to dimensions.
    void take_up_values();

    Editor& editor_;
    Report& report_;
    std::unique_ptr<Simulation> simulation_;
    Outdated stale_ = Outdated::layout;
    std::vector<Index> resized_;

    State kept_;  ///< Played back, or left from another layout.
    State* state_ = &kept_;
    Step last_step_;
    std::optional<hyd::MeanFlows> mean_flows_;
    std::optional<rpt::StepLog> log_;
    std::optional<hyd::StepRecording> recording_;
    EnergyUse recorded_energy_;
    Seconds clock_ = 0;
    int warning_ = 0;
    Index solved_nodes_ = 0;
    Index solved_links_ = 0;
    bool is_open_ = false;
    bool is_halted_ = false;
    bool is_recording_ = false;
    bool is_recorded_ = false;
    bool is_from_file_ = false;
};

}  // namespace caudal::toolkit
