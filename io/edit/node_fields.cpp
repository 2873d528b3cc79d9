#include <fmt/format.h>

#include "engine/results/reported_values.hpp"
#include "io/edit/field_maker.hpp"

namespace caudal::edit {
namespace {

template <class Kind>
bool is_node_of(const Network& network, Index at) {
    return std::holds_alternative<Kind>(network.nodes[at].kind);
}

template <class AnyNetwork>
auto& tank_at(AnyNetwork& network, Index at) {
    return std::get<Tank>(network.nodes[at].kind);
}

bool has_source(const Network& network, Index at) {
    return network.nodes[at].source.has_value();
}

void add_coordinate(FieldMaker& make, const char* name, double Point::*axis, const Language& say) {
    make.add({name, to_upper(name), Field::Type::number,
              [axis](const Network& network, Index at) {
                  const std::optional<Point>& position = network.nodes[at].position;
                  return position ? number_text((*position).*axis) : std::string{};
              },
              [axis, say](Editor& editor, Index at, std::string_view text) {
                  std::optional<Point>& position = editor.draft().nodes[at].position;
                  Point moved = position.value_or(Point{});
                  moved.*axis = typed_number(text, Property::Bound::none, say);
                  position = moved;
              }});
}

void add_node_hydraulics(FieldMaker& make, const Language& say) {
    make.start_group(say("Hydraulics"));
    make.property("elevation", say("Elevation")).applies = std::not_fn(is_node_of<Reservoir>);
    make.property("demand", say("Base demand"));
    // With several categories, each has a pattern of its own.
    Field& pattern = make.pattern("demand_pattern", say("Demand pattern"));
    pattern.choices = [say](const Network& network, Index) {
        FieldChoices choices = pattern_choices(network, say);
        if (const auto usual = network.default_pattern()) {
            choices.front().label = say("(default: {})", network.patterns[*usual].id);
        }
        return choices;
    };
    pattern.applies = [](const Network& network, Index at) {
        const auto* junction = std::get_if<Junction>(&network.nodes[at].kind);
        return junction != nullptr && junction->demands.size() <= 1;
    };
    make.property("emitter", say("Emitter coefficient")).unit = [](const Network& network, Index) {
        const Units units = network.units();
        return fmt::format("{}/{}^{}", units.flow.symbol, units.metric ? "m" : "psi",
                           number_text(network.hydraulics.emitter_exponent));
    };
    make.property("head", say("Total head"));
    make.pattern("head_pattern", say("Head pattern"));
    make.property("initial_level", say("Initial level"));
    make.property("min_level", say("Minimum level"));
    make.property("max_level", say("Maximum level"));
    make.property("diameter", say("Diameter"));
    make.property("min_volume", say("Minimum volume"));
    make.curve("volume_curve", say("Volume curve"));
    make.property("overflow", say("Can overflow"));
}

void add_source(FieldMaker& make, const Language& say) {
    make.choice({"source_type", say("Source type"), Field::Type::choice,
                 [](const Network& network, Index at) {
                     const auto& source = network.nodes[at].source;
                     return source ? inp::keyword_for(source->kind, inp::source_kinds) : "";
                 },
                 [](Editor& editor, Index at, std::string_view word) {
                     auto& source = editor.draft().nodes[at].source;
                     const auto kind = inp::find_keyword(word, inp::source_kinds);
                     QualitySource changed = source.value_or(QualitySource{});
                     changed.kind = kind.value_or(changed.kind);
                     source = kind ? std::optional{changed} : std::nullopt;
                 }},
                {{"", say("(none)")},
                 {"CONCEN", say("Concentration")},
                 {"MASS", say("Mass booster")},
                 {"SETPOINT", say("Setpoint booster")},
                 {"FLOWPACED", say("Flow-paced booster")}});
    Field& strength = make.number(
        "source_strength", say("Source strength"), Property::Bound::none,
        [](auto& network, Index at) -> auto& { return network.nodes[at].source->strength; });
    strength.applies = has_source;
    strength.unit = [](const Network& network, Index at) {
        return network.nodes[at].source.value().kind == SourceKind::mass
                   ? mass_symbol(network.quality) + "/min"
                   : network.quality.concentration_unit;
    };
    make.add({"source_pattern", say("Source pattern"), Field::Type::choice,
              [](const Network& network, Index at) {
                  const auto pattern = network.nodes[at].source.value().pattern;
                  return pattern ? network.patterns[*pattern].id : "";
              },
              [](Editor& editor, Index at, std::string_view id) {
                  editor.draft().nodes[at].source.value().pattern =
                      editor.find_pattern(std::string{id});
              },
              has_source})
        .choices = [say](const Network& network, Index) { return pattern_choices(network, say); };
}

void add_node_quality(FieldMaker& make, const Language& say) {
    make.start_group(say("Water quality"));
    make.property("initial_quality", say("Initial quality")).unit = [](const Network& network,
                                                                       Index) {
        const bool has_unit = network.quality.analysis != QualityAnalysis::none;
        return std::string{has_unit ? quality_symbol(network.quality) : ""};
    };
    add_source(make, say);
    make.keyword(
            "mixing", say("Mixing model"), inp::mixing_models,
            {say("Fully mixed"), say("Two compartments"), say("First in, first out"),
             say("Last in, first out")},
            [](auto& network, Index at) -> auto& { return tank_at(network, at).mixing; })
        .applies = is_node_of<Tank>;
    make.property("mixing_fraction", say("Mixing fraction"), Property::Bound::positive).applies =
        [](const Network& network, Index at) {
            return is_node_of<Tank>(network, at) &&
                   tank_at(network, at).mixing == MixingModel::two_compartment;
        };
    Field& bulk = make.number(
        "bulk_coefficient", say("Bulk coefficient"), Property::Bound::none,
        [](auto& network, Index at) -> auto& { return tank_at(network, at).bulk_coefficient; });
    bulk.applies = is_node_of<Tank>;
    bulk.unit = [](const Network& network, Index) {
        return bulk_unit(network, network.quality.reactions.tank_order);
    };
}

}  // namespace

std::vector<Field> node_fields(const Language& say) {
    FieldMaker make{Scope::node, say};
    make.start_group(say("General"));
    make.add({"id", say("ID"), Field::Type::text,
              [](const Network& network, Index at) { return network.nodes[at].id; }});
    make.text(
        "description", say("Description"), typed_line,
        [](auto& network, Index at) -> auto& { return network.nodes[at].comment; });
    make.text(
        "tag", say("Tag"), typed_word,
        [](auto& network, Index at) -> auto& { return network.nodes[at].tag; });
    add_node_hydraulics(make, say);
    add_node_quality(make, say);
    make.start_group(say("Map"));
    add_coordinate(make, "x", &Point::x, say);
    add_coordinate(make, "y", &Point::y, say);
    return make.finish();
}

}  // namespace caudal::edit
