#pragma once

#include <span>
#include <string_view>

#include "engine/hydraulics/state.hpp"
#include "engine/model/diagnostic.hpp"
#include "engine/quality/results.hpp"
#include "io/rpt/pages.hpp"

// The parts of a report that appear once.

namespace caudal::rpt {

void write_summary(Pages& pages, const Network& network, std::string_view model_file);
void write_diagnostic(Pages& pages, const Diagnostic& diagnostic);
void write_flow_balance(Pages& pages, const Network& network, const FlowBalance& balance);
void write_mass_balance(Pages& pages, const Network& network, const QualitySummary& quality);
void write_energy(Pages& pages, const Network& network, const EnergyUse& use);

}  // namespace caudal::rpt
