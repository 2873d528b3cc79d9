#pragma once

#include "engine/studies/fittings.hpp"
#include "io/study/study.hpp"

namespace caudal::study {

/// A list of names, or a table of how many there are of each. None if the key is absent.
std::optional<design::Fittings> read_fittings(const Entry& entry,
                                              const Names& names = design::fitting_names());

/// Gives each pipe that names its fittings their sum of K, in place of the model's minor loss.
void apply_fittings(Study& study, Network& network);

}  // namespace caudal::study
