#pragma once

#include <filesystem>

#include "io/files/staged_outputs.hpp"
#include "io/report/document.hpp"

namespace caudal::csv {

/// A file for each table, with summary.csv and units.csv. The folder must exist.
void write_tables(const report::Document& document, const std::filesystem::path& folder,
                  files::StagedOutputs& outputs);

}  // namespace caudal::csv
