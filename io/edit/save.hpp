#pragma once

#include <optional>
#include <set>

#include "io/edit/model_file.hpp"
#include "io/edit/row_groups.hpp"

namespace caudal::edit {

struct SavedFile {
    SharedFile file;
    std::set<inp::Section> changed = {};
    /// The sections all of whose rows had to be written anew.
    std::set<inp::Section> rewritten = {};
    bool is_all_rewritten = false;
};

/// Changes a file into one that gives the edited network, and leaves every byte that it can.
///
/// Only the words that changed are replaced. The result is then read and held against the network.
/// Where the two differ, as when a later row overrides the one that changed, the rows of that
/// element are written anew, or else its section, or else the file.
///
/// The file must have no `unread_rows`. Throws `EditError` if no file gives that network.
SavedFile save_into(const ModelFile& file, const Network& edited,
                    const std::optional<Renaming>& renaming = {});

}  // namespace caudal::edit
