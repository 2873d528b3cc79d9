#include <algorithm>
#include <array>

#include "io/edit/revision.hpp"
#include "io/text/numbers.hpp"
#include "tools/web/engine/model_session.hpp"

namespace caudal::web::model {
namespace {

using edit::Field;

Json info_of(const Field& field, const Network& network, Index element) {
    constexpr std::array types{"number", "time", "text", "lines", "choice"};
    Json info{{"name", field.name},
              {"label", field.label},
              {"unit", field.unit(network, element)},
              {"type", types.at(static_cast<std::size_t>(field.type))}};
    if (field.choices) {
        Json& choices = info["choices"] = Json::array();
        for (const auto& [value, label] : field.choices(network, element)) {
            choices.push_back({{"value", value}, {"label", label}});
        }
    }
    return info;
}

/// Null if no row has the field.
Json column_of(const Field& field, const Network& network, const std::vector<Index>& rows) {
    Json column;
    Json values = Json::array();
    std::string unit;
    for (const Index row : rows) {
        if (!field.applies(network, row)) {
            values.push_back(nullptr);
            continue;
        }
        if (column.is_null()) {
            column = info_of(field, network, row);
            unit = column["unit"];
        } else if (!unit.empty() && field.unit(network, row) != unit) {
            column["unit"] = unit = "";
        }
        std::string text = field.get(network, row);
        values.push_back(field.type != Field::Type::number ? Json(std::move(text))
                         : text.empty()                    ? Json()
                                                           : Json(parse_number(text).value));
    }
    if (!column.is_null()) {
        column["values"] = std::move(values);
    }
    return column;
}

template <class Element>
void add_rows(const std::vector<Element>& elements, const std::array<std::string_view, 3>& kinds,
              std::string_view kind, std::vector<Index>& rows) {
    for (Index at = 0; at < elements.size(); ++at) {
        if (kinds.at(elements[at].kind.index()) == kind) {
            rows.push_back(at);
        }
    }
}

}  // namespace

Json properties(const Json& arguments, studies::Monitor& /*monitor*/) {
    const Language& say = language_of(arguments);
    const edit::SharedFile file = opened_model(arguments).file;
    const Network& network = file->network().value();
    const edit::Subject subject = subject_in(arguments.at("owner"));
    const Index element = edit::index_of(network, subject, say);
    Json list = Json::array();
    for (const Field& field : edit::fields_of(subject.scope, say)) {
        if (field.applies(network, element)) {
            Json property = info_of(field, network, element);
            property["value"] = field.get(network, element);
            property["group"] = field.group;
            list.push_back(std::move(property));
        }
    }
    Json answer{{"heading", edit::heading_of(network, subject.scope, element, say)},
                {"properties", std::move(list)}};
    if (subject.scope == edit::Scope::node && element < network.junction_count()) {
        Json& demands = answer["demands"] = Json::array();
        for (const auto& [base, pattern, category] :
             edit::demands_of(network, std::get<Junction>(network.nodes[element].kind))) {
            demands.push_back({{"base", base}, {"pattern", pattern}, {"category", category}});
        }
    }
    return answer;
}

Json table(const Json& arguments, studies::Monitor& /*monitor*/) {
    const edit::SharedFile file = opened_model(arguments).file;
    const Network& network = file->network().value();
    const std::string kind = arguments.at("kind");
    const bool is_of_nodes = std::ranges::count(edit::node_kinds, kind) > 0;
    std::vector<Index> rows;
    add_rows(network.nodes, edit::node_kinds, kind, rows);
    if (!network.nodes.empty()) {
        add_rows(network.links, edit::link_kinds, kind, rows);
    }
    const std::vector<Field> fields = edit::fields_of(
        is_of_nodes ? edit::Scope::node : edit::Scope::link, language_of(arguments));
    Json answer{{"indices", rows}, {"columns", Json::array()}};
    for (const Field& field : fields) {
        if (Json column = column_of(field, network, rows); !column.is_null()) {
            answer["columns"].push_back(std::move(column));
        }
    }
    if (rows.empty()) {
        Json ids = info_of(fields.front(), network, 0);
        ids["values"] = Json::array();
        answer["columns"].push_back(std::move(ids));
    }
    return answer;
}

}  // namespace caudal::web::model
