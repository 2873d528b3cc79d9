#include "io/studies/arguments.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>

#include "io/files/output_name.hpp"
#include "io/text/ascii.hpp"
#include "platform/machine.hpp"

namespace caudal::studies {

int threads_in(const Arguments& arguments) {
    const auto text = arguments.find("--threads");
    if (!text) {
        return platform::core_count();
    }
    if (!std::all_of(text->begin(), text->end(), is_digit) ||
        text->find_first_not_of('0') == std::string::npos) {
        throw UsageError{
            fmt::format("--threads takes a whole number from 1 up, not \"{}\"", *text)};
    }
    constexpr int most_threads = 1024;
    int threads = most_threads;
    std::from_chars(text->data(), text->data() + text->size(), threads);
    return platform::has_threads() ? std::min(threads, most_threads) : 1;
}

Language language_in(const Arguments& arguments) {
    const auto code = word_in(arguments, "--lang", Language::codes());
    return Language::named(code.value_or("en")).value_or(Language{});
}

csv::Style csv_style_in(const Arguments& arguments) {
    const auto style = word_in(arguments, "--csv-style", {"plain", "excel", "excel-es"});
    if (style == "excel-es") {
        return csv::Style::excel_es;
    }
    return style == "excel" ? csv::Style::excel : csv::Style::plain;
}

std::optional<std::string> word_in(const Arguments& arguments, std::string_view option,
                                   const study::Names& words) {
    const auto word = arguments.find(option);
    if (!word) {
        return std::nullopt;
    }
    const auto found = std::ranges::find_if(
        words, [&](std::string_view each) { return equal_ignoring_case(each, *word); });
    if (found == words.end()) {
        throw UsageError{fmt::format(R"({} takes "{}", not "{}")", option,
                                     fmt::join(words, R"(" or ")"), *word)};
    }
    return std::string{*found};
}

std::optional<double> quantity_in(const Arguments& arguments, std::string_view option,
                                  study::Dimension dimension, study::Range range,
                                  double specific_gravity) {
    const auto text = arguments.find(option);
    if (!text) {
        return std::nullopt;
    }
    const study::ParsedQuantity parsed =
        *text == "0" ? study::ParsedQuantity{0.0, {}}
                     : study::parse_quantity(*text, dimension, specific_gravity);
    if (!parsed.value || !range.holds(*parsed.value)) {
        throw UsageError{fmt::format("{} \"{}\" {}", option, *text,
                                     parsed.value ? "is out of range" : parsed.fault)};
    }
    return parsed.value;
}

void check_needs(const Arguments& arguments, std::string_view option,
                 std::initializer_list<std::string_view> any_of) {
    const auto is_given = [&arguments](std::string_view name) { return arguments.has(name); };
    if (is_given(option) && std::none_of(any_of.begin(), any_of.end(), is_given)) {
        throw UsageError{
            fmt::format("{} needs {}", option, fmt::join(any_of.begin(), any_of.end(), " or "))};
    }
}

void check_output_names(const Arguments& arguments) {
    for (const auto& [option, path] : arguments.values) {
        const bool is_output =
            option == "--checkpoint" || std::ranges::count(output_options, option) > 0;
        if (is_output) {
            files::check_output_name(path);
        }
        if (is_output && option != "--csv" && has_extension(path, ".inp")) {
            throw UsageError{
                fmt::format("will not write results to {}, which is a model's name", path)};
        }
    }
}

bool has_extension(const std::filesystem::path& file, std::string_view extension) {
    return equal_ignoring_case(file.extension().string(), extension);
}

}  // namespace caudal::studies
