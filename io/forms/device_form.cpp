#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "engine/surge/devices/list.hpp"
#include "io/forms/list.hpp"

namespace caudal::forms {
namespace {

using surge::DeviceKey;
using surge::DeviceKind;

/// A key that has no words here is asked for by its name.
std::string label_of(const DeviceKey& key, const Language& say) {
    const std::map<std::string_view, std::string> labels{
        {"area", say("Area")},
        {"bottom", say("Elevation of the bottom")},
        {"closing_time", say("Closing time")},
        {"connection", say("Diameter of the connection")},
        {"cv", "Cv"},
        {"delay", say("Delay before it starts to shut")},
        {"diameter", say("Diameter")},
        {"discharge_coefficient", say("Discharge coefficient")},
        {"exponent", say("Polytropic exponent")},
        {"full_pressure", say("Pressure at which it is fully open")},
        {"gas", say("Share that is gas at rest")},
        {"inertia", say("Added inertia")},
        {"inflow_loss", say("Loss coefficient, inwards")},
        {"inlet", say("Diameter of the inlet")},
        {"kv", "Kv"},
        {"level", say("Elevation of the water")},
        {"loss", say("Loss coefficient")},
        {"low_pressure", say("Low pressure that opens it")},
        {"open_time", say("Time that it stays open")},
        {"opening_time", say("Opening time")},
        {"outflow_loss", say("Loss coefficient, outwards")},
        {"outlet", say("Diameter of the outlet")},
        {"precharge", say("Precharge pressure")},
        {"reverse_velocity", say("Reverse velocity that shuts it")},
        {"set_pressure", say("Set pressure")},
        {"slow_outlet", say("Diameter of the slow outlet")},
        {"switch_pressure", say("Pressure that switches outlets")},
        {"switch_volume", say("Air volume that switches outlets")},
        {"top", say("Elevation of the top")},
        {"volume", say("Volume")},
    };
    const auto found = labels.find(key.name);
    return found != labels.end() ? found->second : std::string{key.name};
}

std::string usual_of(const DeviceKey& key, const Language& say) {
    if (key.name == "connection") {
        return say("no loss");
    }
    if (key.name == "bottom") {
        return say("that of the node");
    }
    if (!key.usual) {
        return "";
    }
    if (!key.above.empty()) {
        return say("{:g} times the set pressure", *key.usual);
    }
    return fmt::format("{:g}", *key.usual * (key.type == DeviceKey::Type::fraction ? 100.0 : 1.0));
}

Reply ask_device_key(Interview& form, const DeviceKey& key, Need need) {
    using enum study::Dimension;
    static constexpr std::array dimensions{fraction, fraction, length,   area,   volume,
                                           time,     velocity, pressure, inertia};
    const Question question{key.name, label_of(key, form.say), need, {}, usual_of(key, form.say)};
    if (key.type == DeviceKey::Type::number) {
        return form.number(question);
    }
    // Of the lengths, only an elevation may be negative.
    return key.type == DeviceKey::Type::length && std::isfinite(key.bounds.low)
               ? form.diameter(question)
               : form.quantity(question, dimensions.at(static_cast<std::size_t>(key.type)));
}

study::Names hosts_of(const DeviceKind& kind) {
    switch (kind.host) {
    case DeviceKind::Host::link: return {"pump", "valve", "pipe"};
    case DeviceKind::Host::pump: return {"pump"};
    case DeviceKind::Host::junction_or_tank: return {"junction", "tank"};
    case DeviceKind::Host::junction: break;
    }
    return {"junction"};
}

/// Of keys that exclude each other, only the one that the user chooses is asked for.
void ask_device_keys(Interview& form, const DeviceKind& kind) {
    const Language& say = form.say;
    std::map<std::string_view, bool> is_given{{"", true}};
    std::optional<std::string> alternative;
    for (const DeviceKey& key : kind.keys) {
        if (!is_given[key.goes_with]) {
            continue;
        }
        if (key.is_alternative() && !alternative) {
            std::vector<Choice> choices;
            std::string label;
            for (const DeviceKey& other : kind.keys) {
                if (other.is_alternative()) {
                    choices.push_back({std::string{other.name}, label_of(other, say)});
                    label += (label.empty() ? "" : " / ") + choices.back().label;
                }
            }
            const bool must_choose = key.need == DeviceKey::Need::one_of &&
                                     kind.host != DeviceKind::Host::junction_or_tank;
            alternative =
                form.choice({"given", label, must_choose ? Need::required : Need::optional},
                            std::move(choices), key.need == DeviceKey::Need::one_of ? key.name : "")
                    .text;
        }
        if (!key.is_alternative() || alternative == key.name) {
            const Reply reply = ask_device_key(
                form, key, key.need == DeviceKey::Need::optional ? Need::optional : Need::required);
            form.put(reply);
            is_given[key.name] = static_cast<bool>(reply);
        }
    }
}

}  // namespace

void ask_device(Interview& form) {
    const Language& say = form.say;
    std::vector<Choice> kinds;
    kinds.reserve(surge::devices::all.size());
    for (const DeviceKind* kind : surge::devices::all) {
        kinds.push_back({std::string{kind->name}, say.message(kind->label)});
    }
    form.group("device", say("Protection"));
    const Reply chosen = form.choice({"kind", say("Device"), Need::optional, {}, say("no device")},
                                     std::move(kinds));
    const auto kind = std::ranges::find(surge::devices::all, chosen.text, &DeviceKind::name);
    if (kind == surge::devices::all.end()) {
        return;
    }
    // Each kind has its own answers, since one's diameter is not another's.
    form.group(chosen.text, "");
    form.table("[[device]]");
    const Reply at = form.element({"at", say("Where it stands"), Need::required}, hosts_of(**kind));
    form.put((*kind)->name, at.toml, at);
    ask_device_keys(form, **kind);
}

}  // namespace caudal::forms
