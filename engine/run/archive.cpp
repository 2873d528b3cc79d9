#include "engine/run/archive.hpp"

namespace caudal {

void Archive::require(bool holds) const {
    if (is_reading() && !holds) {
        throw ArchiveError{"what it holds does not fit this run"};
    }
}

void Archive::bytes(void* data, std::size_t size) {
    char* const first = static_cast<char*>(data);
    if (size == 0) {
        return;
    }
    if (is_reading()) {
        require(size <= unread_.size());
        unread_.remove_prefix(unread_.copy(first, size));
    } else {
        output_({first, size});
    }
}

std::size_t Archive::length(std::size_t size) {
    std::uint64_t stored = size;
    one(stored);
    require(stored <= unread_.size());
    return static_cast<std::size_t>(stored);
}

void Archive::one(bool& value) {
    std::uint8_t stored = value ? 1 : 0;
    within(stored, 0, 1);
    value = stored != 0;
}

void Archive::one(std::string& text) {
    text.resize(length(text.size()));
    bytes(text.data(), text.size());
}

}  // namespace caudal
