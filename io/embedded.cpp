#include "io/embedded.hpp"

#include <algorithm>
#include <array>

namespace caudal {

std::span<const EmbeddedFile> embedded_files() {
    static constexpr auto files = std::to_array<EmbeddedFile>({
#include "embedded_files.inc"
    });
    return files;
}

std::string_view embedded(std::string_view name) {
    const auto files = embedded_files();
    const auto found = std::ranges::find(files, name, &EmbeddedFile::name);
    return found != files.end() ? found->text : std::string_view{};
}

}  // namespace caudal
