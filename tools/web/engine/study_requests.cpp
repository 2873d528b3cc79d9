#include <algorithm>
#include <fstream>

#include "io/files/checksum.hpp"
#include "io/files/output_file.hpp"
#include "io/forms/form.hpp"
#include "io/inp/reader.hpp"
#include "io/report/parts.hpp"
#include "io/text/encoding.hpp"
#include "io/text/text_file.hpp"
#include "tools/web/engine/requests.hpp"

// The other side is tools/web/page/protocol/studies.ts.

namespace caudal::web {
namespace {

constexpr std::size_t most_study_input = std::size_t{1} << 30;

Language language_of_study(const Json& arguments) {
    return Language::named(arguments.value("language", "en")).value_or(Language{});
}

const studies::StudyKind& study_asked_for(const Json& arguments) {
    const std::string name = arguments.at("study");
    if (const studies::StudyKind* kind = studies::study_named(name)) {
        return *kind;
    }
    throw std::invalid_argument{"there is no study named " + name};
}

/// A form is filled in again at each key that is pressed, so the last model is kept.
const Network* model_for_form(const std::string& file, const std::string& encoding) {
    static std::optional<std::pair<std::uint64_t, std::string>> source;
    static std::optional<Network> network;
    const std::string bytes = read_bytes(file, most_study_input);
    if (const std::pair wanted{files::checksum(bytes), encoding}; wanted != source) {
        source.reset();
        network.reset();
        network = inp::read_text(bytes, file, {.encoding = encoding_named(encoding)}).network;
        source = wanted;
    }
    return network ? &*network : nullptr;
}

forms::Form form_asked_for(const Json& arguments) {
    forms::FormRequest request{language_of_study(arguments)};
    request.other_files = arguments.at("others").get<std::vector<std::string>>();
    for (const auto& answer : arguments.at("answers").items()) {
        request.answers[answer.key()] = answer.value().get<std::string>();
    }
    if (const Json& model = arguments.at("model"); model.is_string()) {
        const std::string encoding = arguments.value("encoding", "");
        request.model = {model, model_for_form(model, encoding), encoding};
    }
    if (const Json& file = arguments.at("file"); file.is_string()) {
        request.own_study = {file, read_bytes(file.get<std::string>(), most_study_input)};
    }
    return fill_form(study_asked_for(arguments), request);
}

Json form_fields_json(const std::vector<forms::Field>& fields) {
    constexpr std::array kinds{"text", "number", "choice", "flag", "element", "elements", "file"};
    Json list = Json::array();
    for (const forms::Field& field : fields) {
        Json choices = Json::array();
        for (const forms::Choice& choice : field.choices) {
            choices.push_back({{"value", choice.value}, {"label", choice.label}});
        }
        list.push_back({{"key", field.key},
                        {"kind", kinds.at(static_cast<std::size_t>(field.kind))},
                        {"label", field.label},
                        {"hint", field.hint},
                        {"unit", field.unit},
                        {"usual", field.usual},
                        {"required", field.is_required},
                        {"value", field.value},
                        {"choices", choices},
                        {"accepts", field.accepts},
                        {"fault", field.fault}});
    }
    return list;
}

Json form_group_json(const forms::FieldGroup& group) {
    using Role = forms::FieldGroup::Role;
    Json rows = Json::array();
    for (const forms::FieldGroup::Row& row : group.rows) {
        rows.push_back({{"name", row.name}, {"fields", form_fields_json(row.fields)}});
    }
    return {{"key", group.key},
            {"title", group.title},
            {"folded", group.role == Role::folded || group.role == Role::folded_options},
            {"fields", form_fields_json(group.fields)},
            {"addRow", group.add_row},
            {"rows", rows}};
}

Json serve_study_list(const Json& arguments, studies::Monitor& /*monitor*/) {
    Json list = Json::array();
    for (const studies::StudyKind& kind : studies::all_studies()) {
        const forms::StudyWords words = forms::words_of(kind, language_of_study(arguments));
        list.push_back({{"name", kind.name}, {"title", words.title}, {"summary", words.summary}});
    }
    return list;
}

Json serve_form(const Json& arguments, studies::Monitor& /*monitor*/) {
    const forms::Form form = form_asked_for(arguments);
    Json groups = Json::array();
    for (const forms::FieldGroup& group : form.groups) {
        groups.push_back(form_group_json(group));
    }
    return {
        {"groups", groups},
        {"complete", form.is_complete},
        {"file", form.file.empty() ? Json() : Json(form.file)},
        {"text", form.text},
        {"command", form.command},
        {"notice", form.notice},
        {"textForOpenModel", form.text_for_open_model ? Json(*form.text_for_open_model) : Json()}};
}

void write_for_study(const std::string& name, std::string_view bytes) {
    std::ofstream file{name, std::ios::binary};
    if (!file.write(bytes.data(), std::ssize(bytes)).flush()) {
        throw std::bad_alloc{};  // The files are in memory.
    }
}

/// The gravest come first.
Json study_messages_json(const report::Document& document, const forms::Form& form) {
    constexpr std::size_t most_messages = 200;
    const Language& say = document.language;
    Diagnostics all = document.diagnostics;
    std::ranges::stable_sort(all, std::greater{}, &Diagnostic::severity);
    Json list = Json::array();
    for (const Diagnostic& each : std::span{all}.first(std::min(all.size(), most_messages))) {
        const forms::Field* field = form.field_of(each);
        Json message{{"severity", name_of(each.severity())},
                     {"text", say.message(each.message) +
                                  (each.time ? say(" (at {})", clock_text(*each.time)) : "")},
                     {"place", each.source && each.source->number > 0
                                   ? fmt::format("{}:{}", each.source->file, each.source->number)
                                   : ""},
                     {"field", field != nullptr ? Json(field->key) : Json()},
                     {"element", nullptr}};
        if (each.element && each.element->kind != ElementRef::Kind::curve &&
            document.network != nullptr) {
            message["element"] = {
                {"scope", each.element->kind == ElementRef::Kind::node ? "node" : "link"},
                {"id", report::id_of(*document.network, each.element)}};
        }
        list.push_back(std::move(message));
    }
    return list;
}

Json study_facts_json(const report::Document& document) {
    Json facts = Json::array();
    for (const auto& [what, value, remark] : document.facts) {
        if (const std::string text = report::text_of(value, what.decimals);
            !what.label.empty() && !text.empty()) {
            facts.push_back({{"label", what.label},
                             {"value", what.unit.empty() ? text : text + ' ' + what.unit},
                             {"remark", remark}});
        }
    }
    return facts;
}

const report::Table* table_with_key(const report::Document& document, std::string_view key) {
    const auto found = std::ranges::find_if(
        document.data, [key](const report::Table& table) { return table.key.csv == key; });
    return found != document.data.end() ? &*found : nullptr;
}

/// From the tables "route" and "wave", in any document that has them.
Json wave_json(const report::Document& document) {
    const report::Table* route = table_with_key(document, "route");
    const report::Table* frames = table_with_key(document, "wave");
    if (route == nullptr || frames == nullptr) {
        return {};
    }
    const Language& say = document.language;
    const Unit length = document.network->units().length;
    Json wave{{"distanceLabel", report::axis_label(say("Distance"), length)},
              {"headLabel", report::axis_label(say("Head and elevation"), length)},
              {"file", "wave.f32"}};
    for (std::size_t at = 0; at < route->columns.size(); ++at) {
        const report::Column& column = route->columns[at];
        Json values = Json::array();
        for (const report::Cells& row : route->rows) {
            const auto* number = std::get_if<double>(&row[at]);
            const std::string text = report::text_of(row[at]);
            values.push_back(number != nullptr ? Json(*number)
                             : text.empty()    ? Json()
                                               : Json(text));
        }
        if (column.key.csv == "distance" || column.key.csv == "node" || column.key.csv == "pipe") {
            wave[column.key.csv + 's'] = values;
        } else if (!column.label.empty() && route->has_values(at)) {
            wave["lines"].push_back(
                {{"key", column.key.csv}, {"label", column.label}, {"values", values}});
        }
    }
    std::vector<float> heads;
    frames->for_each_row([&](const report::Cells& row) {
        wave["times"].push_back(std::get<double>(row.front()));
        for (const report::Cell& cell : std::span{row}.subspan(1)) {
            heads.push_back(static_cast<float>(std::get<double>(cell)));
        }
    });
    write_for_study(wave["file"],
                    {reinterpret_cast<const char*>(heads.data()), heads.size() * sizeof(float)});
    return wave;
}

/// Keeps what a study tells along the way.
class StudyListener : public studies::Monitor {
public:
    explicit StudyListener(studies::Monitor& page) : page_{page} {}

