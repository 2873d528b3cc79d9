#include "io/files/staged_outputs.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <optional>

namespace caudal::files {
namespace {

namespace fs = std::filesystem;
using FileStatus = struct stat;

std::optional<FileStatus> status_of(const fs::path& path) {
    FileStatus status{};
    return ::stat(path.c_str(), &status) == 0 ? std::optional{status} : std::nullopt;
}

bool is_same(const std::optional<FileStatus>& a, const std::optional<FileStatus>& b) {
    return a && b && a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/// The standard output or error, if that is what the file is.
std::optional<int> standard_stream(const std::optional<FileStatus>& file) {
    for (const int descriptor : {STDOUT_FILENO, STDERR_FILENO}) {
        if (FileStatus status{}; ::fstat(descriptor, &status) == 0 && is_same(status, file)) {
            return descriptor;
        }
    }
    return std::nullopt;
}

/// The absolute path with every link followed, even one to a file that does not exist yet.
fs::path resolved(const fs::path& path) {
    constexpr int max_links = 40;
    std::error_code error;
    fs::path target = fs::absolute(path, error);
    for (int link = 0; link < max_links && fs::is_symlink(target, error); ++link) {
        target = target.parent_path() / fs::read_symlink(target, error);
    }
    const fs::path canonical = fs::weakly_canonical(target, error);
    return error ? target : canonical;
}

[[noreturn]] void refuse(const fs::path& path, int error_number) {
    throw PathError{cannot_write(path.string(), error_number)};
}

void copy(OutputFile& from, OutputFile& to) {
    std::vector<std::byte> block(std::size_t{1} << 17);
    for (std::int64_t offset = 0; offset < from.size(); offset += std::ssize(block)) {
        const auto part = std::span{block}.first(std::min(std::ssize(block), from.size() - offset));
        from.read(offset, part);
        to.write(bytes_of(part));
    }
}

}  // namespace

struct StagedOutputs::Output {
    fs::path name;
    fs::path target;
    fs::path temporary;  ///< Empty if there is nothing to rename.
    std::unique_ptr<OutputFile> file;
    std::unique_ptr<OutputFile> stream;  ///< Where `file` is copied, if it cannot be renamed.

    void stage_beside_target(const std::optional<FileStatus>& existing) {
        if (existing && ::access(target.c_str(), W_OK) != 0) {
            refuse(name, errno);
        }
        for (int attempt = 0; !file; ++attempt) {
            const fs::path folder = target.parent_path();
            const fs::path path = folder / fmt::format(".caudal-{}-{}", ::getpid(), attempt);
            const int descriptor = ::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL, 0666);
            if (descriptor >= 0) {
                temporary = path;
                file = std::make_unique<OutputFile>(descriptor, name, folder);
                if (existing) {
                    ::fchmod(descriptor, existing->st_mode & 0777);
                }
            } else if (errno != EEXIST) {
                refuse(name, errno);
            }
        }
    }

    void stage_for_stream(const std::optional<FileStatus>& existing) {
        const std::optional<int> standard = standard_stream(existing);
        const int descriptor = standard ? ::dup(*standard) : ::open(name.c_str(), O_WRONLY);
        if (descriptor < 0) {
            refuse(name, errno);
        }
        auto opened = std::make_unique<OutputFile>(descriptor, name, fs::path{});
        if (is_same(existing, status_of("/dev/null"))) {
            file = std::move(opened);
        } else {
            file = opened->scratch();
            stream = std::move(opened);
        }
    }
};

StagedOutputs::StagedOutputs() = default;

StagedOutputs::~StagedOutputs() {
    for (const auto& output : outputs_) {
        if (!output->temporary.empty()) {
            ::unlink(output->temporary.c_str());
        }
    }
    std::for_each(new_folders_.rbegin(), new_folders_.rend(),
                  [](const fs::path& folder) { ::rmdir(folder.c_str()); });
}

void StagedOutputs::protect(const fs::path& input) {
    inputs_.push_back(input);
}

void StagedOutputs::make_folder(const fs::path& folder) {
    fs::path so_far;
    for (const fs::path& part : folder) {
        so_far /= part;
        if (const auto existing = status_of(so_far)) {
            if (!S_ISDIR(existing->st_mode)) {
                refuse(folder, ENOTDIR);
            }
        } else if (::mkdir(so_far.c_str(), 0777) == 0) {
            new_folders_.push_back(so_far);
        } else {
            refuse(folder, errno);
        }
    }
}

bool StagedOutputs::is_input(const fs::path& path) const {
    const auto status = status_of(path);
    return status && S_ISREG(status->st_mode) &&
           std::any_of(inputs_.begin(), inputs_.end(),
                       [&](const fs::path& input) { return is_same(status_of(input), status); });
}

bool StagedOutputs::is_taken(const fs::path& path) const {
    const fs::path target = resolved(path);
    return is_input(path) || std::any_of(outputs_.begin(), outputs_.end(), [&](const auto& output) {
               return output->target == target;
           });
}

OutputFile& StagedOutputs::open(const fs::path& path) {
    const auto existing = status_of(path);
    if (!existing && (errno != ENOENT || !path.has_filename())) {
        refuse(path, errno);
    }
    if (is_taken(path) && !is_same(existing, status_of("/dev/null"))) {
        throw PathError{fmt::format("cannot write {}: it is also {}", path.string(),
                                    is_input(path) ? "an input" : "another output")};
    }
    Output& output = *outputs_.emplace_back(std::make_unique<Output>());
    output.name = path;
    output.target = resolved(path);
    try {
        if (existing && (!S_ISREG(existing->st_mode) || standard_stream(existing))) {
            output.stage_for_stream(existing);
        } else {
            output.stage_beside_target(existing);
        }
    } catch (const PathError&) {
        outputs_.pop_back();
        throw;
    }
    return *output.file;
}

void StagedOutputs::commit() {
    // All that can run out of space comes before the first rename.
    for (const auto& output : outputs_) {
        if (output->stream) {
            copy(*output->file, *output->stream);
            output->stream->close();
        }
        output->file->close();
    }
    for (const auto& output : outputs_) {
        if (!output->temporary.empty() &&
            ::rename(output->temporary.c_str(), output->target.c_str()) != 0) {
            throw FileError{cannot_write(output->name.string(), errno)};
        }
        output->temporary.clear();
    }
    new_folders_.clear();
}

}  // namespace caudal::files
