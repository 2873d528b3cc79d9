#include "io/edit/fields.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/edit/field_maker.hpp"
#include "io/inp/log.hpp"

namespace caudal::edit {
namespace {

template <auto tables>
std::vector<Field> table_fields(Scope scope, const Language& say) {
    FieldMaker make{scope, say};
    make.add({"id", say("ID"), Field::Type::text,
              [](const Network& network, Index at) { return (network.*tables)[at].id; }});
    make.text(
        "description", say("Description"), typed_line,
        [](auto& network, Index at) -> auto& { return (network.*tables)[at].comment; });
    return make.finish();
}

template <class Element>
std::optional<Index> place_among(const std::vector<Element>& elements, const std::string& id) {
    const auto found = std::ranges::find(elements, id, &Element::id);
    return found != elements.end() ? std::optional{static_cast<Index>(found - elements.begin())}
                                   : std::nullopt;
}

}  // namespace

std::vector<Field> fields_of(Scope scope, const Language& say) {
    switch (scope) {
    case Scope::node: return node_fields(say);
    case Scope::link: return link_fields(say);
    case Scope::pattern: return table_fields<&Network::patterns>(scope, say);
    case Scope::curve: return table_fields<&Network::curves>(scope, say);
    case Scope::model: break;
    }
    return model_fields(say);
}

Index index_of(const Network& network, const Subject& subject, const Language& say) {
    std::optional<Index> found = 0;
    switch (subject.scope) {
    case Scope::node: found = place_among(network.nodes, subject.id); break;
    case Scope::link: found = place_among(network.links, subject.id); break;
    case Scope::pattern: found = place_among(network.patterns, subject.id); break;
    case Scope::curve: found = place_among(network.curves, subject.id); break;
    case Scope::model: break;
    }
    if (!found || (subject.scope != Scope::model && subject.id.empty())) {
        throw Refusal{say("{} is not in the model", inp::in_quotes(subject.id))};
    }
    return *found;
}

std::string heading_of(const Network& network, Scope scope, Index element, const Language& say) {
    switch (scope) {
    case Scope::node: {
        const Node& node = network.nodes[element];
        return std::array{say("Junction"), say("Reservoir"), say("Tank")}.at(node.kind.index()) +
               ' ' + node.id;
    }
    case Scope::link: {
        const Link& link = network.links[element];
        return std::array{say("Pipe"), say("Pump"), say("Valve")}.at(link.kind.index()) + ' ' +
               link.id;
    }
    case Scope::pattern: return say("Pattern") + ' ' + network.patterns[element].id;
    case Scope::curve: return say("Curve") + ' ' + network.curves[element].id;
    case Scope::model: break;
    }
    return say("Model");
}

std::string name_in_sentence(const Network& network, Scope scope, Index element,
                             const Language& say) {
    std::string name;
    switch (scope) {
    case Scope::node: name = say.message(name_of(network.nodes[element])); break;
    case Scope::link: name = say.message(name_of(network.links[element])); break;
    case Scope::pattern: name = say.message("pattern " + network.patterns[element].id); break;
    case Scope::curve: name = say.message("curve " + network.curves[element].id); break;
    case Scope::model: return say("Model");
    }
    name.front() = to_upper(name.front());
    return name;
}

CurveAxes axes_of(CurveKind kind, const Units& units, const Language& say) {
    const auto in = [](const std::string& label, const Unit& unit) {
        return fmt::format("{} ({})", label, unit.symbol);
    };
    const std::string flow = in(say("Flow"), units.flow);
    switch (kind) {
    case CurveKind::volume:
        return {"volume", in(say("Level"), units.length), in(say("Volume"), units.volume)};
    case CurveKind::pump: return {"pump", flow, in(say("Head"), units.length)};
    case CurveKind::efficiency: return {"efficiency", flow, in(say("Efficiency"), percent)};
    case CurveKind::head_loss: return {"head_loss", flow, in(say("Head loss"), units.length)};
    case CurveKind::valve:
        return {"valve", in(say("Opening"), percent), in(say("Capacity"), percent)};
    case CurveKind::generic: break;
    }
    return {"generic", "X", "Y"};
}

}  // namespace caudal::edit
