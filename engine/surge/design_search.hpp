#pragma once

#include "engine/surge/design_runner.hpp"

namespace caudal::surge {

/// The values in a search's first sweep.
inline constexpr int search_samples = 16;

/// Seeks the least safe value of a variable. Peaks need not fall steadily, so it sweeps the whole
/// range, and bisects only above the last failure.
SearchResult search_design(DesignRunner& runner, const Design& design, const DesignSearch& search);

}  // namespace caudal::surge
