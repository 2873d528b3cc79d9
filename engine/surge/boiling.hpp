#pragma once

#include "engine/surge/system.hpp"

// A transient cannot start from water that boils. Each of these throws a `Refusal` that names the
// places at vapour pressure or below.

namespace caudal::surge {

void refuse_boiling_nodes(const System& system);
/// Anywhere along their profiles.
void refuse_boiling_pipes(const System& system);

}  // namespace caudal::surge
