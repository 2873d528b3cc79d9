#include "io/batch/journal.hpp"

#include <fast_float/fast_float.h>
#include <fmt/core.h>

#include <charconv>
#include <fstream>

#include "io/text/printable.hpp"

namespace caudal::batch {
namespace {

constexpr std::string_view journal_heading = "caudal batch journal 1";

std::string checksum_of(std::string_view text) {
    return fmt::format("{:016x}", Digest{}.add_text(text).bits());
}

std::optional<std::pair<std::uint64_t, ScenarioOutcome>> parse_entry(std::string_view line) {
    const std::size_t last_tab = line.rfind('\t');
    if (last_tab == std::string_view::npos ||
        line.substr(last_tab + 1) != checksum_of(line.substr(0, last_tab))) {
        return std::nullopt;
    }
    std::vector<std::string_view> fields;
    for (line = line.substr(0, last_tab + 1); !line.empty();) {
        fields.push_back(line.substr(0, line.find('\t')));
        line.remove_prefix(fields.back().size() + 1);
    }
    if (fields.size() < 3) {
        return std::nullopt;
    }
    std::uint64_t key = 0;
    std::from_chars(fields[0].data(), fields[0].data() + fields[0].size(), key, 16);
    ScenarioOutcome outcome{.message = std::string{fields.back()}, .measures = {}};
    for (const auto status : {ScenarioOutcome::Status::ok, ScenarioOutcome::Status::warning}) {
        outcome.status = fields[1] == name_of(status) ? status : outcome.status;
    }
    for (const std::string_view field : std::span{fields}.subspan(2, fields.size() - 3)) {
        fast_float::from_chars(field.data(), field.data() + field.size(),
                               outcome.measures.emplace_back());
    }
    return std::pair{key, std::move(outcome)};
}

}  // namespace

Journal::Journal(const std::filesystem::path& path)
    : file_{std::make_unique<files::OutputFile>(path, platform::File::Access::append)} {
    std::ifstream stream{path, std::ios::binary};
    std::string line;
    if (!std::getline(stream, line)) {
        file_->write(fmt::format("{}\n", journal_heading));
    } else if (line != journal_heading) {
        throw files::PathError{fmt::format(
            "{} is not a journal that this version reads; move it to start afresh", path.string())};
    }
    bool is_torn = stream.eof() && !line.empty();
    while (std::getline(stream, line)) {
        is_torn = stream.eof();
        if (auto entry = parse_entry(line)) {
            earlier_.insert(std::move(*entry));
        }
    }
    if (is_torn) {
        file_->write("\n");
    }
    flush();
}

const ScenarioOutcome* Journal::find(std::uint64_t key) const {
    const auto found = earlier_.find(key);
    return found != earlier_.end() ? &found->second : nullptr;
}

void Journal::add(std::uint64_t key, const ScenarioOutcome& outcome) {
    std::string line = fmt::format("{:016x}\t{}", key, name_of(outcome.status));
    for (const double measure : outcome.measures) {
        line += fmt::format("\t{}", measure);  // With the digits that give the same bits back.
    }
    line += '\t' + printable(outcome.message);
    file_->write(fmt::format("{}\t{}\n", line, checksum_of(line)));
}

}  // namespace caudal::batch
