#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "solvers/index.hpp"

// The text of study files.

namespace caudal::forms {

/// In quotes, with TOML's escapes.
std::string toml_string(std::string_view text);
std::string toml_list(const std::vector<std::string>& texts);
/// A header such as [pipe.Main] or [pipe."P-1.2"].
std::string toml_table(std::string_view kind, std::string_view id);

/// A study file as someone saved it.
struct SavedStudy {
    explicit SavedStudy(std::string_view bytes);

    /// The text, changed in one line.
    [[nodiscard]] std::string with_model(std::string_view file) const;

    std::string text;  ///< UTF-8
    bool is_toml = false;
    std::string model;     ///< As it names it.
    Index model_line = 0;  ///< From 1; zero if it names none.
};

}  // namespace caudal::forms
