#pragma once

#include <string>

#include "engine/model/diagnostic.hpp"
#include "engine/model/network.hpp"

namespace caudal::inp {

/// The contents of a file that reads back as the same network, in the model's units and encoding.
std::string write_text(const Network& network);

/// Replaces what stock EPANET cannot read with the nearest thing that it can. Returns a warning for
/// each approximation, and an error for what has no such stand-in.
Diagnostics restrict_to_epanet(Network& network);

}  // namespace caudal::inp
