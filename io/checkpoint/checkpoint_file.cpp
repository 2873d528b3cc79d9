#include "io/checkpoint/checkpoint_file.hpp"

#include <fmt/core.h>

#include "io/text/text_file.hpp"

namespace caudal::checkpoint {
namespace {

constexpr auto max_checkpoint_bytes =
    static_cast<std::size_t>(std::min<std::uint64_t>(std::uint64_t{1} << 36, SIZE_MAX / 2));

}  // namespace

CheckpointFile::CheckpointFile(std::filesystem::path path, Identity identity)
    : path_{std::move(path)} {
    heading_.identity = std::move(identity);
    std::error_code error;
    const std::filesystem::file_status status = std::filesystem::status(path_, error);
    exists_ = std::filesystem::exists(status);
    if (!exists_) {
        return;
    }
    try {
        bytes_ = is_regular_file(status) ? read_bytes(path_, max_checkpoint_bytes) : "";
    } catch (const std::runtime_error& failure) {
        throw files::PathError{fmt::format("cannot read {}: {}", path_.string(), failure.what())};
    }
    if (!bytes_.starts_with(signature)) {
        throw files::PathError{fmt::format(
            "{} is not a checkpoint; move it, or name another with --checkpoint", path_.string())};
    }
}

std::optional<Preamble> CheckpointFile::earlier() const {
    try {
        return exists_ ? std::optional{decode(bytes_).heading} : std::nullopt;
    } catch (const ArchiveError&) {
        return std::nullopt;
    }
}

void CheckpointFile::refuse(std::string_view cause) const {
    throw files::PathError{fmt::format("cannot resume from {}: {}", path_.string(), cause)};
}

void CheckpointFile::accept() {
    Contents contents;
    try {
        contents = decode(bytes_);
    } catch (const ArchiveError& error) {
        refuse(error.what());
    }
    const Identity& stored = contents.heading.identity;
    if (stored.model != heading_.identity.model) {
        refuse("the model has changed since it was written");
    }
    if (stored.options != heading_.identity.options) {
        refuse(fmt::format(R"(it was written with the options "{}", not "{}")", stored.options,
                           heading_.identity.options));
    }
    heading_ = std::move(contents.heading);
    run_ = contents.run;
}

Archive& CheckpointFile::rewind(files::StagedOutputs& outputs) {
    try {
        outputs.rewind(heading_.marks);
    } catch (const files::PathError& error) {
        refuse(error.what());
    }
    return run_;
}

void CheckpointFile::save(const RunProgress& progress, files::StagedOutputs& outputs) {
    Preamble heading = heading_;
    heading.time = progress.time;
    heading.work += std::chrono::duration_cast<std::chrono::seconds>(Clock::now() - start_).count();
    heading.marks = outputs.mark();
    files::StagedOutputs staged{files::Staging::resumable};
    files::OutputFile& file = staged.open(path_);
    encode(std::move(heading), progress.save, [&](std::string_view bytes) { file.write(bytes); });
    try {
        staged.commit(files::Durability::on_disk);
    } catch (const files::FolderSyncError& error) {
        exists_ = true;  // It has taken its place all the same, and needs its outputs.
        outputs.keep_unfinished(true);
        throw files::FileError{error.what()};
    } catch (const files::DisplacedError& error) {
        outputs.keep_unfinished(true);
        throw files::FileError{error.what()};
    }
    exists_ = true;
    outputs.keep_unfinished(true);
    last_saved_ = Clock::now();
}

void CheckpointFile::remove() {
    std::error_code error;
    std::filesystem::remove(path_, error);
    std::filesystem::remove(files::unfinished_path(path_), error);
    exists_ = false;
}

}  // namespace caudal::checkpoint
