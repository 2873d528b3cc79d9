#pragma once

#include "engine/model/links.hpp"
#include "epanet2_enums.h"

namespace caudal::toolkit {

/// An EN_LinkType.
inline int type_code_of(const Link& link) {
    if (const Valve* valve = link.valve()) {
        return EN_PRV + static_cast<int>(valve->type);
    }
    return link.pump() != nullptr ? EN_PUMP : link.is_check_valve() ? EN_CVPIPE : EN_PIPE;
}

/// The code must be a valve's.
inline ValveType valve_type_of(int code) {
    return static_cast<ValveType>(code - EN_PRV);
}

}  // namespace caudal::toolkit
