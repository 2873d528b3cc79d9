#include "io/forms/study_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/study/value.hpp"
#include "io/text/ascii.hpp"
#include "io/text/encoding.hpp"
#include "io/text/text_file.hpp"

namespace caudal::forms {
namespace {

const study::Value* top_key(const study::ParsedToml& parsed, std::string_view key) {
    if (!parsed.root) {
        return nullptr;
    }
    const auto found = std::ranges::find(parsed.root->items, key, &study::Value::key);
    return found != parsed.root->items.end() ? &*found : nullptr;
}

}  // namespace

std::string toml_string(std::string_view text) {
    std::string quoted = "\"";
    for (const char c : text) {
        if (c == '"' || c == '\\') {
            quoted += {'\\', c};
        } else if ((is_blank(c) && c != ' ') || c == '\x7f') {
            quoted += fmt::format("\\u{:04X}", static_cast<int>(c));
        } else {
            quoted += c;
        }
    }
    return quoted + '"';
}

std::string toml_list(const std::vector<std::string>& texts) {
    std::string list;
    for (const std::string& text : texts) {
        list += (list.empty() ? "" : ", ") + toml_string(text);
    }
    return '[' + list + ']';
}

std::string toml_table(std::string_view kind, std::string_view id) {
    const bool is_bare = !id.empty() && std::ranges::all_of(id, [](char c) {
        return is_letter(c) || is_digit(c) || c == '_' || c == '-';
    });
    return fmt::format("[{}.{}]", kind, is_bare ? std::string{id} : toml_string(id));
}

SavedStudy::SavedStudy(std::string_view bytes) {
    const DecodedText decoded = decode(bytes);
    text = decoded.text;
    study::ParsedToml parsed = study::parse_toml(text);
    if (const study::Value* declared = top_key(parsed, "encoding");
        declared != nullptr && decoded.encoding != TextEncoding::utf8) {
        text = decode(bytes, encoding_named(declared->text)).text;
        parsed = study::parse_toml(text);
    }
    is_toml = parsed.root.has_value();
    if (const study::Value* named = top_key(parsed, "model")) {
        model = named->text;
        model_line = named->line;
    }
}

std::string SavedStudy::with_model(std::string_view file) const {
    const std::string entry = "model = " + toml_string(file);
    if (model_line == 0) {
        return entry + '\n' + text;
    }
    std::string_view rest = text;
    for (Index line = 1; line < model_line; ++line) {
        take_line(rest);
    }
    const std::size_t start = text.size() - rest.size();
    return std::string{text}.replace(start, take_line(rest).size(), entry);
}

}  // namespace caudal::forms
