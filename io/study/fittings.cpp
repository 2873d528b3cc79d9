#include "io/study/fittings.hpp"

#include <fmt/core.h>

#include <cmath>

namespace caudal::study {

std::optional<design::Fittings> read_fittings(const Entry& entry, const Names& names) {
    if (!entry) {
        return std::nullopt;
    }
    design::Fittings fittings;
    if (entry.is(Value::Kind::table)) {
        entry.allow(names);
        for (const Entry& member : entry.members()) {
            fittings[std::string{member.key()}] = member.number({0.0, 1e6}).value_or(0.0);
        }
        return fittings;
    }
    for (const Entry& item : entry.items()) {
        if (const auto at = item.choice(names)) {
            fittings[std::string{names[*at]}] += 1.0;
        }
    }
    return fittings;
}

void apply_fittings(Study& study, Network& network) {
    for (Index link = 0; link < network.links.size(); ++link) {
        auto* pipe = std::get_if<Pipe>(&network.links[link].kind);
        const Entry entry = study.pipe_entry(link, "fittings");
        const auto fittings = pipe != nullptr ? read_fittings(entry) : std::nullopt;
        if (!fittings) {
            continue;
        }
        const double loss = design::minor_loss_of(*fittings);
        if (std::abs(loss - pipe->minor_loss) > 0.005) {
            entry.fail(
                fmt::format("these give pipe {} a K of {:.4g}, in place of the model's {:.4g}",
                            network.links[link].id, loss, pipe->minor_loss),
                Code::assumed_value);
        }
        pipe->minor_loss = loss;
    }
}

}  // namespace caudal::study
