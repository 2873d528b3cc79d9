#include <fmt/format.h>

#include "engine/surge/valve_styles.hpp"
#include "io/forms/list.hpp"
#include "io/forms/study_text.hpp"
#include "io/study/pipes.hpp"

// The forms of the studies that simulate transients.

namespace caudal::forms {
namespace {

using study::Dimension;

void ask_closure(Interview& form) {
    const Language& say = form.say;
    const Reply time = form.quantity({"closure", say("Closing time"), Need::required,
                                      say("From its present opening to shut, at one speed.")},
                                     Dimension::time);
    study::Names styles;
    for (const surge::ValveStyle& style : surge::valve_styles()) {
        styles.push_back(style.name);
    }
    form.put("opening", fmt::format("[[0, 1.0], [{}, 0.0]]", time.toml), time);
    form.put(form.choice({"type", say("Type of valve"), Need::required,
                          say("Most valves check the flow only late in their stroke.")},
                         choices_of(styles, say)));
}

void ask_rotor(Interview& form, const Reply& pump) {
    const Language& say = form.say;
    form.table(toml_table("pump", pump.text));
    form.put(form.quantity({"inertia", say("Inertia of pump and motor"), Need::optional,
                            say("Too high an estimate hides a surge. The maker's GD² is four times "
                                "this."),
                            say("estimated")},
                           Dimension::inertia));
    form.put(
        form.quantity({"rated_speed", say("Rated speed"), Need::optional, {}, say("estimated")},
                      Dimension::rotation));
}

void ask_trip(Interview& form, const Reply& pump) {
    const Language& say = form.say;
    const bool is_power_cut =
        count_elements(form.network).pumps > 1 &&
        form.choice({"pumps", say("Pumps that lose power"), Need::required},
                    {{"all", say("All of them, as in a power cut")}, {"one", say("Only this one")}})
                .text == "all";
    form.put("pump", is_power_cut ? toml_string("all") : pump.toml, pump);
    form.put("trip", toml_string("0 s"), pump);
    ask_rotor(form, pump);
}

void ask_event(Interview& form) {
    const Language& say = form.say;
    form.group("event", say("What happens"));
    form.table("[[event]]");
    const Reply kind = form.choice({"kind", say("Event"), Need::required},
                                   {{"link", say("A pump trips, or a valve closes")},
                                    {"outlet", say("A consumer's outlet closes")}},
                                   "link");
    if (kind.text == "outlet") {
        form.put(form.element({"outlet", say("Junction"), Need::required}, {"junction"}));
        ask_closure(form);
        return;
    }
    const Reply at = form.element({"link", say("Pump or valve"), Need::required,
                                   say("A pipe stands for a valve at its second node.")},
                                  {"pump", "valve", "pipe"});
    if (const Link* link = form.link(at); link != nullptr && link->pump() != nullptr) {
        ask_trip(form, at);
    } else if (link != nullptr) {
        form.put("valve", at.toml, at);
        ask_closure(form);
    }
}

void ask_pipes(Interview& form) {
    const Language& say = form.say;
    form.group("pipes", say("All pipes"));
    form.table("[defaults]");
    std::vector<Choice> sources = choices_of(study::material_names(), say);
    sources.insert(sources.begin(), {"given", say("I know the wave speed")});
    const Reply material = form.choice({"material", say("Material"), Need::required}, sources);
    if (material.text == "given") {
        form.put(
            form.quantity({"wave_speed", say("Wave speed"), Need::required}, Dimension::velocity));
    } else if (material) {
        form.put(material);
        form.put(form.diameter({"wall", say("Wall thickness"), Need::required}));
        form.put(form.choice({"restraint", say("Restraint"), Need::required,
                              say("An anchored pipe, as a buried one is, has the fastest wave.")},
                             {{"anchored", say("Anchored throughout")},
                              {"upstream", say("Anchored at its upper end")},
                              {"none", say("With expansion joints")}}));
    }
    form.put(form.quantity({"rating", say("Highest pressure allowed"), Need::required,
                            say("You may type another unit, as in 16 bar.")},
                           Dimension::pressure));
    form.put(form.quantity({"min_pressure", say("Lowest pressure allowed"), Need::required,
                            say("Zero allows no suction.")},
                           Dimension::pressure));

    form.group("unlike", say("Pipes that differ"), Interview::Role::folded);
    form.rows(say("Add pipes"), [&] {
        const Reply pipes = form.elements({"pipes", say("Pipes"), Need::required}, {"pipe"});
        const Reply speed = form.quantity({"wave_speed", say("Wave speed")}, Dimension::velocity);
        const Reply rating =
            form.quantity({"rating", say("Highest pressure allowed")}, Dimension::pressure);
        for (const std::string& id : pipes.ids) {
            form.table(toml_table("pipe", id));
            form.put(speed);
            form.put(rating);
        }
    });
}

}  // namespace

void ask_surge(Interview& form) {
    const Language& say = form.say;
    form.put_model();
    form.put_option("--frames", "");
    ask_event(form);
    ask_start(form, say("the beginning"));
    ask_pipes(form);
    ask_device(form);
}

void ask_valve(Interview& form) {
    const Language& say = form.say;
    form.put_model();
    form.group("position", say("The valve to choose"));
    form.table("[[position]]");
    const Reply at =
        form.element({"at", say("Valve, pump or pipe"), Need::required}, {"valve", "pump", "pipe"});
    form.put(at);
    form.put(form.choice({"service", say("Its job"), Need::required},
                         {{"isolating", say("To isolate")},
                          {"control", say("To control the flow or the pressure")},
                          {"check", say("To stop reverse flow")}}));
    form.put(form.file({"catalogue", say("Catalogue"), Need::optional, {}, say("generic valves")},
                       ".csv"));
    form.put(form.quantity({"max_loss",
                            say("Greatest loss when open"),
                            Need::optional,
                            {},
                            say("0.5 m; 1 m in a check valve")},
                           Dimension::pressure));
    if (const Link* link = form.link(at); link != nullptr && link->pump() != nullptr) {
        ask_rotor(form, at);
    }
    ask_pipes(form);
    ask_device(form);
}

}  // namespace caudal::forms
