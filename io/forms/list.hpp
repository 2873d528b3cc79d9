#pragma once

#include "io/forms/interview.hpp"

namespace caudal::forms {

struct FormKind {
    std::string_view study;
    StudyWords words;
    void (*ask)(Interview&) = nullptr;
};

std::vector<FormKind> all_forms(const Language& say);

void ask_surge(Interview& form);
void ask_valve(Interview& form);
void ask_pump(Interview& form);
void ask_source_head(Interview& form);
void ask_fire_flow(Interview& form);
void ask_check(Interview& form);
void ask_design(Interview& form);
void ask_sewer(Interview& form);
void ask_batch(Interview& form);
void ask_doctor(Interview& form);
void ask_run(Interview& form);

// Questions that several forms share.

/// One surge device, by the keys that its kind declares.
void ask_device(Interview& form);
/// The time in the model's run. `usual` says which the study takes without one.
void ask_start(Interview& form, std::string usual);

}  // namespace caudal::forms
