#include "engine/surge/boiling.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/surge/refusal.hpp"

namespace caudal::surge {
namespace {

void refuse_boiling(const Network& network, std::vector<std::pair<double, std::string>> places,
                    double vapour) {
    constexpr std::size_t max_names = 50;
    if (places.empty()) {
        return;
    }
    std::ranges::sort(places);
    const Unit unit = network.units().pressure;
    std::vector<std::string> names;
    for (const auto& [pressure, name] :
         std::span{places}.first(std::min(places.size(), max_names))) {
        names.push_back(fmt::format("{} ({})", name, in_units(pressure, unit)));
    }
    throw Refusal{fmt::format("the steady state is below the vapour pressure of {} at {}{}",
                              in_units(vapour, unit), fmt::join(names, ", "),
                              places.size() > max_names
                                  ? fmt::format(" and {} more", places.size() - max_names)
                                  : ""),
                  Code::below_vapour_pressure};
}

}  // namespace

void refuse_boiling_nodes(const System& system) {
    std::vector<std::pair<double, std::string>> places;
    for (Index node = 0; node < system.network.nodes.size(); ++node) {
        const Joint& joint = system.joints[node];
        if (!joint.is_fixed && joint.head - joint.elevation <= system.medium.vapour) {
            places.emplace_back(joint.head - joint.elevation,
                                "node " + system.network.nodes[node].id);
        }
    }
    refuse_boiling(system.network, std::move(places), system.medium.vapour);
}

void refuse_boiling_pipes(const System& system) {
    std::vector<std::pair<double, std::string>> places;
    for (Index link = 0; link < system.links.size(); ++link) {
        const LinkParts& parts = system.links[link];
        if (parts.fit.treatment == Treatment::left_out) {
            continue;
        }
        double lowest = unbounded;
        for (const auto [distance, elevation] : parts.profile) {
            const double share = distance > 0.0 ? distance / parts.profile.back().x : 0.0;
            lowest = std::min(lowest, std::lerp(system.joints[parts.from].head,
                                                system.joints[parts.to].head, share) -
                                          elevation);
        }
        if (lowest <= system.medium.vapour) {
            places.emplace_back(lowest, "pipe " + system.network.links[link].id);
        }
    }
    refuse_boiling(system.network, std::move(places), system.medium.vapour);
}

}  // namespace caudal::surge
