#include "io/files/output_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "io/files/checksum.hpp"

namespace caudal::files {
namespace {

constexpr std::size_t buffer_size = std::size_t{1} << 17;

/// Repeats a call that may move fewer bytes than it was asked to. `move` takes the number moved so
/// far.
template <class Move>
void move_all(std::string_view name, std::size_t size, Move move) {
    for (std::size_t done = 0; done < size;) {
        const std::size_t moved = writing(name, [&] { return move(done); });
        if (moved == 0) {
            throw FileError{cannot_write(name, make_error_code(std::errc::io_error))};
        }
        done += moved;
    }
}

std::unique_ptr<OutputFile> scratch_in(std::filesystem::path folder, std::string_view purpose) {
    folder = folder.empty() ? std::filesystem::temp_directory_path() : folder;
    const std::string name = fmt::format("a temporary file in {} for {}", folder.string(), purpose);
    return std::make_unique<OutputFile>(
        writing<PathError>(name, [&] { return platform::File::temporary(folder); }), name, folder);
}

}  // namespace

std::string cannot_write(std::string_view name, std::error_code cause) {
    return fmt::format("cannot write {}: {}", name, cause.message());
}

OutputFile::OutputFile(platform::File file, std::string name, std::filesystem::path scratch_folder)
    : file_{std::move(file)}, name_{std::move(name)}, scratch_folder_{std::move(scratch_folder)} {}

OutputFile::OutputFile(const std::filesystem::path& path, platform::File::Access access)
    : OutputFile{writing<PathError>(path.string(),
                                    [&] {
                                        return platform::File{path, access};
                                    }),
                 path.string()} {}

void OutputFile::write(std::string_view bytes) {
    if (buffer_.size() + bytes.size() > buffer_size) {
        flush();
    }
    if (bytes.size() >= buffer_size) {
        send(bytes);
    } else {
        buffer_ += bytes;
    }
    size_ += static_cast<std::int64_t>(bytes.size());
}

std::int64_t OutputFile::reserve(std::size_t size) {
    const std::int64_t offset = size_;
    write(std::string(size, '\0'));
    settled_from_ = size_;
    return offset;
}

void OutputFile::overwrite(std::int64_t offset, std::string_view bytes) {
    flush();
    move_all(name_, bytes.size(),
             [&](std::size_t done) { return file_.write_at(offset + done, bytes.substr(done)); });
}

void OutputFile::read(std::int64_t offset, std::span<std::byte> bytes) {
    flush();
    move_all(name_, bytes.size(),
             [&](std::size_t done) { return file_.read_at(offset + done, bytes.subspan(done)); });
}

std::unique_ptr<OutputFile> OutputFile::scratch() const {
    return scratch_in(scratch_folder_, name_);
}

std::unique_ptr<OutputFile> OutputFile::temporary(std::string_view purpose) {
    return scratch_in({}, purpose);
}

std::unique_ptr<OutputFile> OutputFile::create(const std::filesystem::path& path) {
    return std::make_unique<OutputFile>(path, platform::File::Access::overwrite);
}

void OutputFile::sync() {
    flush();
    writing(name_, [&] { file_.sync(); });
}

FileMark OutputFile::mark() {
    sync();
    FileMark mark{size_, std::max(settled_from_, size_ - FileMark::most_checked)};
    mark.checksum = checksum_of(mark);
    return mark;
}

bool OutputFile::holds(const FileMark& mark) {
    return writing(name_, [&] { return file_.size(); }) >= mark.size &&
           checksum_of(mark) == mark.checksum;
}

std::uint64_t OutputFile::checksum_of(const FileMark& mark) {
    std::vector<std::byte> bytes(static_cast<std::size_t>(mark.size - mark.checked_from));
    read(mark.checked_from, bytes);
    return checksum(bytes_of(std::span{bytes}));
}

void OutputFile::rewind(std::int64_t size) {
    buffer_.clear();
    is_held_ = false;
    size_ = size;
    writing(name_, [&] { file_.truncate(size); });
}

void OutputFile::copy(OutputFile& from, std::int64_t size) {
    std::vector<std::byte> block(buffer_size);
    for (std::int64_t offset = 0; offset < size; offset += std::ssize(block)) {
        const auto count = std::min<std::int64_t>(buffer_size, size - offset);
        const auto part = std::span{block}.first(static_cast<std::size_t>(count));
        from.read(offset, part);
        write(bytes_of(part));
    }
}

void OutputFile::close() {
    flush();
    // Network file systems may report a full disk only now.
    writing(name_, [&] { file_.close(); });
}

void OutputFile::flush() {
    send(buffer_);
    buffer_.clear();
}

void OutputFile::send(std::string_view bytes) {
    // One write of tens of megabytes has the kernel seek large pages, and is several times slower.
    move_all(name_, is_held_ ? 0 : bytes.size(),
             [&](std::size_t done) { return file_.write(bytes.substr(done, 2 * buffer_size)); });
}

}  // namespace caudal::files
