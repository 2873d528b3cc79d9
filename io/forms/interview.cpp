#include "io/forms/interview.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "io/forms/study_text.hpp"
#include "io/text/ascii.hpp"
#include "io/text/numbers.hpp"

namespace caudal::forms {
namespace {

using study::Dimension;

const Network& network_of(const FormRequest& request) {
    static const Network empty = [] {
        Network network;
        network.flow_unit = FlowUnit::lps;
        network.pressure_unit = PressureUnit::metres;
        return network;
    }();
    return request.model && request.model->network != nullptr ? *request.model->network : empty;
}

std::string_view unit_for(Dimension dimension, const Units& units) {
    switch (dimension) {
    case Dimension::length: return units.length.symbol;
    case Dimension::area: return units.metric ? "m2" : "ft2";
    case Dimension::volume: return units.volume.symbol;
    case Dimension::velocity: return units.metric ? "m/s" : "ft/s";
    case Dimension::flow: return units.flow.symbol == "a-f/d" ? "afd" : units.flow.symbol;
    case Dimension::pressure: return units.pressure.symbol;
    case Dimension::power: return units.power.symbol;
    case Dimension::inertia: return units.metric ? "kg m2" : "lb ft2";
    case Dimension::rotation: return "rpm";
    case Dimension::fraction: return "%";
    default: return study::si_symbol(dimension);
    }
}

std::vector<std::string> pieces_of(std::string_view text, std::string_view separators) {
    std::vector<std::string> pieces;
    while (!text.empty()) {
        const std::size_t size = std::min(text.find_first_of(separators), text.size());
        if (const std::string_view piece = trim(text.substr(0, size)); !piece.empty()) {
            pieces.emplace_back(piece);
        }
        text.remove_prefix(std::min(size + 1, text.size()));
    }
    return pieces;
}

/// By kind, in the order given.
study::Names ids_of(const Network& network, const study::Names& kinds) {
    study::Names ids;
    for (const std::string_view kind : kinds) {
        for (const Link& link : network.links) {
            if (kind == (link.valve() != nullptr ? "valve" : kind_name(link))) {
                ids.push_back(link.id);
            }
        }
        for (const Node& node : network.nodes) {
            if (kind == kind_name(node)) {
                ids.push_back(node.id);
            }
        }
    }
    return ids;
}

Reply reply_to(const Question& question, const Field& field, std::string text) {
    if (!field.fault.empty()) {
        text.clear();
    }
    return {std::string{question.key}, field.key, text, toml_string(text)};
}

void refuse(Field& field, std::string_view text, std::string_view fault, const Language& say) {
    field.fault = say.message(fmt::format("\"{}\" {}", text, fault));
}

/// A file is read by its other numbers, but a field stands alone, and 1.000 gpm may be a thousand.
void refuse_if_thousands(Field& field, const Language& say) {
    if (const std::string number = study::number_in(field.value); could_be_thousands(number, '.')) {
        field.fault =
            say("The point in {} could mark thousands. Leave it out, or give another "
                "number of decimals.",
                number);
    }
}

}  // namespace

Interview::Interview(const FormRequest& request)
    : say{request.language}, network{network_of(request)}, request_{request} {}

void Interview::group(std::string key, std::string title, Role role) {
    form_.groups.push_back({std::move(key), std::move(title), role});
}

void Interview::rows(std::string add_row, const std::function<void()>& ask_row) {
    FieldGroup& repeated = form_.groups.back();
    repeated.add_row = std::move(add_row);
    if (const auto names = request_.answers.find(repeated.key); names != request_.answers.end()) {
        for (std::string& name : pieces_of(names->second, " ")) {
            repeated.rows.push_back({std::move(name), {}});
            ask_row();
        }
    }
}

Field& Interview::add_field(const Question& question, Field::Kind kind, std::string_view initial) {
    FieldGroup& owner = form_.groups.back();
    const bool is_in_row = !owner.rows.empty();
    Field field{fmt::format("{}.{}{}", owner.key, is_in_row ? owner.rows.back().name + '.' : "",
                            question.key),
                kind, question.label, question.hint};
    field.usual = question.usual;
    field.is_required = question.need == Need::required;
    const auto answer = request_.answers.find(field.key);
    field.value = trim(answer != request_.answers.end() ? answer->second : initial);
    if (field.is_required && field.value.empty()) {
        field.fault = say("This needs an answer.");
    }
    return (is_in_row ? owner.rows.back().fields : owner.fields).emplace_back(std::move(field));
}

Reply Interview::text(const Question& question) {
    const Field& field = add_field(question, Field::Kind::text);
    return reply_to(question, field, field.value);
}

Reply Interview::number(const Question& question) {
    Field& field = add_field(question, Field::Kind::number);
    const ParsedNumber parsed = parse_grouped_number(field.value);
    if (!field.value.empty() && !parsed.is_valid()) {
        refuse(field, field.value, fault_of(parsed.form), say);
    }
    refuse_if_thousands(field, say);
    Reply reply = reply_to(question, field, field.value);
    reply.toml = number_text(parsed.value);
    return reply;
}

Reply Interview::quantity(const Question& question, Dimension dimension, std::string_view unit) {
    Field& field = add_field(question, Field::Kind::number);
    field.unit = unit.empty() ? unit_for(dimension, network.units()) : unit;
    std::string text = study::with_plain_spaces(field.value);
    if (!text.empty()) {
        text += study::split_quantity(text).unit.empty() ? ' ' + field.unit : "";
        if (const auto parsed = study::parse_quantity(text, dimension); !parsed.value) {
            refuse(field, field.value, parsed.fault, say);
        }
    }
    refuse_if_thousands(field, say);
    return reply_to(question, field, text);
}

Reply Interview::diameter(const Question& question) {
    return quantity(question, Dimension::length, network.units().diameter.symbol);
}

Reply Interview::pick(const Question& question, Field::Kind kind, std::vector<Choice> choices,
                      std::string_view initial) {
    Field& field = add_field(question, kind, initial);
    field.choices = std::move(choices);
    if (!field.value.empty() &&
        std::ranges::count(field.choices, field.value, &Choice::value) == 0) {
        field.fault = say("{} is not among the choices.", field.value);
    }
    return reply_to(question, field, field.value);
}

Reply Interview::choice(const Question& question, std::vector<Choice> choices,
                        std::string_view initial) {
    return pick(question, Field::Kind::choice, std::move(choices), initial);
}

bool Interview::flag(const Question& question, bool initial) {
    return add_field(question, Field::Kind::flag, initial ? "true" : "false").value == "true";
}

Reply Interview::file(const Question& question, std::string_view extension,
                      const study::Names& built_in) {
    std::vector<Choice> choices;
    for (const std::string_view name : built_in) {
        choices.push_back({std::string{name}, std::string{name}});
    }
    for (const std::string& name : request_.other_files) {
        if (studies::has_extension(name, extension)) {
            choices.push_back({name, name});
        }
    }
    return pick(question, Field::Kind::file, std::move(choices), {});
}

Reply Interview::find_elements(const Question& question, Field::Kind kind,
                               const study::Names& kinds) {
    constexpr std::size_t most_choices = 300;
    Field& field = add_field(question, kind);
    field.accepts = kinds;
    const study::Names known = ids_of(network, kinds);
    for (const std::string_view id : std::span{known}.first(std::min(known.size(), most_choices))) {
        field.choices.push_back({std::string{id}, {}});
    }
    const auto is_known = [&known](std::string_view id) {
        return std::ranges::count(known, id) > 0;
    };
    const bool is_list = kind == Field::Kind::elements;
    std::vector<std::string> ids;
    // An ID may hold a comma or a space, but never a semicolon.
    for (const std::string& piece : pieces_of(field.value, is_list ? ";" : "")) {
        for (const std::string& id : pieces_of(piece, is_list && !is_known(piece) ? ", " : "")) {
            if (!is_known(id)) {
                field.fault = say("The model has no element \"{}\" that can go here.", id);
            } else if (std::ranges::count(ids, id) == 0) {
                ids.push_back(id);
            }
        }
    }
    if (ids.empty() && field.is_required && field.fault.empty()) {
        field.fault = say("This needs an answer.");
    }
    Reply reply = reply_to(question, field, ids.empty() ? "" : ids.front());
    if (reply) {
        reply.toml = is_list ? toml_list(ids) : reply.toml;
        reply.ids = std::move(ids);
    }
    return reply;
}

Reply Interview::element(const Question& question, const study::Names& kinds) {
    return find_elements(question, Field::Kind::element, kinds);
}

Reply Interview::elements(const Question& question, const study::Names& kinds) {
    return find_elements(question, Field::Kind::elements, kinds);
}

void Interview::table(std::string header) {
    const auto found = header.starts_with("[[")
                           ? tables_.end()
                           : std::ranges::find(tables_, header, &Table::header);
    table_ = static_cast<std::size_t>(found - tables_.begin());
    if (found == tables_.end()) {
        tables_.push_back({std::move(header)});
    }
}

void Interview::put(std::string_view key, std::string_view toml, const Reply& from) {
    if (from) {
        tables_[table_].entries.push_back({fmt::format("{} = {}", key, toml), from.field});
    }
}

void Interview::put_option(const Reply& reply) {
    if (reply) {
        put_option("--" + reply.key, reply.text);
    }
}

void Interview::put_option(std::string name, std::string value) {
    form_.arguments.values[std::move(name)] = std::move(value);
}

void Interview::put_output(std::string option, std::string_view ending) {
    outputs_[std::move(option)] = ending;
}

void Interview::put_model() {
    puts_model_ = true;
    if (request_.model) {
        std::vector<Entry>& top = tables_.front().entries;
        if (!request_.model->encoding.empty()) {
            top.insert(top.begin(), {"encoding = " + toml_string(request_.model->encoding), {}});
        }
        top.insert(top.begin(), {"model = " + toml_string(request_.model->file), {}});
    }
}

bool Interview::names_model() const {
    return request_.own_study ? SavedStudy{request_.own_study->bytes}.model_line > 0 : puts_model_;
}

const Link* Interview::link(const Reply& reply) const {
    const auto found = std::ranges::find(network.links, reply.text, &Link::id);
    return reply && found != network.links.end() ? &*found : nullptr;
}

Form Interview::finish(Index lines_before) {
    std::map<std::string, std::vector<Index>> lines;
    Index line = lines_before;
    const auto write = [&](const std::string& text, const std::string& field) {
        form_.text += text + '\n';
        lines[field].push_back(++line);
    };
    for (const auto& [header, entries] : tables_) {
        if (!header.empty() && !entries.empty()) {
            write("", "");
            write(header, entries.front().field);
        }
        for (const Entry& entry : entries) {
            write(entry.text, entry.field);
        }
    }
    const auto number_lines = [&lines](std::vector<Field>& fields) {
        for (Field& field : fields) {
            field.lines = lines[field.key];
        }
    };
    for (FieldGroup& each : form_.groups) {
        number_lines(each.fields);
        for (FieldGroup::Row& row : each.rows) {
            number_lines(row.fields);
        }
    }
    std::erase_if(form_.groups, [](const FieldGroup& each) {
        return each.fields.empty() && each.add_row.empty();
    });
    return std::move(form_);
}

std::vector<Choice> choices_of(const study::Names& names, const Language& say) {
    std::vector<Choice> choices;
    for (const std::string_view name : names) {
        std::string label = say.message(name);
        std::ranges::replace(label, '_', ' ');
        const bool is_acronym = label == "pvc" || label == "hdpe" || label == "grp";
        choices.push_back({std::string{name}, is_acronym ? to_upper(label) : label});
    }
    return choices;
}

}  // namespace caudal::forms
