#pragma once

#include <string>
#include <string_view>

namespace caudal {

struct RandomModelOptions {
    /// Thick with valves, check valves, pumps, and tanks that are full or empty.
    bool hard = false;
    /// With `hard`: regulating valves may meet, in series and in parallel, as EPANET forbids.
    bool valves_meet = false;
    std::string_view friction = "H-W";
    std::string_view flow_unit = "LPS";
    double flow_per_lps = 1.0;
    bool us_units = false;
    bool shuffle_rows = false;
    bool reverse_pipes = false;  ///< Swaps the ends of each plain pipe.
    int hours = 0;
};

/// The `.inp` text of a looped network of 8 to 40 junctions. The options other than `hard` and
/// `friction` change only how it is written.
///
/// It has a solution: each junction can be reached from a reservoir through links that pass any
/// forward flow, and the valves that limit flow stand on loops.
std::string random_model(unsigned seed, const RandomModelOptions& options = {});

}  // namespace caudal
