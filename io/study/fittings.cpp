#include "io/study/fittings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace caudal::study {
namespace {

struct Fitting {
    std::string_view name;
    double loss = 0.0;  ///< Velocity heads.
};

/// EMCALI's Table 7, whose 5.0 for a butterfly valve is elsewhere that of an angle valve. "k"
/// stands for one velocity head, so that any other loss can be given.
constexpr std::array<Fitting, 19> fitting_table{{
    {"globe_valve", 10.0},
    {"angle_valve", 5.0},
    {"butterfly_valve", 5.0},
    {"check_valve", 2.5},
    {"gate_valve", 0.2},
    {"short_elbow", 0.9},
    {"medium_elbow", 0.8},
    {"long_elbow", 0.6},
    {"elbow_45", 0.4},
    {"tee_run", 0.3},
    {"tee_branch", 1.8},
    {"coupling", 0.3},
    {"wye_run", 0.3},
    {"wye_branch", 0.8},
    {"square_entrance", 0.5},
    {"bell_entrance", 0.1},
    {"projecting_entrance", 0.9},
    {"exit", 1.0},
    {"k", 1.0},
}};

}  // namespace

Names fitting_names() {
    Names names;
    for (const Fitting& fitting : fitting_table) {
        names.push_back(fitting.name);
    }
    return names;
}

std::optional<design::Fittings> read_fittings(const Entry& entry) {
    if (!entry) {
        return std::nullopt;
    }
    const Names names = fitting_names();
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
        double loss = 0.0;
        for (const Fitting& fitting : fitting_table) {
            const auto named = fittings->find(fitting.name);
            loss += named != fittings->end() ? named->second * fitting.loss : 0.0;
        }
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
