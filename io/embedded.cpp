#include "io/embedded.hpp"

#include <algorithm>
#include <array>

namespace caudal {

namespace {

struct EmbeddedFile {
    std::string_view name;
    std::string_view text;
};

using namespace std::string_view_literals;

// A catalogue is longer than the 64 kB that the standard promises. GCC and Clang have no limit.
#pragma GCC diagnostic ignored "-Woverlength-strings"

constexpr auto embedded_files = std::to_array<EmbeddedFile>({
#include "embedded_files.inc"
});

}  // namespace

std::vector<std::string_view> embedded_stems(std::string_view extension) {
    std::vector<std::string_view> stems;
    for (const EmbeddedFile& file : embedded_files) {
        if (file.name.ends_with(extension)) {
            stems.push_back(file.name.substr(0, file.name.size() - extension.size()));
        }
    }
    return stems;
}

std::string_view embedded(std::string_view name) {
    const auto found = std::ranges::find(embedded_files, name, &EmbeddedFile::name);
    return found != embedded_files.end() ? found->text : std::string_view{};
}

}  // namespace caudal
