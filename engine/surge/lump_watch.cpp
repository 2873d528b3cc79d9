#include "engine/surge/lump_watch.hpp"

namespace caudal::surge {

LumpWatch::LumpWatch(const System& system) : system_{system} {
    for (Index link = 0; link < system.links.size(); ++link) {
        const LinkParts& parts = system.links[link];
        if (parts.fit.treatment == Treatment::lumped) {
            const double area = circle_area(system.network.links[link].diameter());
            lumps_.push_back({link,
                              parts.fit.wave_speed / (gravity * area),
                              {&system.joints[parts.from].head},
                              {&system.joints[parts.to].head},
                              {&system.flow_in(link)}});
        }
    }
}

void LumpWatch::observe() {
    for (Lump& lump : lumps_) {
        lump.front = std::max({lump.front, lump.from_head.jump(), lump.to_head.jump(),
                               lump.impedance * lump.flow.jump()});
    }
}

void LumpWatch::mark(SurgeSummary& summary) const {
    // By joint: the sum of g A / a over the pipes that carry waves, and the count of all else.
    std::vector<double> admittance(system_.joints.size());
    std::vector<int> elements(system_.joints.size());
    for (const GridPipe& pipe : system_.grid.pipes) {
        admittance[pipe.from] += 1.0 / pipe.impedance;
        admittance[pipe.to] += 1.0 / pipe.impedance;
    }
    for (const auto& element : system_.link_elements) {
        ++elements[element->from];
        ++elements[element->to];
    }
    for (const auto& device : system_.protections) {
        ++elements[device->from];
    }
    std::vector<double> inside(system_.links.size());
    std::vector<double> passed_on(system_.joints.size());
    for (const Lump& lump : lumps_) {
        const LinkParts& parts = system_.links[lump.link];
        const auto reflection = [&](Index joint) {
            const double ratio = admittance[joint] * lump.impedance;
            const bool is_plain = elements[joint] == 1 && !system_.joints[joint].is_fixed;
            return is_plain ? std::abs(1.0 - ratio) / (1.0 + ratio) : 1.0;
        };
        inside[lump.link] =
            lump.front * std::min({1.0, 2.0 * reflection(parts.from), 2.0 * reflection(parts.to)});
        for (const Index joint : {parts.from, parts.to}) {
            const double share = std::min(2.0 / (1.0 + admittance[joint] * lump.impedance), 1.0);
            passed_on[joint] += system_.joints[joint].is_fixed ? 0.0 : share * inside[lump.link];
        }
    }
    for (PipeResult& pipe : summary.pipes) {
        const LinkParts& parts = system_.links[pipe.link];
        if (pipe.treatment != Treatment::left_out) {
            pipe.hidden_peak =
                std::max({inside[pipe.link], passed_on[parts.from], passed_on[parts.to]});
        }
    }
}

}  // namespace caudal::surge
