#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "engine/surge/surge.hpp"
#include "engine/surge/verdict.hpp"

// Comparing designs, and searching for the least that is safe.

namespace caudal::surge {

/// The study with other events or other devices.
struct Alternative {
    std::string name;
    std::optional<double> cost;
    std::optional<std::vector<SurgeEvent>> events;
    std::optional<std::vector<Device>> devices;
};

enum class Variable : std::uint8_t {
    closure_time,   ///< From the first move to the last, of every valve or outlet that closes.
    vessel_volume,  ///< Of every air vessel, with the same share of gas.
    flywheel_inertia,
    relief_diameter,
};
inline constexpr std::array variables{Variable::closure_time, Variable::vessel_volume,
                                      Variable::flywheel_inertia, Variable::relief_diameter};

struct DesignSearch {
    Variable variable = Variable::closure_time;
    double low = 0.0;
    double high = 0.0;
};

struct AirValveSearch {
    std::vector<Device> candidates;  ///< One at each place, with all but its inlet.
    std::vector<double> inlets;      ///< The diameters to choose from, smallest first.
};

/// The designs are the study itself and each alternative, with every combination of the styles,
/// closure times and volumes that apply to them.
struct DesignSelection {
    std::vector<Alternative> alternatives;
    std::vector<const ValveStyle*> styles;
    std::vector<double> closure_times;
    std::vector<double> vessel_volumes;
    /// Each design is judged by its worst run with all wave speeds as given, and this share lower
    /// and higher.
    double wave_speed_spread = 0.0;
    bool failures = false;  ///< Adds each design with each of its devices failed in turn.
    std::vector<DesignSearch> searches;
    std::optional<AirValveSearch> air_valves;

    [[nodiscard]] bool has_table() const {
        return !alternatives.empty() || !styles.empty() || !closure_times.empty() ||
               !vessel_volumes.empty() || wave_speed_spread > 0.0 || failures;
    }
    [[nodiscard]] std::vector<double> wave_speed_factors() const;
};

struct SearchResult {
    struct TriedValue {
        double value = 0.0;
        Verdict verdict;
    };

    DesignName design;
    DesignSearch search;
    std::vector<TriedValue> samples;  ///< In order of value.
    /// The least value that is safe at any step, and above which every sample is safe too. Its
    /// verdict is that at half the step or less. Limits that are broken at rest are left out.
    std::optional<TriedValue> found;
    bool has_safe_island = false;  ///< Some value is safe although a larger one is not.
};

struct AirValvePlan {
    DesignName design = {};
    std::size_t places = 0;           ///< That were tried.
    std::vector<Device> valves = {};  ///< To add to the design. None unless the verdict passes.
    Verdict verdict = {};
};

struct DesignChoice {
    bool is_cancelled = false;
    /// Designs that pass come first, by cost and then by margin; the rest follow by margin.
    std::vector<Verdict> ranking;
    std::vector<SearchResult> searches;
    std::vector<AirValvePlan> air_valves;
};

/// Those of every design, and the devices that a search may add.
std::vector<std::vector<SurgeEvent>*> event_lists(SurgeOptions& options,
                                                  DesignSelection& selection);
std::vector<std::vector<Device>*> device_lists(SurgeOptions& options, DesignSelection& selection);

/// Up to three significant digits, so that the value that a search reports is the value run.
double rounded_up(double value);

/// Whether a study has what the variable changes.
bool has_variable(const SurgeOptions& options, Variable variable);
std::string_view name_of(Variable variable);

/// The time step follows, so that the same grid serves. At one step, fitting would undo the change.
void scale_wave_speeds(SurgeOptions& options, double factor);

DesignChoice select(const Network& network, const SurgeOptions& options,
                    const DesignSelection& selection, const Progress& progress = {});

}  // namespace caudal::surge
