#include "engine/surge/grid_plan.hpp"
#include "tests/engine/surge/surge_case.hpp"

namespace caudal::surge {
namespace {

/// A main from R to J, in pipes of 1, 2, 3... reaches of 10 m, with 100 L/s drawn at J.
std::string main_of_pipes(int count, std::string_view roughness) {
    std::string junctions = "[RESERVOIRS]\nR 200\n[JUNCTIONS]\nJ 0 100\n";
    std::string pipes = "[PIPES]\n";
    std::string from = "R";
    for (int pipe = 1; pipe <= count; ++pipe) {
        const std::string to = pipe < count ? fmt::format("N{}", pipe) : "J";
        junctions += pipe < count ? to + " 0 0\n" : "";
        pipes += fmt::format("P{} {} {} {} 500 {}\n", pipe, from, to, 10 * pipe, roughness);
        from = to;
    }
    return junctions + pipes;
}

std::vector<double> envelopes_of(const SurgeSummary& summary) {
    std::vector<double> values;
    for (const PipeResult& pipe : summary.pipes) {
        for (const PipeStation& at : pipe.stations) {
            values.insert(values.end(), {at.head.max.value, at.head.max.time, at.head.min.value,
                                         at.head.min.time, at.max_cavity});
        }
    }
    return values;
}

}  // namespace

TEST_CASE("a front keeps its height and its speed through pipes of every number of reaches") {
    // 1,275 reaches fill more than one section, and end at every lane of a vector.
    SurgeCase transient{main_of_pipes(50, "1e6"), slam(13.0)};
    for (const bool cavities : {false, true}) {
        transient.options.cavities = cavities;
        double chainage = 0.0;
        double worst_height = 0.0;
        double worst_lead = 0.0;
        for (const PipeResult& pipe : transient.run().pipes) {
            for (const PipeStation& at : pipe.stations) {
                if (const double place = chainage + at.distance; place > 0.0) {
                    const double rise = at.head.max.value - at.head.initial;
                    worst_height = std::max(worst_height, std::abs(rise / joukowsky - 1.0));
                    worst_lead =
                        std::max(worst_lead, (12750.0 - place) / 1000.0 - at.head.max.time);
                }
            }
            chainage += pipe.stations.back().distance;
        }
        CHECK(worst_height < 5e-3);
        CHECK(worst_lead <= 0.0);
    }
}

TEST_CASE("threads that share a run change no bit of its results") {
    SurgeCase transient{main_of_pipes(220, "140"), slam(0.2)};
    // Hydrants and valves stir the whole main at once, and some of its pipes creep.
    for (Index at = 1; at < 219; ++at) {
        SurgeEvent event;
        event.kind = at % 10 == 0 ? SurgeEvent::Kind::valve : SurgeEvent::Kind::hydrant;
        event.at = at;
        event.flow = 0.05;
        event.stroke = {{0.0, at % 10 == 0 ? 1.0 : 0.0}, {0.05, at % 10 == 0 ? 0.0 : 1.0}};
        if (at % 5 == 0) {
            transient.options.events.push_back(event);
            transient.options.pipes[at].creep = {{0.1, 0.3}};
        }
    }
    for (const Friction friction : {Friction::steady, Friction::unsteady}) {
        transient.options.friction = friction;
        transient.options.threads = 1;
        const std::vector<double> alone = envelopes_of(transient.run());
        transient.options.threads = 3;
        REQUIRE(useful_threads(transient.network, transient.options, 0.01) == 3);
        CHECK(envelopes_of(transient.run()) == alone);
        CHECK(transient.summary.max_head_change > 10.0);
    }
}

}  // namespace caudal::surge
