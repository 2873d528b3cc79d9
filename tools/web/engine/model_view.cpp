#include <algorithm>
#include <cstdint>

#include "io/edit/revision.hpp"
#include "io/inp/keywords.hpp"
#include "io/inp/words.hpp"
#include "io/svg/places.hpp"
#include "io/text/encoding.hpp"
#include "io/text/numbers.hpp"
#include "tools/web/engine/model_session.hpp"

namespace caudal::web::model {
namespace {

template <class Value>
void write_array(const std::string& name, const std::vector<Value>& values) {
    write_file(name, {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(Value)});
}

/// Returns how many nodes have no coordinates of their own.
std::size_t write_geometry(const Network& network) {
    const std::vector<Point> places = svg::places_of(network);
    std::size_t laid_out = 0;
    for (std::size_t node = 0; node < places.size(); ++node) {
        laid_out += network.nodes[node].position != places[node] ? 1 : 0;
    }
    std::vector<std::uint32_t> ends;
    std::vector<std::uint32_t> starts{0};
    std::vector<Point> vertices;
    for (const Link& link : network.links) {
        ends.insert(ends.end(), {link.from, link.to});
        if (laid_out < places.size()) {  // Vertices have no place in a schematic.
            vertices.insert(vertices.end(), link.vertices.begin(), link.vertices.end());
        }
        starts.push_back(count_of(vertices));
    }
    write_array("nodes.f64", places);
    write_array("ends.u32", ends);
    write_array("vertices.f64", vertices);
    write_array("vertex_starts.u32", starts);
    return laid_out;
}

template <class Element>
Json kinds_of(const std::vector<Element>& elements) {
    Json kinds = Json::array();
    for (const Element& element : elements) {
        kinds.push_back(element.kind.index());
    }
    return kinds;
}

Json patterns_of(const Network& network) {
    Json patterns = Json::array();
    for (const Pattern& pattern : network.patterns) {
        patterns.push_back({{"id", pattern.id},
                            {"description", trim(pattern.comment.view())},
                            {"factors", pattern.factors}});
    }
    return patterns;
}

Json curves_of(const Network& network, const Language& say) {
    const std::vector<CurveKind> kinds = curve_kinds_of(network);
    Json curves = Json::array();
    for (const Curve& curve : network.curves) {
        const edit::CurveAxes axes = edit::axes_of(kinds[curves.size()], network.units(), say);
        Json points = Json::array();
        for (const Point& point : curve.points) {
            points.push_back({point.x, point.y});
        }
        curves.push_back({{"id", curve.id},
                          {"description", trim(curve.comment.view())},
                          {"kind", axes.kind},
                          {"xLabel", axes.x},
                          {"yLabel", axes.y},
                          {"points", std::move(points)}});
    }
    return curves;
}

Json labels_of(const edit::ModelFile& file) {
    Json labels = Json::array();
    inp::Words words;
    for (const std::size_t line : file.lines_in(inp::Section::labels)) {
        inp::split_words(file.lines()[line], words);
        words.resize(3);
        const ParsedNumber x = parse_number(words[0]);
        const ParsedNumber y = parse_number(words[1]);
        if (x.is_valid() && y.is_valid()) {
            labels.push_back({{"at", {x.value, y.value}}, {"text", words[2]}});
        }
    }
    return labels;
}

Json view_of_network(const edit::ModelFile& file, const Network& network, const Language& say) {
    const Units units = network.units();
    const Times times = network.times.effective();
    const std::vector<std::string>& title = network.annotations.title;
    // A link whose nodes are missing joins the first node to itself, if there is one.
    const bool can_be_drawn = !network.nodes.empty();
    const Network nothing;
    const Network& drawn = can_be_drawn ? network : nothing;
    Json view{{"title", title.empty() ? "" : trim(title.front())},
              {"laidOut", write_geometry(drawn)},
              {"units",
               {{"flow", units.flow.symbol},
                {"pressure", units.pressure.symbol},
                {"length", units.length.symbol},
                {"diameter", units.diameter.symbol}}},
              {"times",
               {{"duration", times.duration},
                {"patternStep", times.pattern_step},
                {"patternStart", times.pattern_start},
                {"reportStep", times.report_step},
                {"clockStart", times.clock_start}}},
              {"controls", file.text_of(inp::Section::controls)},
              {"rules", file.text_of(inp::Section::rules)}};
    view["nodeIds"] = ids_of(drawn.nodes);
    view["nodeKinds"] = kinds_of(drawn.nodes);
    view["linkIds"] = ids_of(drawn.links);
    view["linkKinds"] = kinds_of(drawn.links);
    view["patterns"] = patterns_of(network);
    view["curves"] = curves_of(network, say);
    view["labels"] = labels_of(file);
    return view;
}

}  // namespace

Json view_of(const edit::OpenedFile& opened, const Language& say) {
    const edit::ModelFile& file = *opened.file;
    Json answer{{"diagnostics", diagnostics_of(opened.diagnostics, file, say)},
                {"file", file.name()},
                {"encoding", name_of(file.lines().encoding())},
                {"encodings", encoding_names()}};
    answer["view"] = file.network() ? view_of_network(file, *file.network(), say) : Json{};
    return answer;
}

Json open(const Json& arguments, studies::Monitor& /*monitor*/) {
    const edit::OpenedFile opened = opened_model(arguments);
    if (opened.is_converted) {
        hand_back(opened.file);
    }
    return view_of(opened, language_of(arguments));
}

Json create(const Json& arguments, studies::Monitor& /*monitor*/) {
    const auto unit = inp::find_keyword(arguments.value("units", "LPS"), inp::flow_units);
    const edit::SharedFile file = edit::empty_model(arguments.at("file"), unit.value());
    hand_back(file);
    return view_of({file, file->diagnostics()}, language_of(arguments));
}

}  // namespace caudal::web::model
