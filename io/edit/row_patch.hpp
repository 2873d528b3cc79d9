#pragma once

#include <set>
#include <string>
#include <utility>

#include "io/edit/model_file.hpp"
#include "io/edit/row_groups.hpp"

namespace caudal::edit {

/// The parts of a file that must be written as the writer has them, since a lesser change failed.
struct Rewrites {
    std::set<std::pair<inp::Section, std::string>> groups;  ///< By their keys.
    std::set<inp::Section> sections;
};

struct RowPatch {
    LineChanges changes;
    std::set<inp::Section> sections;  ///< Those that it changes.
};

/// The least change to a file's lines that should make them say what `wanted`, a `plain_text_of`,
/// says. Each row of the file is laid beside the writer's row for it before the edit and after.
RowPatch patch_rows(const ModelFile& file, std::string_view wanted,
                    const std::optional<Renaming>& renaming, const Rewrites& rewrites);

}  // namespace caudal::edit
