#pragma once

#include <filesystem>
#include <memory>
#include <vector>

#include "io/files/output_file.hpp"

namespace caudal::files {

/// The outputs of one command. None takes the place of an existing file until all are complete.
///
/// Each is written to a hidden file beside its target, and `commit` renames it. Without a commit,
/// the destructor removes all that was made. A symbolic link is followed, and a replaced file
/// hands on its permissions. What cannot be renamed over (a pipe, a device, the standard output)
/// is sent its contents on commit.
class StagedOutputs {
public:
    StagedOutputs();
    ~StagedOutputs();
    StagedOutputs(const StagedOutputs&) = delete;
    StagedOutputs& operator=(const StagedOutputs&) = delete;

    /// From now on, `open` refuses this file under any name.
    void protect(const std::filesystem::path& input);

    /// Makes a folder and its parents, if they are missing. Throws `PathError`.
    void make_folder(const std::filesystem::path& folder);

    /// Whether the path is already an input or an output.
    [[nodiscard]] bool is_taken(const std::filesystem::path& path) const;

    /// The file lives as long as this object. Throws `PathError`.
    OutputFile& open(const std::filesystem::path& path);

    /// Throws `FileError`.
    void commit();

private:
    struct Output;

    [[nodiscard]] bool is_input(const std::filesystem::path& path) const;

    std::vector<std::filesystem::path> inputs_;
    std::vector<std::filesystem::path> new_folders_;
    std::vector<std::unique_ptr<Output>> outputs_;
};

}  // namespace caudal::files
