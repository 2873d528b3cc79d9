#include "io/forms/list.hpp"

namespace caudal::forms {

std::vector<FormKind> all_forms(const Language& say) {
    return {
        {"surge",
         {say("Water hammer"),
          say("Trips a pump or closes a valve, and checks the pressures in every pipe.")},
         ask_surge},
        {"valve",
         {say("Choice of valve"), say("Ranks the valves of a catalogue for one position.")},
         ask_valve},
        {"pump",
         {say("Pump duty"), say("Finds each station's duty points, power and suction margin.")},
         ask_pump},
        {"source-head",
         {say("Head of a source"), say("Finds the least head that serves every outlet.")},
         ask_source_head},
        {"fireflow", {say("Fire flow"), say("Finds what each hydrant can give.")}, ask_fire_flow},
        {"check", {say("Design check"), say("Judges the model by a standard.")}, ask_check},
        {"design",
         {say("Design"), say("Works out design flows, or chooses the cheapest pipe sizes.")},
         ask_design},
        {"sewer", {say("Gravity sewer"), say("Checks or designs a gravity sewer.")}, ask_sewer},
        {"batch",
         {say("Batch of scenarios"), say("Runs many variants of the model, and compares them.")},
         ask_batch},
        {"doctor",
         {say("Examination of a model"), say("Finds the likely mistakes in the model.")},
         ask_doctor},
        {"run",
         {say("Report of a run"), say("Simulates the model over its duration, and reports on it.")},
         ask_run},
    };
}

}  // namespace caudal::forms
