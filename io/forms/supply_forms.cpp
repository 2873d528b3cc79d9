#include <algorithm>

#include "io/forms/list.hpp"
#include "io/forms/study_text.hpp"

// The forms of the studies that ask what a network can supply.

namespace caudal::forms {
namespace {

using study::Dimension;

bool has_emitters(const Network& network) {
    return std::ranges::any_of(network.nodes, [](const Node& node) {
        const auto* junction = std::get_if<Junction>(&node.kind);
        return junction != nullptr && junction->emitter_coefficient > 0.0;
    });
}

void ask_sprinklers(Interview& form) {
    const Language& say = form.say;
    form.group("sprinklers", say("Sprinklers"));
    form.put(form.quantity(
        {"sprinkler_pressure", say("Least pressure at a sprinkler"), Need::optional, {}, "7 psi"},
        Dimension::pressure));
    const Reply density =
        form.quantity({"density", say("Density of discharge")}, Dimension::velocity,
                      form.network.units().metric ? "mm/min" : "gpm/ft2");
    form.put(density);
    if (density) {
        form.put(form.quantity({"coverage", say("Area that a sprinkler covers"), Need::required},
                               Dimension::area));
    }
    form.put(form.quantity({"duration", say("Duration of the fire"), Need::optional, {}, "30"},
                           Dimension::time, "min"));
    form.put(form.quantity({"reserve", say("Reserve as built")}, Dimension::volume));
    form.group("areas", say("Design areas"), Interview::Role::folded);
    form.rows(say("Add an area"), [&] {
        form.table("[[area]]");
        form.put(form.text({"name", say("Name"), Need::required}));
        form.put(form.elements({"sprinklers", say("Sprinklers")}, {"junction"}));
        form.put(form.elements({"hoses", say("Hoses")}, {"junction"}));
    });
}

}  // namespace

void ask_start(Interview& form, std::string usual) {
    const Language& say = form.say;
    if (form.network.times.duration > 0) {
        form.table("");
        form.put(form.quantity({"start", say("Time in the model's run"), Need::optional,
                                say("Another hour may be worse."), std::move(usual)},
                               Dimension::time, "h"));
    }
}

void ask_pump(Interview& form) {
    const Language& say = form.say;
    form.put_model();
    form.group("site", say("The site"));
    form.table("[site]");
    form.put(form.quantity(
        {"altitude", say("Altitude"), Need::optional, {}, say("that of the junctions")},
        Dimension::length));
    ask_start(form, say("the beginning"));
    form.group("pumps", say("The maker's figures"));
    form.rows(say("Add a pump"), [&] {
        const Reply pump = form.element({"pump", say("Pump"), Need::required}, {"pump"});
        form.table(toml_table("pump", pump.text));
        const std::string unchecked = say("not checked");
        form.put(
            form.quantity({"npsh_required", say("NPSH required"), Need::optional, {}, unchecked},
                          Dimension::pressure, form.network.units().length.symbol));
        form.put(form.quantity({"motor", say("Power of the motor"), Need::optional, {}, unchecked},
                               Dimension::power));
        form.put(form.quantity({"rated_flow", say("Flow at best efficiency")}, Dimension::flow));
    });
}

void ask_source_head(Interview& form) {
    const Language& say = form.say;
    const bool has_sprinklers = has_emitters(form.network);
    form.put_model();
    form.group("source", say("The source"));
    form.table("[fire]");
    form.put(form.element({"source", say("Pump, reservoir or tank"), Need::required},
                          {"pump", "reservoir", "tank"}));
    form.put(form.quantity({"node_pressure", say("Least pressure at junctions with a demand"),
                            has_sprinklers ? Need::optional : Need::required},
                           Dimension::pressure));
    ask_start(form, say("the peak of demand"));
    if (has_sprinklers) {
        form.table("[fire]");
        ask_sprinklers(form);
    }
}

void ask_fire_flow(Interview& form) {
    const Language& say = form.say;
    form.put_model();
    form.group("fire", say("The fire"));
    form.table("[fireflow]");
    form.put(form.quantity({"flow", say("Flow that a hydrant must give"), Need::required},
                           Dimension::flow));
    form.put(form.quantity({"pressure", say("Pressure that must be left"), Need::required,
                            say("At the hydrant, and at every junction with a demand.")},
                           Dimension::pressure));
    form.put(form.elements({"hydrants", say("Hydrants"), Need::optional, {}, say("every junction")},
                           {"junction"}));
    ask_start(form, say("the peak of demand"));
}

}  // namespace caudal::forms
