#include "engine/surge/system.hpp"

#include <fmt/format.h>

#include "engine/surge/boiling.hpp"
#include "engine/surge/devices/installation.hpp"
#include "engine/surge/refusal.hpp"
#include "engine/surge/regulators.hpp"
#include "engine/surge/sweep.hpp"

namespace caudal::surge {
namespace {

/// The share of the water's volume that is free gas at atmospheric pressure. So little leaves the
/// wave speed as it is.
constexpr double void_fraction = 1e-7;
/// Over the time step, the storage of a joint that no pipe meets: far less than any pipe's.
constexpr double least_conductance = 1e-8;  // m2/s
constexpr double least_volume = 1e-3;       // m3

std::vector<Index> vents_of(const Start& start, const SurgeOptions& options) {
    std::vector<Index> vents;
    for (const Device& device : options.devices) {
        if (device.kind->is_vent && !device.failed && !start.is_dry[device.at]) {
            vents.push_back(device.at);
        }
    }
    return vents;
}

}  // namespace

System::System(const Start& start, const SurgeOptions& options, double time_step,
               Diagnostics& diagnostics)
    : network{start.model.network},
      friction{options.friction},
      medium{time_step, options.site.atmosphere / pascals_per_metre(network),
             options.site.vapour_head(network), options.cavities} {
    constexpr double notable_move = 0.05;  // m
    assemble(*this, start, options, diagnostics);
    install_devices(true, start, options, diagnostics);
    open_outlets(0.0);
    pockets = open_air_pockets(*this, *start.model.topology, vents_of(start, options));
    for (const auto& pocket : pockets) {
        pocket->report(diagnostics);
    }
    refuse_boiling_nodes(*this);
    if (const double move = settle(*this); move > notable_move) {
        diagnostics.push_back(
            {Code::approximated,
             fmt::format("with closed links sealed and valves fixed, the starting "
                         "heads differ from the steady run's by up to {}",
                         in_units(move, network.units().length))});
    }
    choke_at_rest(*this, diagnostics);
    trim_pilots(*this, diagnostics);
    refuse_boiling_nodes(*this);
    refuse_boiling_pipes(*this);
    grid.fill(joints, medium.cavities, friction);
    datum = count_of(joints);
    joints.emplace_back().is_fixed = true;
    install_devices(false, start, options, diagnostics);
    add_gas();
    boundaries_ = {working_elements(), joints, medium};
    creep_ = {network, options, grid, time_step};
    if (friction == Friction::unsteady) {
        unsteady_.emplace(network, grid, time_step);
    }
}

void System::install_devices(bool on_links, const Start& start, const SurgeOptions& options,
                             Diagnostics& diagnostics) {
    probes.resize(options.devices.size());
    for (std::size_t index = 0; index < probes.size(); ++index) {
        const Device& device = options.devices[index];
        if (is_on_link(device.kind) != on_links ||
            (device.failed && !device.kind->acts_when_failed)) {
            continue;
        }
        if (!on_links && start.is_dry[device.at]) {
            throw Refusal{fmt::format("the {} is in a zone that is cut off and dry",
                                      describe(network, device.kind, device.at))};
        }
        probes[index] = device.kind->install({device, *this, start, diagnostics});
    }
}

void System::add_gas() {
    const double gas_per_volume = -void_fraction * medium.vapour;
    for (Index link = 0; link < links.size(); ++link) {
        const LinkParts& parts = links[link];
        if (parts.fit.treatment == Treatment::left_out) {
            continue;
        }
        const Pipe& pipe = *network.links[link].pipe();
        const double reach = pipe.length / std::max(parts.fit.reaches, Index{1});
        const double gas = gas_per_volume * circle_area(pipe.diameter) * reach;
        joints[parts.from].gas += 0.5 * gas;
        joints[parts.to].gas += 0.5 * gas;
        if (!medium.cavities || !parts.grid_pipe) {
            continue;
        }
        GridPipe& on_grid = grid.pipes[*parts.grid_pipe];
        on_grid.gas = gas / medium.time_step;
        for (Index point = 1; point < on_grid.reaches; ++point) {
            const std::size_t at = on_grid.first + point;
            grid.vapour_head[at] = interpolate(parts.profile, reach * point) + medium.vapour;
            grid.volume[at] = on_grid.gas / (grid.head[at] - grid.vapour_head[at]);
        }
    }
    for (Joint& joint : joints) {
        if (joint.gas == 0.0) {
            joint.gas = gas_per_volume * least_volume;
            joint.storage = least_conductance * medium.time_step;
        }
        joint.cavity = joint.is_fixed ? 0.0 : joint.cavity_at(joint.head - joint.elevation, medium);
        joint.result.head = Envelope::from(joint.head);
    }
}

std::vector<Element*> System::working_elements() const {
    std::vector<Element*> elements;
    for (const auto& element : link_elements) {
        const Rotor* rotor = links[element->link].rotor;
        if (!element->is_shut || (rotor != nullptr && !rotor->drive.empty())) {
            elements.push_back(element.get());
        }
    }
    for (const auto& protection : protections) {
        elements.push_back(protection.get());
    }
    return elements;
}

void System::open_outlets(double time) {
    for (const EventOutlet& outlet : outlets) {
        joints[outlet.joint].orifice = outlet.other_orifice;
    }
    for (const EventOutlet& outlet : outlets) {
        joints[outlet.joint].orifice += outlet.orifice_at(time);
    }
}

const Cluster* System::advance(double time, Crew& crew) {
    crew.for_each(grid.sections.size(), [&](std::size_t index) {
        const GridSection section = grid.sections[index];
        grid.restore_ends(section);
        if (friction != Friction::steady) {
            sweep_friction(grid, section, network.hydraulics.friction);
        }
        if (unsteady_) {
            unsteady_->update(grid, section);
        }
        creep_.update(grid, section);
        sweep(grid, section, time);
    });
    open_outlets(time);
    return boundaries_.advance(time, crew);
}

const double& System::flow_in(Index link) const {
    static constexpr double none = 0.0;
    const LinkParts& parts = links[link];
    if (parts.grid_pipe) {
        return grid.pipes[*parts.grid_pipe].start->flow;
    }
    return parts.element != nullptr ? parts.element->flow : none;
}

}  // namespace caudal::surge
