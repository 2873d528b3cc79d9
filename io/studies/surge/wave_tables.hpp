#pragma once

#include "engine/surge/record.hpp"
#include "io/studies/job.hpp"
#include "io/studies/surge/profiles.hpp"

namespace caudal::studies {

/// Adds the tables "route", with a row for each point of a path, and "wave", with a row for each
/// instant and a column for each point. Without a path, it is that of the first event that has one.
void tabulate_wave(Job& job, Document& document, const surge::SurgeRecord& record,
                   const std::optional<EnvelopePath>& path);

}  // namespace caudal::studies
