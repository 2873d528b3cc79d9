#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/surge/summary.hpp"

namespace caudal::surge {

inline constexpr std::string_view own_design = "as written";

struct DesignName {
    std::string given = {};  ///< The user's name for an alternative. Empty for the study itself.
    std::vector<std::string> changes = {};  ///< In our words, as "closing in 20 s".

    /// Whether it is the study as written.
    [[nodiscard]] bool is_own() const { return given.empty() && changes.empty(); }
    /// As "Tower, closing in 20 s".
    [[nodiscard]] std::string text() const;
};

/// The worst of a design's runs.
struct Verdict {
    DesignName name;
    std::optional<double> cost;
    bool is_failure_case = false;
    bool has_run = true;
    bool passes = true;
    bool is_inconclusive = false;  ///< It breaks no limit, but has not been shown to pass.
    std::optional<double> margin;
    std::optional<PressurePeak> highest;
    std::optional<PressurePeak> lowest;
    double max_cavity = 0.0;
    double wave_speed_factor = 1.0;  ///< Of the run with the least margin, or the highest pressure.
    std::vector<std::string> remarks;
    Diagnostics assumptions;
    std::vector<SurgeEvent> events;  ///< The design itself, so that it can be run again.
    std::vector<Device> devices;
};

/// Adds one run, with its wave speeds times `factor`, to a design's verdict.
void weigh(const Network& network, const SurgeSummary& run, double factor, Verdict& verdict);

/// "pass", "fail", "inconclusive", "unchecked" if there is no limit to meet, or "not_run".
std::string_view result_of(const Verdict& verdict);
std::string_view result_of(const SurgeSummary& summary);

}  // namespace caudal::surge
