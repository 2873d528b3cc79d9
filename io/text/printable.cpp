#include "io/text/printable.hpp"

#include <fmt/core.h>

namespace caudal {

std::string printable(std::string_view utf8) {
    const auto byte_at = [utf8](std::size_t at) -> unsigned {
        return at < utf8.size() ? static_cast<unsigned char>(utf8[at]) : 0;
    };
    std::string text;
    text.reserve(utf8.size());
    for (std::size_t at = 0; at < utf8.size(); ++at) {
        const unsigned byte = byte_at(at);
        if (byte == '\t') {
            text += ' ';
        } else if (byte < 0x20 || byte == 0x7F) {
            text += fmt::format("\\x{:02x}", byte);
        } else if (byte == 0xC2 && (byte_at(at + 1) & 0xE0) == 0x80) {  // U+0080 to U+009F
            text += fmt::format("\\x{:02x}", byte_at(++at));
        } else {
            text += utf8[at];
        }
    }
    return text;
}

}  // namespace caudal
