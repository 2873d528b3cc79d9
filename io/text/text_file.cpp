#include "io/text/text_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "platform/files.hpp"

namespace caudal {
namespace {

/// A search for one character is far quicker than a search for either. It goes a stretch at a time,
/// since a file may lack one of the two altogether.
std::size_t line_length(std::string_view text) {
    constexpr std::size_t stretch = 256;
    for (std::size_t start = 0; start < text.size(); start += stretch) {
        const std::string_view part = text.substr(start, stretch);
        const std::size_t feed = part.find('\n');
        const std::size_t end = std::min(feed, part.substr(0, feed).find('\r'));
        if (end != std::string_view::npos) {
            return start + end;
        }
    }
    return text.size();
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, std::size_t max_bytes) {
    const auto check_size = [&](std::size_t size) {
        if (size > max_bytes) {
            throw std::runtime_error{fmt::format("it is over the limit of {} bytes", max_bytes)};
        }
    };
    try {
        const platform::File file{path, platform::File::Access::read};
        const auto size = static_cast<std::size_t>(file.size());
        check_size(size);
        std::string bytes(size + 1, '\0');
        std::size_t filled = 0;
        while (const std::size_t count =
                   file.read(std::as_writable_bytes(std::span{bytes}.subspan(filled)))) {
            filled += count;
            check_size(filled);
            if (filled == bytes.size()) {  // A pipe does not tell its size.
                constexpr std::size_t block = 65536;
                bytes.resize(filled + block);
            }
        }
        bytes.resize(filled);
        return bytes;
    } catch (const std::system_error& refusal) {
        throw std::runtime_error{refusal.code().message()};
    }
}

std::string_view take_line(std::string_view& text) {
    const std::string_view line = text.substr(0, line_length(text));
    text.remove_prefix(line.size());
    // CR CR LF is one ending: a CR LF that was translated twice.
    const std::size_t ending = text.starts_with("\r\n") ? 2 : (text.starts_with("\r\r\n") ? 3 : 1);
    text.remove_prefix(std::min(ending, text.size()));
    return line;
}

}  // namespace caudal
