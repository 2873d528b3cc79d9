#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "engine/hydraulics/simulation.hpp"
#include "tests/support/models.hpp"

namespace caudal {

/// Within a share of the expected value. The default covers EPANET's rounded constants.
inline doctest::Approx close_to(double expected, double share = 0.002) {
    return doctest::Approx(expected).epsilon(share).scale(1e-3);
}

/// Every step of a run, read by ID and in the model's units.
class Solved {
public:
    explicit Solved(Network model) : network{std::move(model)} {
        Simulation simulation{network};
        do {
            steps.push_back(simulation.solve());
            states.push_back(simulation.state());
        } while (simulation.advance() > 0);
        end = simulation.state();
    }
    /// A model in L/s that converges tightly, unless the text says otherwise.
    explicit Solved(const std::string& text)
        : Solved{model_of("[OPTIONS]\nUNITS LPS\nACCURACY 1e-5\n" + text)} {}

    [[nodiscard]] Index node(std::string_view id) const { return index_of(network.nodes, id); }
    [[nodiscard]] Index link(std::string_view id) const { return index_of(network.links, id); }

    [[nodiscard]] const State& at(Seconds time) const {
        const auto state = std::ranges::find(states, time, &State::time);
        if (state == states.end()) {
            throw std::out_of_range{"no step at " + clock_text(time)};
        }
        return *state;
    }
    [[nodiscard]] double head(std::string_view id, Seconds time = 0) const {
        return network.units().length.from_si(at(time).head[node(id)]);
    }
    [[nodiscard]] double outflow(std::string_view id, Seconds time = 0) const {
        return network.units().flow.from_si(at(time).outflow[node(id)]);
    }
    [[nodiscard]] double flow(std::string_view id, Seconds time = 0) const {
        return network.units().flow.from_si(at(time).flow_through(link(id)));
    }
    [[nodiscard]] LinkStatus status(std::string_view id, Seconds time = 0) const {
        return at(time).status[link(id)];
    }

    /// The IDs that findings of this cause name, each once, joined by spaces.
    [[nodiscard]] std::string found(Code code) const {
        std::string ids;
        for (const Step& step : steps) {
            for (const Finding& finding : step.findings) {
                const std::string id = finding.code == code ? id_of(finding) : "";
                if (!id.empty() && (" " + ids + " ").find(" " + id + " ") == std::string::npos) {
                    ids += ids.empty() ? id : " " + id;
                }
            }
        }
        return ids;
    }
    [[nodiscard]] bool balanced() const {
        return std::ranges::all_of(
            steps, [](const Step& step) { return step.balance == Balance::balanced; });
    }

    Network network;
    std::vector<State> states;
    std::vector<Step> steps;
    State end;  ///< With the totals of the whole run.

private:
    template <class Element>
    static Index index_of(const std::vector<Element>& elements, std::string_view id) {
        const auto element = std::ranges::find(elements, id, &Element::id);
        if (element == elements.end()) {
            throw std::out_of_range{"no element " + std::string{id}};
        }
        return static_cast<Index>(element - elements.begin());
    }
    [[nodiscard]] std::string id_of(const Finding& finding) const {
        if (!finding.element) {
            return "network";
        }
        const auto [kind, index] = *finding.element;
        return kind == ElementRef::Kind::node ? network.nodes[index].id : network.links[index].id;
    }
};

}  // namespace caudal
