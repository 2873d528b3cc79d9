#include <doctest/doctest.h>

#include <string>
#include <tuple>

#include "io/text/ascii.hpp"
#include "io/text/clock.hpp"
#include "io/text/encoding.hpp"
#include "io/text/numbers.hpp"
#include "io/text/short_ids.hpp"
#include "io/text/text_file.hpp"

namespace caudal {
namespace {

using namespace std::string_literals;
using Form = ParsedNumber::Form;

TEST_CASE("text is decoded by its mark, its declared encoding or its bytes") {
    for (const std::string& bytes :
         {"Nariño"s, "\xEF\xBB\xBFNariño"s, "Nari\xF1o"s, "Nariño\x1A\0\0"s,
          "\xFF\xFEN\0a\0r\0i\0\xF1\0o\0"s, "\xFE\xFF\0N\0a\0r\0i\0\xF1\0o"s,
          "N\0a\0r\0i\0\xF1\0o\0"s, "\0N\0a\0r\0i\0\xF1\0o"s}) {
        const DecodedText decoded = decode(bytes);
        CHECK(decoded.text == "Nariño");
        CHECK(decoded.notes.empty() == (bytes == "Nariño"));
    }
    CHECK(decode("Nari\xA4o", TextEncoding::dos850).text == "Nariño");
    CHECK(decode("\xC2\xEE\xE4\xE0", TextEncoding::windows1251).text == "Вода");
    CHECK(decode("\xCB\xAE", TextEncoding::gbk).text == "水");
    CHECK(decode("\xEF\xBB\xBFñ", TextEncoding::dos850).text == "ñ");
}

TEST_CASE("wide text is read in either byte order") {
    CHECK(decode("\0a\0b"s, encoding_named("utf-16")).text == "ab");
    CHECK(decode("a\0b\0"s, encoding_named("utf-16")).text == "ab");
    for (const std::string& bytes :
         {"\xFF\xFE\0\0x\0\0\0\xF1\0\0\0"s, "\0\0\xFE\xFF\0\0\0x\0\0\0\xF1"s, "x\0\0\0\xF1\0\0\0"s,
          "\0\0\0x\0\0\0\xF1"s}) {
        CHECK(decode(bytes).text == "xñ");
    }
    CHECK(decode("\xFF\xFE\0\0\xFF\xFF\xFF\xFFx\0\0\0y"s).text == "\uFFFDx");
}

TEST_CASE("broken text still decodes to valid UTF-8") {
    CHECK(decode("\xEF\xBB\xBFñ\xF1").text == "ññ");
    CHECK(decode("ñ é \xF1").text == "ñ é ñ");
    CHECK(decode("\xED\xA0\x80", TextEncoding::utf8).text == "\u00ED\u00A0\u0080");
    CHECK(decode("\xFF\xFE\x00\xD8x\0"s).text == "\uFFFDx");
}

TEST_CASE("every byte of a code page goes back as it came") {
    std::string bytes;
    for (int byte = 255; byte >= ' '; --byte) {
        bytes += static_cast<char>(byte);
    }
    bytes.insert(0, "x");
    for (const auto encoding : {TextEncoding::windows1252, TextEncoding::windows1250,
                                TextEncoding::windows1251, TextEncoding::dos437}) {
        CHECK(encode(decode(bytes, encoding).text, encoding) == bytes);
    }
    CHECK(encode("€水", TextEncoding::windows1252) == "\x80?");
}

TEST_CASE("encodings are known by their usual names") {
    for (const std::string& name : encoding_names()) {
        const TextEncoding encoding = encoding_named(name).value_or(TextEncoding::utf8);
        CHECK(std::string{name_of(encoding)} == name);
        CHECK(decode(encode("pipe", encoding), encoding).text == "pipe");
    }
    CHECK(encoding_named("Latin1") == TextEncoding::windows1252);
    CHECK(encoding_named("850") == TextEncoding::dos850);
    CHECK_FALSE(encoding_named("ebcdic"));
    CHECK_FALSE(encoding_named(""));
}

TEST_CASE("lines end in any of the usual ways") {
    std::string_view text = "a\nb\r\nc\rd\r\r\n\ne";
    std::string joined;
    while (!text.empty()) {
        joined.append(take_line(text)).append("|");
    }
    CHECK(joined == "a|b|c|d||e|");

    for (std::size_t length = 250; length < 520; ++length) {
        for (const char* ending : {"\n", "\r", "\r\n"}) {
            const std::string two_lines = std::string(length, 'x') + ending + "y\r\n";
            text = two_lines;
            REQUIRE(take_line(text).size() == length);
            REQUIRE(text == "y\r\n");
        }
    }
}

TEST_CASE("numbers are read only where their meaning is plain") {
    for (const auto& [word, value, form] : {std::tuple{"+1.5e3", 1500.0, Form::plain},
                                            {".5", 0.5, Form::plain},
                                            {"\u22122", -2.0, Form::plain},
                                            {"2,5", 2.5, Form::decimal_comma},
                                            {"0,125", 0.125, Form::decimal_comma},
                                            {"1234,500", 1234.5, Form::decimal_comma},
                                            {"1,000", 0.0, Form::ambiguous},
                                            {"-12,500", 0.0, Form::ambiguous},
                                            {"1,000.5", 0.0, Form::grouped},
                                            {"1.000.000", 0.0, Form::grouped},
                                            {"1e200", 0.0, Form::too_large},
                                            {"nan", 0.0, Form::invalid},
                                            {"inf", 0.0, Form::invalid},
                                            {"12m", 0.0, Form::invalid},
                                            {"+-1", 0.0, Form::invalid},
                                            {"", 0.0, Form::invalid}}) {
        const std::string shown = word;
        CAPTURE(shown);
        CHECK(parse_number(word).form == form);
        CHECK(parse_number(word).value == value);
    }
    CHECK(number_text(0.1 + 0.2) == "0.3");
    CHECK(number_text(-0.0) == "0");
    CHECK(number_text(1.23456789012345e-7) == "1.23456789012345e-07");
}

TEST_CASE("times are read in EPANET's forms and in other plain ones") {
    for (const auto& [text, hours, is_standard] :
         {std::tuple{"1.5", 1.5, true}, {"1:30", 1.5, true},        {"27:00:36", 27.01, true},
          {"0:00:00:00", 0.0, true},    {"90 MINUTES", 1.5, true},  {"2 days", 48.0, true},
          {"36 sec", 0.01, true},       {"24.0:00:00", 24.0, true}, {"0.25:00", 0.25, true},
          {"0:00:00:00", 0.0, true},    {"12 AM", 0.0, true},       {"12:30 pm", 12.5, true},
          {"1 PM", 13.0, true},         {"18 PM", 18.0, false},     {"6pm", 18.0, false},
          {"6 a.m.", 6.0, false},       {"noon", 12.0, false},      {"365d", 8760.0, false},
          {"1,5 hrs", 1.5, false},      {"1:30 hours", 1.5, false}}) {
        const std::string shown = text;
        CAPTURE(shown);
        const ParsedTime time = parse_time(text).value_or(ParsedTime{-1.0});
        CHECK(time.seconds == doctest::Approx(hours * 3600.0));
        CHECK(time.is_standard == is_standard);
    }
    for (const char* text : {"", "-1", "18 AM", "25 PM", "1:30 MIN", "1 30", "2 weeks", "1e12",
                             "1:00:00:05", "1:00:00:00", "1.00:00:00", "1.06:30", "5 m"}) {
        CHECK_MESSAGE(!parse_time(text), std::string{text});
    }
}

TEST_CASE("edit distance counts a swap as one slip") {
    CHECK(edit_distance("untis", "UNITS") == 1);
    CHECK(edit_distance("kitten", "sitting") == 3);
    CHECK(edit_distance("", "abc") == 3);
}

TEST_CASE("stand-in IDs fit, differ, and split no character") {
    const std::vector<std::string_view> ids{"abcdefgh", "abcd~1", "a b", "ñññññ"};
    const auto in_utf8 = stand_in_ids(std::span{ids}, {TextEncoding::utf8, 6, false});
    REQUIRE(in_utf8.size() == 3);
    CHECK(in_utf8[0].id == "abcd~2");
    CHECK(in_utf8[1].id == "a_b~3");
    CHECK(in_utf8[2].id == "ññ~4");
    CHECK(stand_in_ids(std::span{ids}, {TextEncoding::windows1252, 6}).size() == 1);
}

}  // namespace
}  // namespace caudal
