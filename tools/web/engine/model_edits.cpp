#include <array>

#include "io/edit/revision.hpp"
#include "io/inp/keywords.hpp"
#include "tools/web/engine/model_session.hpp"

namespace caudal::web::model {
namespace {

Point point_in(const Json& pair) {
    return {pair.at(0).get<double>(), pair.at(1).get<double>()};
}

std::vector<Point> vertices_in(const Json& change) {
    std::vector<Point> points;
    for (const Json& pair : change.value("vertices", Json::array())) {
        points.push_back(point_in(pair));
    }
    return points;
}

std::vector<edit::TypedDemand> demands_in(const Json& change) {
    std::vector<edit::TypedDemand> demands;
    for (const Json& each : change.at("demands")) {
        demands.push_back({each.at("base"), each.at("pattern"), each.at("category")});
    }
    return demands;
}

std::optional<CurveKind> curve_kind_in(const Json& change) {
    const std::string key = change.value("kind", "");
    for (const auto& keyword : inp::curve_kinds) {
        if (edit::axes_of(keyword.value, Network{}.units(), {}).kind == key) {
            return keyword.value;
        }
    }
    return std::nullopt;
}

void make(const Json& change, edit::Revision& revision) {
    const auto text = [&](const char* key) { return change.at(key).get<std::string>(); };
    const std::string op = text("op");
    const std::string id = change.value("id", "");
    if (op == "set") {
        revision.set(subject_in(change.at("owner")), text("name"), text("value"));
    } else if (op == "demands") {
        revision.set_demands(id, demands_in(change));
    } else if (op == "add_node") {
        revision.add_node(text("kind"), point_in(change.at("at")), id);
    } else if (op == "add_link") {
        revision.add_link(text("kind"), text("from"), text("to"), vertices_in(change), id);
    } else if (op == "move") {
        revision.move(id, point_in(change.at("to")));
    } else if (op == "vertices") {
        revision.set_vertices(id, vertices_in(change));
    } else if (op == "reverse") {
        revision.reverse(id);
    } else if (op == "split") {
        revision.split(
            id, change.contains("at") ? std::optional{point_in(change.at("at"))} : std::nullopt);
    } else if (op == "delete") {
        revision.remove(subject_in(change.at("element")));
    } else if (op == "pattern") {
        revision.set_pattern(id, change.at("factors").get<std::vector<std::string>>());
    } else if (op == "curve") {
        revision.set_curve(id, change.at("points").get<std::vector<std::array<std::string, 2>>>(),
                           curve_kind_in(change));
    } else if (op == "controls" || op == "rules") {
        revision.set_text(op == "rules" ? inp::Section::rules : inp::Section::controls,
                          text("text"));
    } else if (op == "line") {
        revision.replace_line(change.at("line").get<std::size_t>(), text("text"));
    } else {
        throw std::invalid_argument{"there is no edit named " + op};
    }
}

}  // namespace

Json revise(const Json& arguments, studies::Monitor& /*monitor*/) {
    const Language& say = language_of(arguments);
    edit::Revision revision{opened_model(arguments).file, say};
    edit::SharedFile file;
    const auto refusal = [](std::string cause) {
        cause.front() = to_upper(cause.front());
        return Json{{"refused", cause + '.'}};
    };
    try {
        for (const Json& change : arguments.at("edits")) {
            make(change, revision);
        }
        file = revision.finish();
    } catch (const edit::Refusal& error) {
        return refusal(error.what());
    } catch (const EditError& error) {
        return refusal(say.message(error.what()));
    }
    hand_back(file);
    Json answer = view_of({file, file->diagnostics()}, say);
    answer["notices"] = revision.notices();
    Json& added = answer["added"] = Json::array();
    for (const edit::Subject& subject : revision.added()) {
        added.push_back(reference_to(subject));
    }
    return answer;
}

}  // namespace caudal::web::model
