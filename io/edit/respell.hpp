#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "io/inp/sections.hpp"

namespace caudal::edit {

/// The author's row `own`, changed to say what the writer's row `now` says. Its blanks stay, and so
/// does its comment, unless that is a value which changed.
///
/// If `was`, the writer's row before the edit, is given, the words that it shares with `now` are
/// taken to be right in `own`, however they are spelt. That fails if `own` has its words in another
/// order, so the caller must check the result.
std::string respelt(std::string_view own, std::optional<std::string_view> was, std::string_view now,
                    inp::Section section);

/// The row with one word replaced.
std::string with_word(std::string_view row, std::size_t at, std::string_view word);

}  // namespace caudal::edit
