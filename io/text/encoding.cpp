#include "io/text/encoding.hpp"

#include <fmt/core.h>

#include <array>
#include <bit>
#include <cstdint>
#include <stdexcept>
#include <system_error>

#include "io/text/ascii.hpp"
#include "platform/converter.hpp"

namespace caudal {
namespace {

using namespace std::string_view_literals;

struct EncodingNames {
    std::string_view name;
    const char* system_name;
    std::string_view aliases;  ///< In capitals, without punctuation, each between spaces.
};

/// In the order of `TextEncoding`.
constexpr std::array<EncodingNames, 21> encodings{{
    {"utf-8", "UTF-8", " UTF8 ASCII "},
    {"windows-1252", "CP1252", " 1252 LATIN1 ISO88591 ANSI "},
    {"windows-1250", "CP1250", " 1250 "},
    {"windows-1251", "CP1251", " 1251 "},
    {"windows-1253", "CP1253", " 1253 "},
    {"windows-1254", "CP1254", " 1254 "},
    {"windows-1255", "CP1255", " 1255 "},
    {"windows-1256", "CP1256", " 1256 "},
    {"windows-1257", "CP1257", " 1257 "},
    {"windows-874", "CP874", " 874 "},
    {"cp437", "CP437", " 437 "},
    {"cp850", "CP850", " 850 "},
    {"cp852", "CP852", " 852 "},
    {"cp866", "CP866", " 866 "},
    {"mac-roman", "MACINTOSH", " MACROMAN MACINTOSH "},
    {"shift-jis", "CP932", " 932 SHIFTJIS SJIS "},
    {"gbk", "GBK", " 936 GBK GB2312 "},
    {"cp949", "CP949", " 949 EUCKR "},
    {"big5", "BIG5", " 950 BIG5 "},
    {"utf-16le", "UTF-16LE", " UTF16LE UTF16 "},
    {"utf-16be", "UTF-16BE", " UTF16BE "},
}};

const EncodingNames& names_of(TextEncoding encoding) {
    return encodings.at(static_cast<std::size_t>(encoding));
}

constexpr bool is_utf16(TextEncoding encoding) {
    return encoding == TextEncoding::utf16le || encoding == TextEncoding::utf16be;
}

constexpr unsigned byte_at(std::string_view text, std::size_t at) {
    return at < text.size() ? static_cast<unsigned char>(text[at]) : 0U;
}

constexpr bool is_continuation(unsigned byte) {
    return (byte & 0xC0U) == 0x80U;
}

/// The size of the well-formed UTF-8 character that starts the text, or zero (Unicode, table 3-7).
std::size_t character_size(std::string_view text) {
    const unsigned lead = byte_at(text, 0);
    if (lead < 0x80) {
        return 1;
    }
    const unsigned second = byte_at(text, 1);
    if (lead < 0xC2 || lead > 0xF4 || (lead == 0xE0 && second < 0xA0) ||
        (lead == 0xED && second > 0x9F) || (lead == 0xF0 && second < 0x90) ||
        (lead == 0xF4 && second > 0x8F)) {
        return 0;
    }
    const std::size_t size = lead < 0xE0 ? 2 : (lead < 0xF0 ? 3 : 4);
    for (std::size_t at = 1; at < size; ++at) {
        if (!is_continuation(byte_at(text, at))) {
            return 0;
        }
    }
    return size;
}

std::size_t valid_utf8_size(std::string_view text) {
    std::size_t at = 0;
    while (at < text.size()) {
        const std::size_t size = character_size(text.substr(at));
        if (size == 0) {
            break;
        }
        at += size;
    }
    return at;
}

platform::Converter converter_between(const char* from, const char* to) {
    try {
        return {from, to};
    } catch (const std::system_error&) {
        throw std::runtime_error{fmt::format("this system cannot convert {} to {}", from, to)};
    }
}

void append_latin1(unsigned byte, std::string& utf8) {
    if (byte >= 0x80) {
        utf8 += static_cast<char>(0xC0U | byte >> 6U);
        byte = 0x80U | (byte & 0x3FU);
    }
    utf8 += static_cast<char>(byte);
}

void append_converted(std::string_view bytes, TextEncoding encoding, platform::Converter& converter,
                      std::string& text) {
    for (converter.convert(bytes, text); !bytes.empty(); converter.convert(bytes, text)) {
        const bool is_lone_surrogate = is_utf16(encoding) && bytes.size() >= 2;
        if (is_lone_surrogate) {
            text += "\uFFFD";
        } else {
            append_latin1(byte_at(bytes, 0), text);
        }
        bytes.remove_prefix(is_lone_surrogate ? 2 : 1);
    }
}

std::string repaired_utf8(std::string_view bytes) {
    std::string text;
    while (!bytes.empty()) {
        const std::size_t valid = valid_utf8_size(bytes);
        text += bytes.substr(0, valid);
        if (valid < bytes.size()) {
            append_latin1(byte_at(bytes, valid), text);
        }
        bytes.remove_prefix(std::min(valid + 1, bytes.size()));
    }
    return text;
}

std::optional<TextEncoding> take_byte_order_mark(std::string_view& bytes) {
    for (const auto& [mark, encoding] : {std::pair{"\xEF\xBB\xBF"sv, TextEncoding::utf8},
                                         std::pair{"\xFF\xFE"sv, TextEncoding::utf16le},
                                         std::pair{"\xFE\xFF"sv, TextEncoding::utf16be}}) {
        if (bytes.starts_with(mark)) {
            bytes.remove_prefix(mark.size());
            return encoding;
        }
    }
    return std::nullopt;
}

/// Text in a code page is well-formed UTF-8 only here and there, by chance. So if most non-ASCII
/// characters are, the rest are strays that another editor put into a UTF-8 file.
bool is_mostly_utf8(std::string_view bytes) {
    if (is_ascii(bytes)) {
        return true;
    }
    std::ptrdiff_t lead = 0;
    while (!bytes.empty()) {
        const std::size_t size = byte_at(bytes, 0) < 0x80 ? 1 : character_size(bytes);
        lead += size == 0 ? -1 : (size > 1 ? 1 : 0);
        bytes.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return lead > 0;
}

TextEncoding detect(std::string_view bytes) {
    // In UTF-16, ASCII characters pair a byte with a zero, always on the same side.
    const std::string_view sample = bytes.substr(0, 4096);
    std::size_t little = 0;
    std::size_t big = 0;
    for (std::size_t at = 0; at + 1 < sample.size(); at += 2) {
        little += sample[at] != 0 && sample[at + 1] == 0 ? 1 : 0;
        big += sample[at] == 0 && sample[at + 1] != 0 ? 1 : 0;
    }
    if (std::max(little, big) > sample.size() / 4) {
        return little > big ? TextEncoding::utf16le : TextEncoding::utf16be;
    }
    return is_mostly_utf8(bytes) ? TextEncoding::utf8 : TextEncoding::windows1252;
}

std::uint32_t first_utf32(std::string_view bytes, std::endian order) {
    std::uint32_t code = 0;
    for (std::size_t at = 0; at < 4; ++at) {
        code = code << 8U | byte_at(bytes, order == std::endian::big ? at : 3 - at);
    }
    return code;
}

/// UTF-32 shows in its mark, or in the three zeros of each of its first characters.
std::optional<std::endian> utf32_order(std::string_view bytes) {
    for (const std::endian order : {std::endian::little, std::endian::big}) {
        const auto is_narrow = [&](std::size_t at) {
            const std::uint32_t code = first_utf32(bytes.substr(at), order);
            return code > 0 && code <= 0xFF;
        };
        if (bytes.size() >= 8 &&
            (first_utf32(bytes, order) == 0xFEFF || (is_narrow(0) && is_narrow(4)))) {
            return order;
        }
    }
    return std::nullopt;
}

std::string from_utf32(std::string_view bytes, std::endian order) {
    bytes.remove_prefix(first_utf32(bytes, order) == 0xFEFF ? 4 : 0);
    auto converter =
        converter_between(order == std::endian::big ? "UTF-32BE" : "UTF-32LE", "UTF-8");
    std::string text;
    for (converter.convert(bytes, text); bytes.size() >= 4; converter.convert(bytes, text)) {
        text += "\uFFFD";
        bytes.remove_prefix(4);
    }
    return text;
}

/// An editor may have put a line end after the padding.
void drop_padding(DecodedText& decoded) {
    const std::size_t end = decoded.text.find_first_of("\0\x1A"sv, trim_end(decoded.text).size());
    if (end != std::string::npos) {
        decoded.text.resize(end);
        decoded.notes.emplace_back("NUL or DOS end-of-file bytes pad the file, and are skipped");
    }
}

}  // namespace

std::string_view name_of(TextEncoding encoding) {
    return names_of(encoding).name;
}

std::vector<std::string> encoding_names() {
    std::vector<std::string> names;
    names.reserve(encodings.size());
    for (const EncodingNames& each : encodings) {
        names.emplace_back(each.name);
    }
    return names;
}

std::optional<TextEncoding> encoding_named(std::string_view name) {
    std::string key = to_upper(name);
    std::erase_if(key, [](char c) { return !is_letter(c) && !is_digit(c); });
    for (const std::string_view family : {"WINDOWS", "CP", "DOS", "IBM"}) {
        if (key.starts_with(family)) {
            key.erase(0, family.size());
        }
    }
    key = fmt::format(" {} ", key);
    for (std::size_t at = 0; at < encodings.size(); ++at) {
        if (encodings.at(at).aliases.find(key) != std::string_view::npos) {
            return static_cast<TextEncoding>(at);
        }
    }
    return std::nullopt;
}

std::string to_utf8(std::string_view bytes, TextEncoding encoding) {
    if (!is_utf16(encoding) && is_ascii(bytes)) {
        return std::string{bytes};
    }
    if (encoding == TextEncoding::utf8) {
        return repaired_utf8(bytes);
    }
    auto converter = converter_between(names_of(encoding).system_name, "UTF-8");
    std::string text;
    if (is_utf16(encoding)) {
        append_converted(bytes, encoding, converter, text);
        return text;
    }
    // Few lines have an accent. In no code page is a line feed part of another character.
    text.reserve(bytes.size() + bytes.size() / 16);
    while (!bytes.empty()) {
        const std::string_view line = bytes.substr(0, std::min(bytes.find('\n'), bytes.size()) + 1);
        if (is_ascii(line)) {
            text += line;
        } else {
            append_converted(line, encoding, converter, text);
        }
        bytes.remove_prefix(line.size());
    }
    return text;
}

DecodedText decode(std::string_view bytes, std::optional<TextEncoding> declared) {
    if (const auto order = utf32_order(bytes)) {
        DecodedText decoded{
            from_utf32(bytes, *order), TextEncoding::utf8, {"the file is in UTF-32"}};
        drop_padding(decoded);
        return decoded;
    }
    // "utf-16" names no byte order, and the bytes show theirs.
    if (declared && is_utf16(*declared) && is_utf16(detect(bytes))) {
        declared.reset();
    }
    const std::optional<TextEncoding> marked = take_byte_order_mark(bytes);
    const TextEncoding encoding = marked ? *marked : (declared ? *declared : detect(bytes));
    DecodedText decoded{
        to_utf8(bytes, encoding), is_utf16(encoding) ? TextEncoding::utf8 : encoding, {}};

    if (is_utf16(encoding)) {
        decoded.notes.emplace_back("the file is in UTF-16");
    } else if (marked) {
        decoded.notes.emplace_back("the file starts with a byte-order mark");
    } else if (!declared && encoding != TextEncoding::utf8) {
        decoded.notes.emplace_back(
            "the file is not UTF-8, and is read as windows-1252; if names look wrong, give its "
            "code page with --encoding");
    }
    if (encoding == TextEncoding::utf8 && decoded.text.size() != bytes.size()) {
        decoded.notes.emplace_back("some bytes are not UTF-8, and are read as Latin-1");
    }
    drop_padding(decoded);
    return decoded;
}

std::string encode(std::string_view utf8, TextEncoding encoding) {
    if (encoding == TextEncoding::utf8 || (!is_utf16(encoding) && is_ascii(utf8))) {
        return std::string{utf8};
    }
    auto converter = converter_between("UTF-8", names_of(encoding).system_name);
    std::string bytes;
    for (converter.convert(utf8, bytes); !utf8.empty(); converter.convert(utf8, bytes)) {
        // A byte that the code page leaves undefined was read as Latin-1, and goes back as it came.
        const std::size_t size = std::max<std::size_t>(character_size(utf8), 1);
        const std::string byte(
            1, static_cast<char>(byte_at(utf8, 0) << 6U | (byte_at(utf8, 1) & 0x3FU)));
        const bool was_undefined = size == 2 && to_utf8(byte, encoding) == utf8.substr(0, size);
        std::string_view stand_in = "?";
        if (was_undefined) {
            bytes += byte;
        } else {
            converter.convert(stand_in, bytes);
        }
        utf8.remove_prefix(size);
    }
    return bytes;
}

std::string_view utf8_prefix(std::string_view utf8, std::size_t max_bytes) {
    while (max_bytes > 0 && is_continuation(byte_at(utf8, max_bytes))) {
        --max_bytes;
    }
    return utf8.substr(0, max_bytes);
}

std::size_t unicode_space_size(std::string_view utf8) {
    if (byte_at(utf8, 0) < 0x80) {
        return 0;
    }
    for (const std::string_view space : {"\u00A0", "\u2002", "\u2003", "\u2007", "\u2009", "\u200B",
                                         "\u202F", "\u2060", "\u3000", "\uFEFF"}) {
        if (utf8.starts_with(space)) {
            return space.size();
        }
    }
    return 0;
}

std::size_t find_unicode_space(std::string_view utf8) {
    for (std::size_t at = 0; at < utf8.size(); ++at) {
        if (unicode_space_size(utf8.substr(at)) > 0) {
            return at;
        }
    }
    return std::string_view::npos;
}

}  // namespace caudal
