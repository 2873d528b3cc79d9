#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "engine/model/diagnostic.hpp"
#include "engine/model/network.hpp"
#include "engine/model/site.hpp"
#include "engine/surge/device.hpp"
#include "engine/surge/valve_styles.hpp"

// What a surge study asks for. All is in SI, with pressures in metres of the model's fluid, and
// times in seconds from the start of the transient.

namespace caudal::surge {

/// m/s2. Head losses keep EPANET's rounded value, so that the steady state is the model's.
inline constexpr double gravity = 9.80665;

enum class Friction : std::uint8_t {
    steady,        ///< Each pipe keeps the friction factor of the steady state.
    quasi_steady,  ///< The model's formula at each instant's flow.
    unsteady,      ///< That, plus Vardy and Brown's shear from past accelerations.
};

/// A change of a pipe's direction, whose thrust is wanted.
struct Bend {
    std::string name;
    double distance = 0.0;  ///< From the pipe's start.
    double angle = 0.0;     ///< rad
};

struct PipeOptions {
    double wave_speed = 0.0;
    std::string wave_speed_source;  ///< For the report.
    std::optional<double> rating;   ///< The highest pressure allowed.
    std::optional<double> min_pressure;
    std::vector<Point> profile;  ///< Elevation by distance from the pipe's start.
    /// The wall's delayed strains, as shares of its instantaneous one, by their retardation times.
    std::vector<Point> creep = {};
    std::vector<Bend> bends = {};
    std::optional<double> outside_diameter = {};
};

/// A pump's head or torque, over (speed^2 + flow^2), against pi + atan2(flow, speed). All are
/// relative to the rated point.
struct SuterCurves {
    std::vector<Point> head;
    std::vector<Point> torque;
};

struct PumpOptions {
    Index link = 0;
    std::optional<double> rated_speed;  ///< rad/s, at which the model's curve holds.
    std::optional<double> rated_flow;
    std::optional<double> efficiency;
    std::optional<double> inertia;  ///< kg m2, of pump, motor and the water in them.
    bool check_valve = true;
    std::optional<SuterCurves> suter;
};

/// A PRV, PSV or FCV that goes on regulating.
struct Regulation {
    Index link = 0;
    double stroke_time = 0.0;  ///< From shut to open, at its fastest.
};

struct SurgeEvent {
    enum class Kind : std::uint8_t {
        valve,    ///< A valve, or one at the end of a pipe.
        outlet,   ///< A junction's demand and emitter, as a valve to air.
        hydrant,  ///< A new valve to air, which passes `flow` at the starting pressure.
        burst,    ///< A hole of `area`.
        speed,    ///< A pump driven along `stroke`.
        trip,     ///< A pump that loses its power at `time`.
    };

    Kind kind = Kind::valve;
    Index at = 0;               ///< A link or a node.
    std::vector<Point> stroke;  ///< Travel or speed, as a fraction, by time.
    double time = 0.0;
    const ValveStyle* style = &linear_style();
    std::vector<Point> curve;  ///< A maker's relative capacity by travel, in place of `style`.
    std::optional<double> capacity;  ///< m3/s at 1 m of loss, fully open. Replaces the model's.
    std::vector<Point> recovery;     ///< FL by travel. Without it a valve does not choke.
    double flow = 0.0;
    double area = 0.0;  ///< m2, times the discharge coefficient.
    /// With one, `at` is a pipe, until `cut_pipes` makes a place there.
    std::optional<double> chainage = {};
    bool if_running = false;  ///< Whether it is one of all pumps, and so is dropped if it is off.

    [[nodiscard]] bool is_on_pump() const { return kind >= Kind::speed; }
};

constexpr bool is_on_link(SurgeEvent::Kind kind) {
    return kind == SurgeEvent::Kind::valve || kind >= SurgeEvent::Kind::speed;
}

/// The link or the node that an event or a device is at.
template <class Item>
ElementRef element_of(const Item& item) {
    return is_on_link(item.kind) ? ElementRef::link(item.at) : ElementRef::node(item.at);
}

template <class Item>
const std::string& id_of(const Network& network, const Item& item) {
    return is_on_link(item.kind) ? network.links[item.at].id : network.nodes[item.at].id;
}

/// What to keep a history of.
struct HistoryRequest {
    std::vector<Index> nodes;
    std::vector<Index> links;
    bool devices = false;
    bool whole_strokes = false;  ///< Every step of each stroke, in place of some twenty.
};

struct SurgeOptions {
    Seconds start = 0;      ///< In the extended-period run.
    double duration = 0.0;  ///< Zero for as long as the peaks take to pass.
    std::optional<double> time_step;
    Site site;
    Friction friction = Friction::steady;
    bool cavities = true;
    bool fixed_demands = false;
    /// Whether a study with events is run again at shorter steps, to see if its peaks move.
    bool check_step = true;
    /// Whether a limit that a pipe breaks in the steady state is left out of the verdict.
    bool excuses_rest = false;
    std::size_t memory_limit = std::size_t{2} << 30;  ///< Bytes, for all runs at a time.
    int threads = 1;

    std::vector<PipeOptions> pipes;  ///< By link; those of pumps and valves are ignored.
    std::vector<PumpOptions> pumps;
    std::vector<Regulation> regulation;
    std::vector<SurgeEvent> events;
    std::vector<Device> devices;
    HistoryRequest record;

    /// The defaults, if none are given for it.
    [[nodiscard]] PumpOptions pump(Index link) const {
        const auto found = std::ranges::find(pumps, link, &PumpOptions::link);
        return found != pumps.end() ? *found : PumpOptions{};
    }
    [[nodiscard]] bool has_limits() const {
        return std::ranges::any_of(
            pipes, [](const PipeOptions& pipe) { return pipe.rating || pipe.min_pressure; });
    }
    [[nodiscard]] bool has_event(SurgeEvent::Kind kind, Index at) const {
        return std::ranges::any_of(
            events, [&](const SurgeEvent& event) { return event.kind == kind && event.at == at; });
    }

    /// A study with no event, and one wave speed for every pipe.
    static SurgeOptions of(const Network& network, double wave_speed, double seconds) {
        SurgeOptions options;
        options.duration = seconds;
        options.site = Site::of(network);
        options.pipes.resize(network.links.size(), {wave_speed, "given", {}, {}, {}});
        return options;
    }
};

}  // namespace caudal::surge
