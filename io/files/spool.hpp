#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "io/files/output_file.hpp"

namespace caudal::files {

/// Bytes kept for later: in memory while they are few, and then in a file with no name in the
/// system's temporary folder. Failures throw `FileError`.
class Spool {
public:
    void append(std::string_view bytes);
    /// The range must have been appended.
    void read(std::int64_t offset, std::span<std::byte> bytes);
    [[nodiscard]] std::int64_t size() const { return file_ ? file_->size() : std::ssize(memory_); }
    void clear();

private:
    std::string memory_;
    std::unique_ptr<OutputFile> file_;
};

}  // namespace caudal::files
