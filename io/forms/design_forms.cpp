#include "io/forms/list.hpp"
#include "io/forms/study_text.hpp"
#include "io/studies/check/profile.hpp"
#include "io/study/pipes.hpp"

// The forms of the studies that make a design, or judge one.

namespace caudal::forms {
namespace {

using study::Dimension;

std::string_view per_head_unit(const Interview& form) {
    return form.network.units().metric ? "L/d" : "gal/d";
}

void ask_design_flows(Interview& form) {
    const Language& say = form.say;
    form.group("demand", say("Demand"));
    form.table("[population]");
    form.put(form.number({"people", say("People at the design year"), Need::required}));
    form.table("[demand]");
    const Reply standard =
        form.choice({"standard", say("Standard"), Need::required,
                     say("RAS multiplies the peak day by k2. The others multiply the mean.")},
                    {{"anda", "ANDA"}, {"ras", "RAS"}, {"textbook", say("Textbook method")}});
    form.put(standard);
    form.put(form.quantity({"per_head", say("Use for each person"), Need::required},
                           Dimension::flow, per_head_unit(form)));
    const Reply losses = form.quantity({"losses", say("Losses, as a share of the supply"),
                                        standard.text == "ras" ? Need::required : Need::optional},
                                       Dimension::fraction);
    form.put(losses);
    form.put("losses_of", toml_string("supply"), losses);
    form.put(form.number({"k1", say("Factor of the peak day, k1"), Need::required}));
    form.put(form.number({"k2", say("Factor of the peak hour, k2"), Need::required}));
    form.put(form.quantity({"fire", say("Fire flow")}, Dimension::flow));
    if (form.has_model() &&
        form.flag({"share", say("Share it among the model's junctions, by length of pipe")})) {
        form.put_model();
    } else if (!form.network.units().metric) {
        form.table("");
        form.put("units", toml_string("us"), standard);
    }
}

void ask_pipe_sizes(Interview& form) {
    const Language& say = form.say;
    form.put_model();
    form.group("sizing", say("Limits"));
    form.table("[pipes]");
    form.put(form.quantity({"min_pressure", say("Lowest pressure allowed"), Need::required},
                           Dimension::pressure));
    form.put(form.quantity({"max_velocity", say("Highest velocity allowed")}, Dimension::velocity));
    form.put(form.elements({"keep", say("Pipes that keep their size")}, {"pipe"}));
    const Reply catalogue = form.file(
        {"catalogue", say("Catalogue"), Need::optional, {}, say("the sizes below")}, ".csv");
    form.put(catalogue);
    if (!catalogue) {
        form.group("sizes", say("Sizes on sale"));
        form.rows(say("Add a size"), [&] {
            form.table("[[pipes.catalogue]]");
            form.put(form.diameter({"diameter", say("Inside diameter"), Need::required}));
            form.put(
                form.number({"cost_per_metre", say("Price of a metre, laid"), Need::required}));
        });
    }
}

void ask_sewage(Interview& form) {
    const Language& say = form.say;
    form.group("sewage", say("Flows"));
    form.put(
        form.quantity({"intensity", say("Intensity of rain"), Need::optional, {}, say("no rain")},
                      Dimension::velocity, "mm/h"));
    form.table("[sewer.sanitary]");
    const Reply method = form.choice({"method", say("Method for sewage"), Need::required},
                                     {{"emcali", "EMCALI"},
                                      {"anda", "ANDA"},
                                      {"anda_condominial", say("ANDA, condominial")},
                                      {"none", say("None: the files give the flows")}});
    if (method && method.text != "none") {
        form.put(method);
        form.put(form.quantity({"water_use", say("Use for each person"), Need::required},
                               Dimension::flow, per_head_unit(form)));
        form.put(form.quantity({"infiltration", say("Infiltration"), Need::required},
                               Dimension::velocity, "L/s/ha"));
    }
}

}  // namespace

void ask_check(Interview& form) {
    const Language& say = form.say;
    form.put_model();
    form.group("rules", say("Rules"), Interview::Role::options);
    form.put_option(form.file({"profile", say("Standard"), Need::required}, ".toml",
                              study::builtin_profile_names()));
    form.group("design", say("What the model does not say"));
    form.table("[design]");
    form.put(form.number({"years", say("Design period, in years"), Need::optional,
                          say("A rule that lacks a figure is listed as not checked.")}));
    form.put(form.number({"population", say("People at the design year")}));
    form.table("[defaults]");
    form.put(form.choice({"material", say("Material")}, choices_of(study::material_names(), say)));
    form.put(form.quantity({"rating", say("Highest pressure allowed")}, Dimension::pressure));
    form.put(form.quantity({"cover", say("Soil over the pipes")}, Dimension::length));
    form.table("[fireflow]");
    form.put(form.elements({"hydrants", say("Hydrants")}, {"junction"}));
    form.put(form.quantity({"flow", say("Fire flow"), Need::optional, {}, say("the standard's")},
                           Dimension::flow));
}

void ask_design(Interview& form) {
    const Language& say = form.say;
    form.group("task", "");
    const Reply task = form.choice(
        {"kind", say("What to design"), Need::required},
        {{"flows", say("The design flows")}, {"pipes", say("The sizes of the pipes")}}, "flows");
    task.text == "pipes" ? ask_pipe_sizes(form) : ask_design_flows(form);
    if (form.names_model()) {
        form.put_output("--inp", "-designed.inp");
    }
}

void ask_sewer(Interview& form) {
    const Language& say = form.say;
    form.group("sewer", say("The sewer"));
    const Reply source = form.choice(
        {"source", say("Given by"), Need::required},
        {{"tables", say("Tables of manholes and reaches")}, {"swmm", say("A SWMM model")}},
        "tables");
    if (source.text == "swmm") {
        form.put(form.file({"model", say("A SWMM model"), Need::required}, ".inp"));
        form.table("[sewer]");
    } else {
        form.table("[sewer]");
        form.put(form.file({"manholes", say("Table of manholes"), Need::required}, ".csv"));
        form.put(form.file({"reaches", say("Table of reaches"), Need::required}, ".csv"));
        form.put(form.number(
            {"n", say("Manning's n"), Need::optional, say("For each reach that gives none.")}));
    }
    form.put(form.choice({"material", say("Material")},
                         choices_of({"pvc", "hdpe", "grp", "concrete", "ductile_iron"}, say)));
    const Reply profile =
        form.file({"profile", say("Standard"), Need::optional, {}, say("no rules")}, ".toml",
                  study::builtin_profile_names(study::ProfileSubject::sewer));
    form.put(profile);
    ask_sewage(form);
    if (profile) {
        form.group("choose", say("Choose the pipes and their levels"), Interview::Role::folded);
        form.table("[sewer.design]");
        const Reply catalogue = form.file({"catalogue", say("Catalogue")}, ".csv");
        form.put(catalogue);
        if (catalogue) {
            form.put(form.number(
                {"excavation_price", say("Price of digging a cubic metre"), Need::required}));
            form.put(form.number({"manhole_price", say("Price of a metre of manhole")}));
        }
    }
    form.group("export", "", Interview::Role::options);
    if (form.flag({"swmm", say("Write a model for SWMM")})) {
        form.put_output("--swmm", "-swmm.inp");
    }
}

}  // namespace caudal::forms
