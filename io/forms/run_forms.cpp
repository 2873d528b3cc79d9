#include "io/forms/list.hpp"

// The forms of the studies that run a model over its duration.

namespace caudal::forms {
namespace {

using study::Dimension;

Reply ask_duration(Interview& form) {
    const Language& say = form.say;
    return form.quantity({"duration", say("Duration"), Need::optional, {}, say("the model's")},
                         Dimension::time, "h");
}

void ask_growth(Interview& form) {
    const Language& say = form.say;
    form.group("growth", say("Demands"));
    form.rows(say("Add a scenario"), [&] {
        form.table("[[batch.scenario]]");
        form.put(form.text({"name", say("Name"), Need::required}));
        form.put(form.number({"demand_multiplier", say("Demand multiplier"), Need::required}));
    });
}

}  // namespace

void ask_batch(Interview& form) {
    const Language& say = form.say;
    form.put_model();
    form.group("batch", "");
    form.table("[batch]");
    const Reply kind = form.choice({"kind", say("Scenarios"), Need::required},
                                   {{"pipes", say("Each pipe out of service in turn")},
                                    {"pumps", say("Each pump out of service in turn")},
                                    {"growth", say("Several levels of demand")},
                                    {"csv", say("The rows of a table")}});
    if (kind.text == "csv") {
        form.put(form.file({"csv", say("Table of scenarios"), Need::required}, ".csv"));
    } else if (kind && kind.text != "growth") {
        form.put("close", kind.toml, kind);
        form.table("[batch.set]");
        form.put(form.quantity(
            {"required_pressure", say("Pressure that meets a demand in full"), Need::required},
            Dimension::pressure));
    }
    form.table("[batch.set]");
    form.put(ask_duration(form));
    if (kind.text == "growth") {
        ask_growth(form);
    }
}

void ask_doctor(Interview& form) {
    form.put_model();
    form.group("run", "", Interview::Role::options);
    form.put_option(ask_duration(form));
}

void ask_run(Interview& form) {
    const Language& say = form.say;
    ask_doctor(form);
    if (form.flag({"rpt", say("Write EPANET's text report")})) {
        form.put_output("--rpt", ".rpt");
    }
}

}  // namespace caudal::forms
