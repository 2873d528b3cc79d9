#pragma once

#include <string>
#include <string_view>

namespace caudal {

/// UTF-8 text that is safe to show on one line: a tab becomes a space, and any other control
/// character is spelt out, as "\x1b".
std::string printable(std::string_view utf8);

}  // namespace caudal
