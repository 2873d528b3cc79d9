#pragma once

#include <algorithm>
#include <string_view>

#include "engine/model/diagnostic.hpp"

namespace caudal {

/// Whether a diagnostic has the code, and the words in its message.
inline bool mentions(const Diagnostics& diagnostics, Code code, std::string_view words = {}) {
    return std::any_of(diagnostics.begin(), diagnostics.end(), [&](const Diagnostic& each) {
        return each.code == code && each.message.find(words) != std::string::npos;
    });
}

}  // namespace caudal
