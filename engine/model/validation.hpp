#pragma once

#include "engine/model/diagnostic.hpp"
#include "engine/model/network.hpp"

namespace caudal {

/// Every fault that stops a network from being solved, and the warnings and notes on its data.
/// Indices must be in range. Each diagnostic names its element, so a reader can add the line.
Diagnostics validate(const Network& network);

}  // namespace caudal
