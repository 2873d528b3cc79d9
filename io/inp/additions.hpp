#pragma once

#include <string_view>

#include "engine/model/editing.hpp"

// Rows of a model's file, in UTF-8, applied to a network that is being edited.

namespace caudal::inp {

/// Rows of [RULES]. If there is any error, no rule is added.
Diagnostics add_rules(Editor& editor, std::string_view rows);

/// Rows of [CONTROLS]. If there is any error, no control is added.
Diagnostics add_controls(Editor& editor, std::string_view rows);

/// One row of [REPORT]. If there is any diagnostic, nothing is changed.
Diagnostics set_report_option(Editor& editor, std::string_view row);

}  // namespace caudal::inp
