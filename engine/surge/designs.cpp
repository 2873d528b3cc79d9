#include "engine/surge/designs.hpp"

#include <algorithm>

#include "engine/surge/curves.hpp"
#include "engine/surge/refusal.hpp"

namespace caudal::surge {
namespace {

bool closes(const SurgeEvent& event) {
    return !event.is_on_pump() && event.kind != SurgeEvent::Kind::burst &&
           event.stroke.back().y < event.stroke.front().y;
}

/// The key of a device that a variable changes, if any.
const DeviceKey* varied_key(const Device& device, Variable variable) {
    const auto key = std::ranges::find(device.kind->keys, name_of(variable), &DeviceKey::varied_as);
    return key != device.kind->keys.end() ? &*key : nullptr;
}

template <class Study>
bool varies_in(const Study& study, Variable variable) {
    const auto varies = [&](const Device& each) { return varied_key(each, variable) != nullptr; };
    return variable == Variable::closure_time ? std::ranges::any_of(study.events, closes)
                                              : std::ranges::any_of(study.devices, varies);
}

Design renamed(Design design, std::string_view detail) {
    design.name.changes.emplace_back(detail);
    return design;
}

Design with_style(Design design, const ValveStyle* style) {
    for (SurgeEvent& event : design.events) {
        if (closes(event)) {
            event.style = style;
            event.curve.clear();
        }
    }
    return renamed(std::move(design), style->name);
}

/// Replaces each design that has the variable with one for each item.
template <class Item, class Change>
void multiply(std::vector<Design>& designs, Variable variable, const std::vector<Item>& items,
              Change change) {
    std::vector<Design> product;
    for (const Design& design : designs) {
        if (items.empty() || !has_variable(design, variable)) {
            product.push_back(design);
            continue;
        }
        for (const Item& item : items) {
            product.push_back(change(design, item));
        }
    }
    designs = std::move(product);
}

void add_failures(const Network& network, std::vector<Design>& designs) {
    const std::vector<Design> whole = designs;
    for (const Design& design : whole) {
        for (std::size_t index = 0; index < design.devices.size(); ++index) {
            const Device& device = design.devices[index];
            if (!device.failed) {
                designs.push_back(
                    renamed(design, describe(network, device.kind, device.at) + " failed"));
                designs.back().devices[index].failed = true;
                designs.back().is_failure_case = true;
            }
        }
    }
}

}  // namespace

bool has_variable(const Design& design, Variable variable) {
    return varies_in(design, variable);
}

bool has_variable(const SurgeOptions& options, Variable variable) {
    return varies_in(options, variable);
}

std::string_view name_of(Variable variable) {
    static constexpr std::array names{"closure_time", "vessel_volume", "flywheel_inertia",
                                      "relief_diameter"};
    return names.at(static_cast<std::size_t>(variable));
}

Design with_value(Design design, Variable variable, double value) {
    for (SurgeEvent& event : design.events) {
        if (variable == Variable::closure_time && closes(event)) {
            const auto [begin, end] = span_of(event.stroke);
            for (Point& point : event.stroke) {
                point.x =
                    point.x > begin ? begin + (point.x - begin) * value / (end - begin) : point.x;
            }
        }
    }
    for (Device& device : design.devices) {
        if (const DeviceKey* key = varied_key(device, variable)) {
            device.set(key->name, value);
        }
    }
    return design;
}

std::vector<Design> basic_designs(const SurgeOptions& options, const DesignSelection& selection) {
    std::vector<Design> designs{{{}, {}, options.events, options.devices}};
    for (const Alternative& each : selection.alternatives) {
        designs.push_back({{each.name},
                           each.cost,
                           each.events.value_or(options.events),
                           each.devices.value_or(options.devices)});
    }
    multiply(designs, Variable::closure_time, selection.styles, with_style);
    return designs;
}

std::vector<Design> swept_designs(const Network& network, std::vector<Design> designs,
                                  const DesignSelection& selection) {
    multiply(designs, Variable::closure_time, selection.closure_times,
             [](const Design& design, double time) {
                 return renamed(with_value(design, Variable::closure_time, time),
                                fmt::format("closing in {:g} s", time));
             });
    multiply(designs, Variable::vessel_volume, selection.vessel_volumes,
             [&](const Design& design, double volume) {
                 return renamed(with_value(design, Variable::vessel_volume, volume),
                                "vessel of " + in_units(volume, network.units().volume));
             });
    if (selection.failures) {
        add_failures(network, designs);
    }
    return designs;
}

}  // namespace caudal::surge
