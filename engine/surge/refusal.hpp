#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string>

#include "engine/model/diagnostic.hpp"
#include "engine/model/units.hpp"

namespace caudal::surge {

/// Ends a study that cannot be run. `simulate` turns it into a diagnostic.
struct Refusal : std::runtime_error {
    explicit Refusal(const std::string& cause, Code reason = Code::bad_study_value)
        : std::runtime_error{cause}, code{reason} {}
    Code code;
};

/// For a message, as "12.35 m".
inline std::string in_units(double value, const Unit& unit) {
    return fmt::format("{:.5g} {}", unit.from_si(value), unit.symbol);
}

}  // namespace caudal::surge
