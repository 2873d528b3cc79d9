#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>

namespace caudal::report {

/// Picks one of two wordings, which stand side by side in the code, and fills in its blanks.
struct Language {
    bool is_spanish = false;

    template <class... Values>
    std::string operator()(std::string_view english, std::string_view spanish,
                           const Values&... values) const {
        const std::string_view text = is_spanish ? spanish : english;
        if constexpr (sizeof...(Values) == 0) {
            return std::string{text};
        } else {
            return fmt::vformat(text, fmt::make_format_args(values...));
        }
    }
};

}  // namespace caudal::report
