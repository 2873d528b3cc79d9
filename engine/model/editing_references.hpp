#pragma once

#include "engine/model/editing.hpp"

// Every place where one part of a network refers to another.

namespace caudal {

bool names(const Control& control, ElementRef element);
bool names(const Rule& rule, ElementRef element);

/// Keeps the nodes and links that the rosters list, in their order. No link, control or rule that
/// stays may refer to one that goes.
void renumber(Network& network, const Roster& nodes, const Roster& links);

// Each prepares for the removal of one item of a list.
void drop_references_to_pattern(Network& network, Index pattern);
void drop_references_to_curve(Network& network, Index curve);

}  // namespace caudal
