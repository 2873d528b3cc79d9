#include "io/net/value_stream.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/text/ascii.hpp"
#include "io/text/encoding.hpp"

namespace caudal::net {
namespace {

namespace tag {
constexpr std::uint8_t list_end = 0;
constexpr std::uint8_t list_start = 1;
constexpr std::uint8_t int8 = 2;
constexpr std::uint8_t int16 = 3;
constexpr std::uint8_t int32 = 4;
constexpr std::uint8_t real = 5;
constexpr std::uint8_t short_text = 6;
constexpr std::uint8_t no = 8;
constexpr std::uint8_t yes = 9;
constexpr std::uint8_t long_text = 12;
constexpr std::uint8_t utf16_text = 18;
constexpr std::uint8_t utf8_text = 20;
}  // namespace tag

}  // namespace

void ValueStream::fail(std::string_view fault) const {
    throw DamagedProject{
        fmt::format("the project is cut short or damaged at byte {}: {}", value_offset_, fault)};
}

ValueStream::Kind ValueStream::next_kind() {
    value_offset_ = offset_;
    if (offset_ == bytes_.size()) {
        fail("the file ends there");
    }
    switch (static_cast<std::uint8_t>(bytes_[offset_])) {
    case tag::list_end: return Kind::list_end;
    case tag::list_start: return Kind::list_start;
    case tag::int8:
    case tag::int16:
    case tag::int32: return Kind::integer;
    case tag::real: return Kind::real;
    case tag::no:
    case tag::yes: return Kind::boolean;
    case tag::short_text:
    case tag::long_text:
    case tag::utf16_text:
    case tag::utf8_text: return Kind::text;
    default: return Kind::unknown;
    }
}

std::uint8_t ValueStream::take_tag(Kind kind, std::string_view fault) {
    if (next_kind() != kind) {
        fail(fault);
    }
    return static_cast<std::uint8_t>(bytes_[offset_++]);
}

std::string_view ValueStream::take(std::uint64_t size) {
    if (size > bytes_.size() - offset_) {
        fail(fmt::format("the value there runs past the end of the file, at byte {}",
                         bytes_.size()));
    }
    const std::string_view taken = bytes_.substr(offset_, static_cast<std::size_t>(size));
    offset_ += taken.size();
    return taken;
}

std::uint64_t ValueStream::take_unsigned(std::size_t size) {
    const std::string_view taken = take(size);
    std::uint64_t value = 0;
    for (std::size_t at = size; at-- > 0;) {
        value = value << 8U | static_cast<std::uint8_t>(taken[at]);
    }
    return value;
}

std::int32_t ValueStream::integer() {
    switch (take_tag(Kind::integer, "a whole number should start there")) {
    case tag::int8: return static_cast<std::int8_t>(take_unsigned(1));
    case tag::int16: return static_cast<std::int16_t>(take_unsigned(2));
    default: return static_cast<std::int32_t>(take_unsigned(4));
    }
}

std::size_t ValueStream::count() {
    const std::int32_t value = integer();
    const std::size_t left = bytes_.size() - offset_;
    if (value < 0 || static_cast<std::size_t>(value) > left) {
        fail(fmt::format("it counts {} items, and the file ends at byte {}", value, bytes_.size()));
    }
    return static_cast<std::size_t>(value);
}

/// The x87's extended precision: a mantissa of 64 bits with its leading one, an exponent of 15, and
/// the sign.
double ValueStream::real() {
    constexpr int bias = 16383 + 63;  // With the mantissa taken as a whole number.
    take_tag(Kind::real, "a real number should start there");
    const auto mantissa = static_cast<double>(take_unsigned(8));
    const std::uint64_t top = take_unsigned(2);
    const double size = std::ldexp(mantissa, static_cast<int>(top & 0x7FFFU) - bias);
    return (top & 0x8000U) != 0 ? -size : size;
}

bool ValueStream::boolean() {
    return take_tag(Kind::boolean, "a yes or a no should stand there") == tag::yes;
}

std::string ValueStream::text() {
    const std::uint8_t form = take_tag(Kind::text, "a text should start there");
    const std::uint64_t length = take_unsigned(form == tag::short_text ? 1 : 4);
    if (length == 0) {
        return {};
    }
    const bool is_unicode = form == tag::utf16_text || form == tag::utf8_text;
    std::string utf8 = form == tag::utf16_text
                           ? to_utf8(take(2 * length), TextEncoding::utf16le)
                           : to_utf8(take(length), is_unicode ? TextEncoding::utf8 : code_page_);
    (is_unicode ? used_unicode_ : used_code_page_) |= !is_ascii(utf8);
    return utf8;
}

std::vector<std::string> ValueStream::list() {
    take_tag(Kind::list_start, "a list should start there");
    std::vector<std::string> texts;
    while (next_kind() != Kind::list_end) {
        texts.push_back(text());
    }
    ++offset_;
    return texts;
}

std::vector<std::string> ValueStream::array() {
    std::vector<std::string> texts;
    const std::size_t size = count();
    for (std::size_t at = 0; at < size; ++at) {
        if (std::string each = text(); !each.empty()) {
            texts.resize(at);
            texts.push_back(std::move(each));
        }
    }
    return texts;
}

void ValueStream::skip_to_end() {
    // A copy may have gained NULs, a DOS end-of-file byte or a line end.
    const std::size_t end = bytes_.find_last_not_of(std::string_view{"\0\x1A\r\n", 4}) + 1;
    while (true) {
        switch (next_kind()) {
        case Kind::integer:
            if (integer() == -1 && offset_ >= end) {
                return;
            }
            break;
        case Kind::real: real(); break;
        case Kind::boolean: boolean(); break;
        case Kind::text: text(); break;
        case Kind::list_start: list(); break;
        default: fail("no kind of value starts with that byte");
        }
    }
}

}  // namespace caudal::net
