#pragma once

#include <chrono>
#include <memory>

#include "io/report/language.hpp"
#include "io/study/study.hpp"
#include "tools/cli/command.hpp"

// What the commands that read a study share.

namespace caudal::cli {

struct StudyInput {
    std::unique_ptr<study::Study> study;  ///< None if a bare model has errors.
    std::string model_file;
    Diagnostics diagnostics;  ///< A bare model's.

    [[nodiscard]] bool is_open() const { return study && study->is_open(); }
    /// Adds the study's diagnostics, once its keys are read. If any is an error, prints them all.
    bool accept();
};

bool is_model_file(const std::string& file);
/// A bare model stands for a study that says nothing.
StudyInput open_study(const std::string& file);

/// Above zero. Throws `UsageError`.
std::optional<double> quantity_in(const Arguments& arguments, std::string_view option,
                                  study::Dimension dimension, study::Range range = {},
                                  double specific_gravity = 1.0);

Parameter html_parameter();
Parameter language_parameter();
/// Throws `UsageError`.
report::Language language_in(const Arguments& arguments);

/// Throws `Interrupted` if a signal has come.
void stop_if_asked();

/// Shows the share done on a terminal, and lets a signal stop the study.
class StudyProgress {
public:
    explicit StudyProgress(std::string_view stage);
    StudyProgress(const StudyProgress&) = delete;
    StudyProgress& operator=(const StudyProgress&) = delete;
    ~StudyProgress();

    bool operator()(double share);

private:
    using Clock = std::chrono::steady_clock;

    std::string_view stage_;
    bool is_wanted_;
    bool is_showing_ = false;
    Clock::time_point last_shown_ = Clock::now();
};

}  // namespace caudal::cli
