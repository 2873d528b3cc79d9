#include "platform/converter.hpp"

#include <algorithm>
#include <array>
#include <charconv>

#include "platform/windows/system.hpp"

// Windows converts between UTF-16 and a code page, and does not say where it failed. So text goes
// through UTF-16, a character at a time.

namespace caudal::platform {
namespace {

// Windows has numbers for these, but does not convert them.
constexpr UINT utf16le = 1200;
constexpr UINT utf16be = 1201;
constexpr UINT utf32le = 12000;
constexpr UINT utf32be = 12001;

UINT code_page_named(std::string_view name) {
    constexpr std::array<std::pair<std::string_view, UINT>, 8> named{{{"UTF-8", CP_UTF8},
                                                                      {"UTF-16LE", utf16le},
                                                                      {"UTF-16BE", utf16be},
                                                                      {"UTF-32LE", utf32le},
                                                                      {"UTF-32BE", utf32be},
                                                                      {"MACINTOSH", 10000},
                                                                      {"GBK", 936},
                                                                      {"BIG5", 950}}};
    const auto* found = std::ranges::find(named, name, &std::pair<std::string_view, UINT>::first);
    UINT page = 0;
    if (found != named.end()) {
        page = found->second;
    } else if (name.starts_with("CP")) {
        std::from_chars(name.data() + 2, name.data() + name.size(), page);
    }
    if (!name.starts_with("UTF") && IsValidCodePage(page) == 0) {
        throw std::system_error{make_error_code(std::errc::invalid_argument)};
    }
    return page;
}

/// One unit of UTF-16, or a pair.
struct Character {
    std::array<wchar_t, 2> units{};
    int size = 1;
};

std::uint32_t number_at(std::string_view bytes, std::size_t size, bool is_big_endian) {
    std::uint32_t number = 0;
    for (std::size_t at = 0; at < size; ++at) {
        number =
            number << 8U | static_cast<unsigned char>(bytes[is_big_endian ? at : size - 1 - at]);
    }
    return number;
}

// Each of these reads the first character, and gives its size in bytes, or zero if it is none.

std::size_t read_utf16(std::string_view bytes, bool is_big_endian, Character& character) {
    for (std::size_t unit = 0; unit < 2 && bytes.size() >= 2 * unit + 2; ++unit) {
        character.units[unit] =
            static_cast<wchar_t>(number_at(bytes.substr(2 * unit), 2, is_big_endian));
    }
    const auto [first, second] = character.units;
    character.size = IS_SURROGATE_PAIR(first, second) ? 2 : 1;
    const bool is_lone =
        character.size == 1 && (IS_HIGH_SURROGATE(first) || IS_LOW_SURROGATE(first));
    return bytes.size() < 2 || is_lone ? 0 : 2 * character.size;
}

std::size_t read_utf32(std::string_view bytes, bool is_big_endian, Character& character) {
    const std::uint32_t code = bytes.size() >= 4 ? number_at(bytes, 4, is_big_endian) : ~0U;
    if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) {
        return 0;
    }
    character = code <= 0xFFFF
                    ? Character{{static_cast<wchar_t>(code)}}
                    : Character{{static_cast<wchar_t>(0xD800 + ((code - 0x10000) >> 10U)),
                                 static_cast<wchar_t>(0xDC00 + (code & 0x3FFU))},
                                2};
    return 4;
}

std::size_t read_character(std::string_view bytes, UINT page, Character& character) {
    if (page == utf16le || page == utf16be) {
        return read_utf16(bytes, page == utf16be, character);
    }
    if (page == utf32le || page == utf32be) {
        return read_utf32(bytes, page == utf32be, character);
    }
    const auto lead = static_cast<unsigned char>(bytes[0]);
    if (lead < 0x80) {
        character.units[0] = lead;
        return 1;
    }
    const int size = page == CP_UTF8 ? (lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4))
                                     : (IsDBCSLeadByteEx(page, lead) != 0 ? 2 : 1);
    character.size = std::ssize(bytes) < size
                         ? 0
                         : MultiByteToWideChar(page, MB_ERR_INVALID_CHARS, bytes.data(), size,
                                               character.units.data(), 2);
    return character.size > 0 ? size : 0;
}

/// Tells whether the code page has the character.
bool write_character(const Character& character, UINT page, std::string& output) {
    if (page == utf16le || page == utf16be) {
        for (int unit = 0; unit < character.size; ++unit) {
            const auto high = static_cast<char>(character.units[unit] >> 8U);
            const auto low = static_cast<char>(character.units[unit]);
            output += {page == utf16be ? high : low, page == utf16be ? low : high};
        }
        return true;
    }
    if (character.units[0] < 0x80) {
        output += static_cast<char>(character.units[0]);
        return true;
    }
    std::array<char, 4> bytes{};
    BOOL is_missing = FALSE;
    const bool is_utf8 = page == CP_UTF8;
    const int size = WideCharToMultiByte(page, is_utf8 ? 0 : WC_NO_BEST_FIT_CHARS,
                                         character.units.data(), character.size, bytes.data(), 4,
                                         nullptr, is_utf8 ? nullptr : &is_missing);
    if (size == 0 || is_missing != FALSE) {
        return false;
    }
    output.append(bytes.data(), size);
    return true;
}

}  // namespace

struct Converter::Tables {
    UINT from;
    UINT to;
};

Converter::Converter(const char* from, const char* to)
    : tables_{new Tables{code_page_named(from), code_page_named(to)}} {}

Converter::~Converter() = default;

void Converter::convert(std::string_view& input, std::string& output) {
    while (!input.empty()) {
        Character character;
        const std::size_t size = read_character(input, tables_->from, character);
        if (size == 0 || !write_character(character, tables_->to, output)) {
            return;
        }
        input.remove_prefix(size);
    }
}

}  // namespace caudal::platform
