#pragma once

#include "engine/model/diagnostic.hpp"
#include "engine/model/network.hpp"

namespace caudal {

/// Notes on where a model's quality analysis follows a habit of EPANET's that its author would not
/// expect.
Diagnostics quality_caveats(const Network& network);

}  // namespace caudal
