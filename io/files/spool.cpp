#include "io/files/spool.hpp"

#include <cstring>

namespace caudal::files {

void Spool::append(std::string_view bytes) {
    constexpr std::size_t most_in_memory = std::size_t{1} << 24U;
    if (!file_ && memory_.size() + bytes.size() > most_in_memory) {
        file_ = OutputFile::temporary("saved results");
        file_->write(memory_);
        std::string{}.swap(memory_);
    }
    if (file_) {
        file_->write(bytes);
    } else {
        memory_ += bytes;
    }
}

void Spool::read(std::int64_t offset, std::span<std::byte> bytes) {
    if (file_) {
        file_->read(offset, bytes);
    } else {
        std::memcpy(bytes.data(), memory_.data() + offset, bytes.size());
    }
}

void Spool::clear() {
    memory_.clear();
    file_.reset();
}

}  // namespace caudal::files