    bool is_due() override { return page_.is_due(); }
    void show(std::string_view stage, double share) override { page_.show(stage, share); }
    void tell(std::string_view text) override { told += text; }

    std::string told;

private:
    studies::Monitor& page_;
};

studies::StudyResult run_form(const Json& arguments, const forms::Form& form,
                              studies::Monitor& monitor) {
    const auto refusal = [&](const std::exception& error) {
        return studies::StudyResult{studies::Ending::bad_input,
                                    {.language = language_of_study(arguments),
                                     .diagnostics = {{Code::bad_study_value, error.what()}}},
                                    false};
    };
    if (!form.is_complete) {
        throw std::invalid_argument{"the form is not complete"};
    }
    if (form.is_text_new) {
        write_for_study(form.file, form.text);
    }
    try {
        return run_study(study_asked_for(arguments), {form.arguments, {.screen = true}}, monitor);
    } catch (const studies::UsageError& error) {
        return refusal(error);
    } catch (const files::FileError& error) {
        return refusal(error);
    }
}

Json serve_study(const Json& arguments, studies::Monitor& monitor) {
    constexpr std::array tones{"plain", "good", "caution", "bad", "muted"};
    const forms::Form form = form_asked_for(arguments);
    StudyListener listener{monitor};
    const studies::StudyResult result = run_form(arguments, form, listener);
    const report::Document& document = result.document;
    const report::Word& verdict = document.verdict;
    std::string digest;
    for (const report::Note& note : document.digest) {
        for (const std::string& line : verdict.label.empty() ? note.lines : report::Lines{}) {
            digest += line + (&line == &note.lines.back() ? "\n\n" : "\n");
        }
    }
    const auto report = form.arguments.find("--html");
    return {{"hasResults", result.has_results},
            {"verdict", verdict.label.empty()
                            ? Json()
                            : Json{{"label", verdict.label},
                                   {"tone", tones.at(static_cast<std::size_t>(verdict.tone))}}},
            {"reasons", document.reasons},
            {"facts", study_facts_json(document)},
            {"digest", digest + listener.told + result.epilogue},
            {"messages", study_messages_json(document, form)},
            {"report", report && result.has_results ? Json(*report) : Json()},
            {"wave", wave_json(document)}};
}

}  // namespace

std::vector<RequestKind> study_requests() {
    return {
        {"list_studies", serve_study_list}, {"fill_form", serve_form}, {"run_study", serve_study}};
}

}  // namespace caudal::web
