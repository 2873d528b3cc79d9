#include "engine/quality/caveats.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace caudal {
namespace {

/// At a usual speed, water crosses a shorter pipe within one quality step anyway.
constexpr double notable_length = 100.0;  // m

bool switches_off(const Network& network, const QualitySource& source) {
    if (!source.pattern || source.strength == 0.0) {
        return false;
    }
    const std::vector<double>& factors = network.patterns[*source.pattern].factors;
    return std::find(factors.begin(), factors.end(), 0.0) != factors.end();
}

}  // namespace

Diagnostics quality_caveats(const Network& network) {
    Diagnostics notes;
    if (network.quality.analysis == QualityAnalysis::none || network.times.duration == 0) {
        return notes;
    }
    for (Index at = 0; at < network.links.size(); ++at) {
        const Link& link = network.links[at];
        if (link.is_check_valve() && link.pipe()->length > notable_length) {
            notes.push_back(
                {Code::quality_simplified,
                 fmt::format("as in EPANET, water crosses pipe {} in no time, since it "
                             "has a check valve; give the valve a short pipe of its own",
                             link.id),
                 ElementRef::link(at)});
        }
    }
    const bool has_sources = network.quality.analysis == QualityAnalysis::chemical;
    for (Index at = network.junction_count(); has_sources && at < network.nodes.size(); ++at) {
        const Node& node = network.nodes[at];
        if (node.storage() != nullptr || !node.source) {
            continue;
        }
        if (switches_off(network, *node.source)) {
            notes.push_back({Code::quality_simplified,
                             fmt::format("as in EPANET, reservoir {} keeps its last quality while "
                                         "its source's pattern is zero",
                                         node.id),
                             ElementRef::node(at)});
        }
        if (node.source->kind == SourceKind::setpoint &&
            (node.initial_quality > 0.0 || node.source->pattern)) {
            notes.push_back({Code::quality_simplified,
                             fmt::format("as in EPANET, reservoir {} gives only what its setpoint "
                                         "would add; make it a source of concentration",
                                         node.id),
                             ElementRef::node(at)});
        }
    }
    return notes;
}

}  // namespace caudal
