#include <fmt/format.h>

#include <algorithm>

#include "io/edit/field_maker.hpp"
#include "io/inp/log.hpp"

namespace caudal::edit {
namespace {

bool is_pipe_at(const Network& network, Index at) {
    return network.links[at].pipe() != nullptr;
}

template <class AnyNetwork>
auto& pipe_at(AnyNetwork& network, Index at) {
    return std::get<Pipe>(network.links[at].kind);
}

std::string leak_unit(const Network& network, Index /*at*/) {
    const Units units = network.units();
    return fmt::format("{}/100{}", units.leak_area.symbol, units.length.symbol);
}

void add_end(FieldMaker& make, std::string name, std::string label, Index Link::*end,
             const Language& say) {
    make.add({std::move(name), std::move(label), Field::Type::text,
              [end](const Network& network, Index at) {
                  return network.nodes[network.links[at].*end].id;
              },
              [end, say](Editor& editor, Index at, std::string_view id) {
                  const auto node = editor.find_node(std::string{trim(id)});
                  if (!node) {
                      throw Refusal{say("{} is not in the model", inp::in_quotes(id))};
                  }
                  Link moved = editor.draft().links[at];
                  moved.*end = *node;
                  editor.reconnect(at, moved.from, moved.to);
              }});
}

/// Multiplies the valve's setting, and each that a control or a rule gives it or asks about.
void scale_settings(Network& network, Index link, double factor) {
    const auto scale = [factor](StatusOrValue& value, bool is_meant) {
        if (double* number = std::get_if<double>(&value); number != nullptr && is_meant) {
            *number *= factor;
        }
    };
    std::get<Valve>(network.links[link].kind).setting *= factor;
    for (Control& control : network.controls) {
        scale(control.action.target, control.action.link == link);
    }
    for (Rule& rule : network.rules) {
        for (Premise& premise : rule.premises) {
            scale(premise.value,
                  premise.attribute == Premise::Attribute::setting && premise.element == link);
        }
        for (auto* actions : {&rule.then_actions, &rule.else_actions}) {
            for (Action& action : *actions) {
                scale(action.target, action.link == link);
            }
        }
    }
}

/// Its settings keep the numbers with which they are written.
void change_valve_type(Editor& editor, Index at, ValveType type, const Language& say) {
    Network& network = editor.draft();
    Link& link = network.links[at];
    Valve valve = *link.valve();
    const bool was_general = valve.type == ValveType::gpv;
    valve.type = type;
    valve.curve.reset();
    if (type == ValveType::gpv) {
        const std::vector<CurveKind> kinds = curve_kinds_of(network);
        auto curve = std::ranges::find(kinds, CurveKind::head_loss);
        curve = curve != kinds.end() ? curve : std::ranges::find(kinds, CurveKind::generic);
        if (curve == kinds.end()) {
            throw Refusal{say("a GPV needs a curve of head loss, so add one first")};
        }
        valve.curve = static_cast<Index>(curve - kinds.begin());
    }
    const double old_unit = setting_unit(network.units(), link).size;
    editor.retype(at, valve);
    scale_settings(network, at, setting_unit(network.units(), link).size / old_unit);
    if ((was_general || type == ValveType::gpv) && link.initial_status != LinkStatus::closed) {
        link.initial_status = was_general ? LinkStatus::active : LinkStatus::open;
    }
}

void add_valve_type(FieldMaker& make, const Language& say) {
    Field& field = make.keyword(
        "type", say("Type"), inp::valve_types,
        {say("PRV: pressure reducing"), say("PSV: pressure sustaining"),
         say("PBV: pressure breaker"), say("FCV: flow control"), say("TCV: throttle control"),
         say("GPV: general purpose"), say("PCV: position control")},
        [](auto& network, Index at) -> auto& {
            return std::get<Valve>(network.links[at].kind).type;
        });
    field.applies = [](const Network& network, Index at) {
        return network.links[at].valve() != nullptr;
    };
    field.set = [say](Editor& editor, Index at, std::string_view word) {
        change_valve_type(editor, at, inp::find_keyword(word, inp::valve_types).value(), say);
    };
    field.notice =
        say("The setting of another type of valve has another meaning. Check the "
            "valve's setting or curve, and its controls and rules.");
}

/// A pump has a power or a curve, and the other is empty.
void add_power(FieldMaker& make, const Language& say) {
    Field& field = make.property("power", say("Power"));
    field.get = [get = field.get](const Network& network, Index at) {
        const Pump& pump = *network.links[at].pump();
        return std::holds_alternative<ConstantPower>(pump.characteristic) ? get(network, at) : "";
    };
    field.set = [set = field.set](Editor& editor, Index at, std::string_view text) {
        if (trim(text).empty()) {
            std::get<Pump>(editor.draft().links[at].kind).characteristic = std::monostate{};
        } else {
            set(editor, at, text);
        }
    };
}

void add_link_hydraulics(FieldMaker& make, const Language& say) {
    make.start_group(say("Hydraulics"));
    add_valve_type(make, say);
    make.property("length", say("Length"));
    make.property("diameter", say("Diameter"));
    Field& roughness = make.property("roughness", say("Roughness"));
    roughness.set = [set = roughness.set, say](Editor& editor, Index at, std::string_view text) {
        if (!uses_wall_roughness(editor.draft().hydraulics.friction)) {
            typed_number(text, Property::Bound::positive, say);
        }
        set(editor, at, text);
    };
    make.property("setting", say("Setting"));
    Field& curve = make.curve("curve", say("Curve"));
    curve.applies = [](const Network& network, Index at) {
        const Link& link = network.links[at];
        return link.is_valve(ValveType::gpv) || link.is_valve(ValveType::pcv);
    };
    curve.choices = [all = curve.choices](const Network& network, Index at) {
        FieldChoices choices = all(network, at);  // A GPV cannot do without.
        choices.erase(choices.begin(),
                      choices.begin() + (network.links[at].is_valve(ValveType::gpv) ? 1 : 0));
        return choices;
    };
    make.property("minor_loss", say("Minor loss coefficient"));
    make.curve("head_curve", say("Pump curve"));
    add_power(make, say);
    make.property("speed", say("Relative speed"));
    make.pattern("speed_pattern", say("Speed pattern"));
    make.word("status", say("Initial status"), [say](const Network& network, Index at) {
        FieldChoices choices{{"open", say.as("status", "Open")},
                             {"closed", say.as("status", "Closed")}};
        if (const Link& link = network.links[at];
            link.valve() != nullptr && !link.is_valve(ValveType::gpv)) {
            choices.push_back({"active", say.as("status", "Active")});
        }
        return choices;
    });
    make.property("check_valve", say("Check valve"));
    make.property("leak_area", say("Leak area")).unit = leak_unit;
    make.property("leak_expansion", say("Leak expansion for a metre of head")).unit = leak_unit;
}

}  // namespace

std::vector<Field> link_fields(const Language& say) {
    FieldMaker make{Scope::link, say};
    make.start_group(say("General"));
    make.add({"id", say("ID"), Field::Type::text,
              [](const Network& network, Index at) { return network.links[at].id; }});
    add_end(make, "from", say("Start node"), &Link::from, say);
    add_end(make, "to", say("End node"), &Link::to, say);
    make.text(
        "description", say("Description"), typed_line,
        [](auto& network, Index at) -> auto& { return network.links[at].comment; });
    make.text(
        "tag", say("Tag"), typed_word,
        [](auto& network, Index at) -> auto& { return network.links[at].tag; });
    add_link_hydraulics(make, say);

    make.start_group(say("Energy"));
    make.curve("efficiency_curve", say("Efficiency curve"));
    make.property("energy_price", say("Price of a kWh"));
    make.pattern("price_pattern", say("Price pattern"));

    make.start_group(say("Water quality"));
    Field& bulk = make.number(
        "bulk_coefficient", say("Bulk coefficient"), Property::Bound::none,
        [](auto& network, Index at) -> auto& { return pipe_at(network, at).bulk_coefficient; });
    bulk.applies = is_pipe_at;
    bulk.unit = [](const Network& network, Index) {
        return bulk_unit(network, network.quality.reactions.bulk_order);
    };
    Field& wall = make.number(
        "wall_coefficient", say("Wall coefficient"), Property::Bound::none,
        [](auto& network, Index at) -> auto& { return pipe_at(network, at).wall_coefficient; });
    wall.applies = is_pipe_at;
    wall.unit = wall_unit;
    return make.finish();
}

}  // namespace caudal::edit
