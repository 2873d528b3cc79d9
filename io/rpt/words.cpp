#include "io/rpt/words.hpp"

#include <array>

#include "engine/results/reported_values.hpp"

namespace caudal::rpt {
namespace {

template <class Enum, std::size_t size>
std::string_view pick(Enum value, const std::array<const char*, size>& words) {
    return words.at(static_cast<std::size_t>(value));
}

}  // namespace

std::string_view word_for(const Node& node) {
    if (std::holds_alternative<Junction>(node.kind)) {
        return "Junction";
    }
    return node.storage() != nullptr ? "Tank" : "Reservoir";
}

std::string_view word_for(const Link& link) {
    if (link.pipe() != nullptr) {
        return link.is_check_valve() ? "CV" : "Pipe";
    }
    return link.pump() != nullptr ? "Pump" : kind_name(link);
}

std::string_view word_for(LinkStatus status) {
    switch (status) {
    case LinkStatus::short_of_head: return "closed because cannot deliver head";
    case LinkStatus::held_closed: return "temporarily closed";
    case LinkStatus::closed: return "closed";
    case LinkStatus::active: return "active";
    case LinkStatus::short_of_flow: return "open but cannot deliver flow";
    case LinkStatus::short_of_pressure: return "open but cannot deliver pressure";
    case LinkStatus::open: break;
    }
    return "open";
}

std::string_view word_for(Quantity quantity) {
    return pick(quantity, std::array{"Elevation", "Demand", "Head", "Pressure", "Quality", "Length",
                                     "Diameter", "Flow", "Velocity", "Headloss", "Quality", "State",
                                     "Setting", "Reaction", "F-Factor"});
}

std::string_view word_for(Statistic statistic) {
    return pick(statistic, std::array{"", "AVERAGE", "MINIMUM", "MAXIMUM", "DIFFERENTIAL"});
}

std::string_view word_for(FrictionFormula formula) {
    return pick(formula, std::array{"Hazen-Williams", "Darcy-Weisbach", "Chezy-Manning",
                                    "Colebrook-White", "Flamant"});
}

std::string unit_word(Quantity quantity, const Network& network) {
    const QualityOptions& quality = network.quality;
    if (quantity == Quantity::quality || quantity == Quantity::link_quality) {
        return quality.analysis == QualityAnalysis::trace ? network.nodes[quality.trace_node].id
                                                          : std::string{quality_symbol(quality)};
    }
    if (quantity == Quantity::reaction_rate && quality.analysis == QualityAnalysis::chemical) {
        return quality.concentration_unit + "/day";
    }
    if (quantity == Quantity::pressure) {
        return std::string{
            pick(network.pressure_unit, std::array{"PSI", "KPA", "METERS", "BAR", "FEET"})};
    }
    if (quantity == Quantity::head_loss) {
        return is_metric(network.flow_unit) ? "/1000m" : "/1000ft";
    }
    return std::string{symbol_of(quantity, network.units())};
}

std::string titled(const Link& link) {
    return std::string{word_for(link)} + ' ' + link.id;
}

}  // namespace caudal::rpt
