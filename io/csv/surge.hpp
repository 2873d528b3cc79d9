#pragma once

#include <filesystem>
#include <map>

#include "engine/surge/record.hpp"
#include "io/files/staged_outputs.hpp"

namespace caudal::csv {

/// Writes a surge study's tables into a folder that exists, in the model's units. Every table is
/// written, if only as its heading, so that none is left from an earlier study.
class SurgeWriter {
public:
    /// Opens the files, so that a bad path is known before the run.
    SurgeWriter(const std::filesystem::path& folder, files::StagedOutputs& outputs);

    void write(const surge::Record& record);

private:
    std::map<std::string_view, files::OutputFile*> files_;
};

}  // namespace caudal::csv
