#include "tools/cli/study_input.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include "io/text/ascii.hpp"
#include "tools/cli/model_input.hpp"
#include "tools/cli/terminal.hpp"

namespace caudal::cli {

bool StudyInput::accept() {
    if (study) {
        const Diagnostics& own = study->diagnostics();
        diagnostics.insert(diagnostics.end(), own.begin(), own.end());
    }
    if (has_errors(diagnostics)) {
        print_refusal(diagnostics);
    }
    return !has_errors(diagnostics);
}

bool is_model_file(const std::string& file) {
    return equal_ignoring_case(std::filesystem::path{file}.extension().string(), ".inp");
}

StudyInput open_study(const std::string& file) {
    if (!is_model_file(file)) {
        auto study = std::make_unique<study::Study>(file);
        std::string model_file = study->model_file().string();
        return {std::move(study), std::move(model_file), {}};
    }
    inp::ReadResult model = inp::read_file(file);
    return {model.network ? std::make_unique<study::Study>("", file, std::move(*model.network))
                          : nullptr,
            file, std::move(model.diagnostics)};
}

std::optional<double> quantity_in(const Arguments& arguments, std::string_view option,
                                  study::Dimension dimension, study::Range range,
                                  double specific_gravity) {
    const auto text = arguments.find(option);
    if (!text) {
        return std::nullopt;
    }
    const study::ParsedQuantity parsed = study::parse_quantity(*text, dimension, specific_gravity);
    if (!parsed.value || *parsed.value <= 0.0 || *parsed.value < range.low ||
        *parsed.value > range.high) {
        throw UsageError{fmt::format("{} \"{}\" {}", option, *text,
                                     parsed.value ? "is out of range" : parsed.fault)};
    }
    return parsed.value;
}

Parameter html_parameter() {
    return {"--html", "FILE", "Write a report for people, as one page"};
}

Parameter language_parameter() {
    return {"--lang", "en|es", "The language of the report"};
}

report::Language language_in(const Arguments& arguments) {
    const std::string name = arguments.find("--lang").value_or("en");
    if (name != "en" && name != "es") {
        throw UsageError{fmt::format("--lang takes en or es, not \"{}\"", name)};
    }
    return {name == "es"};
}

void stop_if_asked() {
    if (const int signal = InterruptWatch::pending(); signal != 0) {
        throw Interrupted{signal};
    }
}

StudyProgress::StudyProgress(std::string_view stage)
    : stage_{stage}, is_wanted_{::isatty(STDERR_FILENO) != 0} {}

StudyProgress::~StudyProgress() {
    print_error(is_showing_ ? "\r\x1b[K" : "");
}

bool StudyProgress::operator()(double share) {
    stop_if_asked();
    if (is_wanted_ && Clock::now() - last_shown_ > std::chrono::milliseconds{500}) {
        last_shown_ = Clock::now();
        is_showing_ = true;
        print_error(fmt::format("\r\x1b[K{} {:.0f}%", stage_, 100.0 * share));
    }
    return true;
}

}  // namespace caudal::cli
