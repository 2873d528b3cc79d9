#include "tools/web/engine/model_session.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <map>

#include "io/inp/limits.hpp"
#include "io/text/encoding.hpp"
#include "io/text/text_file.hpp"

namespace caudal::web::model {
namespace {

/// In the order of `edit::Scope`.
constexpr std::array<std::string_view, 5> scope_names{"model", "node", "link", "pattern", "curve"};

edit::SharedFile& last_model() {
    static edit::SharedFile file;
    return file;
}

edit::Subject subject_of(const Network& network, ElementRef element) {
    switch (element.kind) {
    case ElementRef::Kind::node: return {edit::Scope::node, network.nodes.at(element.index).id};
    case ElementRef::Kind::link: return {edit::Scope::link, network.links.at(element.index).id};
    case ElementRef::Kind::curve: break;
    }
    return {edit::Scope::curve, network.curves.at(element.index).id};
}

}  // namespace

const Language& language_of(const Json& arguments) {
    static std::map<std::string, Language> known;
    const std::string code = arguments.value("language", "en");
    if (!known.contains(code)) {
        known.emplace(code, studies::language_in({{{"--lang", code}}}));
    }
    return known.at(code);
}

std::optional<TextEncoding> encoding_of(const Json& arguments) {
    return encoding_named(arguments.value("encoding", "none"));
}

edit::OpenedFile opened_model(const Json& arguments) {
    const std::string name = arguments.at("file");
    std::string bytes = read_bytes(name, inp::limits::file_bytes);
    edit::SharedFile& last = last_model();
    if (last && last->name() == name && last->declared_encoding() == encoding_of(arguments) &&
        last->bytes() == bytes) {
        return {last, last->diagnostics()};
    }
    last.reset();
    edit::OpenedFile opened = edit::open_file(std::move(bytes), name, encoding_of(arguments));
    last = opened.file;
    return opened;
}

void hand_back(const edit::SharedFile& file) {
    write_file(file->name(), file->bytes());
    last_model() = file;
}

void write_file(const std::string& name, std::string_view bytes) {
    std::ofstream file{name, std::ios::binary};
    file.exceptions(std::ios::failbit | std::ios::badbit);
    file.write(bytes.data(), std::ssize(bytes));
    file.close();
}

edit::Subject subject_in(const Json& reference) {
    const std::string scope = reference.at("scope");
    const auto at = std::ranges::find(scope_names, scope) - scope_names.begin();
    if (at == std::ssize(scope_names)) {
        throw std::invalid_argument{"there is no scope named " + scope};
    }
    return {static_cast<edit::Scope>(at), reference.value("id", "")};
}

Json reference_to(const edit::Subject& subject) {
    return {{"scope", scope_names.at(static_cast<std::size_t>(subject.scope))}, {"id", subject.id}};
}

Json diagnostics_of(const Diagnostics& diagnostics, const edit::ModelFile& file,
                    const Language& say) {
    Json list = Json::array();
    for (const Diagnostic& each : diagnostics) {
        Json entry{{"severity", name_of(each.severity())},
                   {"code", name_of(each.code)},
                   {"message", say.message(each.message)}};
        if (each.element && file.network()) {
            entry["element"] = reference_to(subject_of(*file.network(), *each.element));
        }
        if (const std::size_t line = each.source ? each.source->number : 0;
            line > 0 && line <= file.lines().size()) {
            entry["line"] = line;
            entry["lineText"] = file.lines()[line - 1];
        }
        if (each.time) {
            entry["time"] = *each.time;
        }
        list.push_back(std::move(entry));
    }
    return list;
}

}  // namespace caudal::web::model

namespace caudal::web {

std::vector<RequestKind> model_requests() {
    return {{"open", model::open},   {"create", model::create},
            {"edit", model::revise}, {"properties", model::properties},
            {"table", model::table}, {"doctor", model::doctor},
            {"run", model::run}};
}

}  // namespace caudal::web
