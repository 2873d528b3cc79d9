#include "io/swmm/reader.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <unordered_map>

#include "engine/model/constants.hpp"
#include "io/study/entry.hpp"
#include "io/swmm/sections.hpp"
#include "io/text/ascii.hpp"
#include "io/text/encoding.hpp"
#include "io/text/numbers.hpp"
#include "io/text/text_file.hpp"

namespace caudal::swmm {
namespace {

using sewer::Manhole;
using sewer::Reach;
using sewer::SectionShape;
using study::Dimension;

constexpr std::size_t max_model_bytes = std::size_t{512} << 20;
constexpr std::size_t most_of_a_code = 100;

/// The sections that are read, and those that have no bearing on steady flows and levels.
constexpr std::string_view known_sections =
    "|TITLE|OPTIONS|JUNCTIONS|OUTFALLS|STORAGE|DIVIDERS|CONDUITS|PUMPS|ORIFICES|WEIRS|OUTLETS|"
    "XSECTIONS|LOSSES|DWF|INFLOWS|TIMESERIES|CURVES|SUBCATCHMENTS|COORDINATES|REPORT|RAINGAGES|"
    "EVAPORATION|TEMPERATURE|ADJUSTMENTS|SUBAREAS|INFILTRATION|LID_CONTROLS|AQUIFERS|SNOWPACKS|"
    "TRANSECTS|STREETS|INLETS|POLLUTANTS|LANDUSES|COVERAGES|LOADINGS|BUILDUP|WASHOFF|TREATMENT|"
    "HYDROGRAPHS|PATTERNS|MAP|VERTICES|POLYGONS|SYMBOLS|LABELS|BACKDROP|TAGS|PROFILES|EVENTS|"
    "FILES|";

class SwmmReader {
public:
    SwmmReader(std::string_view text, const sewer::SewerDefaults& defaults,
               sewer::SewerModel& model)
        : sections_{split_sections(text)},
          defaults_{defaults},
          model_{model},
          manholes_{model.system.manholes},
          reaches_{model.system.reaches} {}

    void read() {
        if (sections_["CONDUITS"].empty()) {
            report({}, Code::not_a_model,
                   "the file has no [CONDUITS], so it is no SWMM model of a sewer");
            return;
        }
        read_options();
        read_series();
        read_nodes();
        read_conduits();
        read_cross_sections();
        if (has_errors(model_.diagnostics)) {
            return;
        }
        read_losses();
        read_inflows();
        read_subcatchments();
        name_the_rest();
        report(
            {}, Code::assumption,
            "each node's steady inflow is its dry-weather flow without patterns, the peak of its "
            "direct inflow, and C i A of its subcatchments, with C = 0.3 + 0.6 x the impervious "
            "fraction");
    }

private:
    using Ids = std::unordered_map<std::string, Index>;  ///< SWMM ignores letter case.

    void report(const SwmmRow& row, Code code, std::string message) {
        if (++counts_[code] <= most_of_a_code) {
            model_.diagnostics.push_back(
                {code,
                 std::move(message),
                 {},
                 SourceLine{model_.reaches.file, row.line, std::string{row.text}}});
        }
    }

    double number(const SwmmRow& row, std::size_t at, study::Range range = {}) {
        const ParsedNumber parsed = parse_number(row[at]);
        if (at >= row.words.size()) {
            report(row, Code::syntax, fmt::format("the row needs at least {} values", at + 1));
        } else if (!parsed.is_valid() || !range.holds(parsed.value)) {
            report(row, Code::bad_number,
                   fmt::format("\"{}\" {}", row[at],
                               parsed.is_valid() ? "is out of range" : fault_of(parsed.form)));
        } else {
            return parsed.value;
        }
        return 1.0;
    }

    double number_or(const SwmmRow& row, std::size_t at, double usual, study::Range range = {}) {
        return row[at].empty() ? usual : number(row, at, range);
    }

    std::optional<Index> node(const SwmmRow& row, std::size_t at) {
        const auto found = nodes_.find(to_upper(row[at]));
        if (found == nodes_.end()) {
            report(row, Code::undefined_node, fmt::format("there is no manhole \"{}\"", row[at]));
            return std::nullopt;
        }
        return found->second;
    }

    Reach* conduit(const SwmmRow& row) {
        const auto found = conduits_.find(to_upper(row[0]));
        return found != conduits_.end() ? &reaches_[found->second] : nullptr;
    }

    void take_id(const SwmmRow& row, Ids& ids, sewer::SewerModel::Origin& origin) {
        if (const auto [first, is_new] = ids.emplace(to_upper(row[0]), origin.lines.size());
            !is_new) {
            report(row, Code::duplicate_id,
                   fmt::format("the ID \"{}\" is already on line {}", row[0],
                               origin.lines[first->second]));
        }
        origin.lines.push_back(row.line);
    }

    void read_options() {
        constexpr std::array<std::string_view, 6> flow_units{"CFS", "GPM", "MGD",
                                                             "CMS", "LPS", "MLD"};
        std::string unit = "CFS";
        for (const SwmmRow& row : sections_["OPTIONS"]) {
            const std::string key = to_upper(row[0]);
            const std::string value = to_upper(row[1]);
            if (key == "FLOW_UNITS" && std::ranges::count(flow_units, value) > 0) {
                unit = value;
            } else if (key == "LINK_OFFSETS" && (value == "ELEVATION" || value == "DEPTH")) {
                has_elevations_ = value == "ELEVATION";
            } else if (key == "FLOW_UNITS" || key == "LINK_OFFSETS") {
                report(row, Code::bad_option, fmt::format("\"{}\" is no value of {}", row[1], key));
            }
        }
        model_.is_metric = std::ranges::find(flow_units, unit) - flow_units.begin() >= 3;
        metre_ = model_.is_metric ? 1.0 : epanet::foot;
        flow_unit_ = study::parse_quantity("1" + unit, Dimension::flow).value.value_or(1.0);
        area_unit_ = study::parse_quantity(model_.is_metric ? "1ha" : "1acre", Dimension::area)
                         .value.value_or(1.0);
        if (const std::vector<SwmmRow>& title = sections_["TITLE"]; !title.empty()) {
            model_.title = title.front().text;
        }
    }

    static void raise(std::map<std::string, double>& peaks, std::string_view name, double value) {
        double& peak = peaks.try_emplace(to_upper(name), value).first->second;
        peak = std::max(peak, value);
    }

    /// A series has any number of "[date] time value" on a line, and a curve "[type] x y".
    void read_series() {
        for (const SwmmRow& row : sections_["TIMESERIES"]) {
            for (std::size_t at = 1; at < row.words.size() && to_upper(row[1]) != "FILE"; at += 2) {
                const bool is_date = !parse_number(row[at]).is_valid() &&
                                     row[at].find(':') == std::string_view::npos;
                at += is_date ? 1 : 0;
                raise(series_peaks_, row[0], number(row, at + 1));
            }
        }
        for (const SwmmRow& row : sections_["CURVES"]) {
            const bool has_type = !row[1].empty() && is_letter(row[1].front());
            for (std::size_t at = has_type ? 3 : 2; at < row.words.size(); at += 2) {
                raise(curve_peaks_, row[0], parse_number(row[at]).value);
            }
        }
    }

    std::optional<double> peak_of(const SwmmRow& row, std::size_t at,
                                  const std::map<std::string, double>& peaks) {
        const auto found = peaks.find(to_upper(row[at]));
        if (found == peaks.end()) {
            report(row, Code::not_represented,
                   fmt::format("the values of \"{}\" are not in the model's file, and are left out",
                               row[at]));
            return std::nullopt;
        }
        return found->second;
    }

    Manhole& add_node(const SwmmRow& row, std::optional<std::size_t> depth_at) {
        take_id(row, nodes_, model_.manholes);
        Manhole& manhole = manholes_.emplace_back(defaults_.manhole);
        manhole.id = row[0];
        const double invert = metre_ * number(row, 1, {-1e6, 1e6});
        manhole.invert = invert;
        if (const double depth =
                depth_at ? number_or(row, *depth_at, 0.0, study::not_negative) : 0.0;
            depth > 0.0) {
            manhole.ground = invert + metre_ * depth;
        }
        return manhole;
    }

    void read_outfall(const SwmmRow& row) {
        Manhole& outfall = add_node(row, {});
        const std::string type = to_upper(row[2]);
        std::optional<double> stage;
        if (type == "FIXED") {
            stage = number(row, 3);
        } else if (type == "TIDAL" || type == "TIMESERIES") {
            stage = peak_of(row, 3, type == "TIDAL" ? curve_peaks_ : series_peaks_);
            report(row, Code::approximated,
                   fmt::format("outfall {} is held at its highest stage", row[0]));
        } else if (type == "NORMAL") {
            report(row, Code::not_represented,
                   fmt::format("outfall {} is taken as free, and not as at normal depth", row[0]));
        } else if (type != "FREE") {
            report(row, Code::bad_node_value,
                   fmt::format("\"{}\" is no value of {}", row[2], "[OUTFALLS]"));
        }
        if (stage) {
            outfall.tailwater = metre_ * *stage;
        }
    }

    void read_nodes() {
        for (const SwmmRow& row : sections_["JUNCTIONS"]) {
            add_node(row, 2).lid_head = metre_ * number_or(row, 4, 0.0, study::not_negative);
        }
        for (const SwmmRow& row : sections_["STORAGE"]) {
            add_node(row, 2);
            report(
                row, Code::not_represented,
                fmt::format("storage unit {} is taken as a manhole, which stores nothing", row[0]));
        }
        for (const SwmmRow& row : sections_["DIVIDERS"]) {
            add_node(row, {});
            report(row, Code::not_represented,
                   fmt::format("divider {} is taken as a manhole, which diverts nothing", row[0]));
        }
        first_outfall_ = count_of(manholes_);
        for (const SwmmRow& row : sections_["OUTFALLS"]) {
            read_outfall(row);
        }
        for (const SwmmRow& row : sections_["COORDINATES"]) {
            if (const auto found = nodes_.find(to_upper(row[0])); found != nodes_.end()) {
                manholes_[found->second].position = {number(row, 1), number(row, 2)};
            }
        }
        leaving_.resize(manholes_.size());
    }

    double invert_of(const SwmmRow& row, std::size_t at, Index end) {
        const double floor = manholes_[end].invert.value_or(0.0);
        const double invert =
            row[at] == "*" ? floor : metre_ * number(row, at) + (has_elevations_ ? 0.0 : floor);
        if (invert < floor - 1e-6) {
            report(
                row, Code::assumed_value,
                fmt::format(
                    "reach {} lies below the floor of manhole {}, and is raised to it as in SWMM",
                    row[0], manholes_[end].id));
        }
        return std::max(invert, floor);
    }

    void read_conduits() {
        for (const SwmmRow& row : sections_["CONDUITS"]) {
            take_id(row, conduits_, model_.reaches);
            Reach& reach = reaches_.emplace_back(defaults_.reach);
            reach.id = row[0];
            const auto from = node(row, 1);
            const auto to = node(row, 2);
            if (!from || !to) {
                continue;
            }
            reach.from = *from;
            reach.to = *to;
            leaving_[*from] = count_of(reaches_) - 1;
            reach.length = metre_ * number(row, 3, study::positive);
            reach.pipe.roughness = number(row, 4, {0.0, 1.0, true});
            reach.upstream_invert = invert_of(row, 5, *from);
            reach.downstream_invert = invert_of(row, 6, *to);
            if (number_or(row, 8, 0.0) > 0.0) {
                report(row, Code::not_represented,
                       fmt::format("the limit on the flow of reach {} is left out", row[0]));
            }
        }
    }

    void read_cross_section(const SwmmRow& row, Reach& reach) {
        const std::string shape = to_upper(row[1]);
        sewer::CrossSection& section = reach.pipe.section;
        const auto known = std::ranges::find(shape_keywords, shape);
        if (known == shape_keywords.end() && shape != "TRIANGULAR" && shape != "FORCE_MAIN") {
            report(row, Code::not_expressible,
                   fmt::format(
                       "reach {} has the shape {}; those that can be computed are {}, TRIANGULAR",
                       row[0], row[1], fmt::join(shape_keywords, ", ")));
            section.height = 1.0;
            return;
        }
        section.height = metre_ * number(row, 2, {1e-3, 1e4});
        if (shape == "TRIANGULAR") {
            section.shape = SectionShape::trapezoid;
            section.side_slopes.fill(metre_ * number(row, 3, study::positive) /
                                     (2.0 * section.height));
        } else if (shape == "TRAPEZOIDAL") {
            section.shape = SectionShape::trapezoid;
            section.side_slopes = {number(row, 4, study::not_negative),
                                   number(row, 5, study::not_negative)};
            const bool has_slope = section.side_slopes[0] + section.side_slopes[1] > 0.0;
            section.bed_width =
                metre_ * number(row, 3, has_slope ? study::not_negative : study::positive);
        } else if (shape != "FORCE_MAIN") {
            section.shape = static_cast<SectionShape>(known - shape_keywords.begin());
            section.bed_width =
                section.is_curved() ? 0.0 : metre_ * number(row, 3, study::positive);
        }
        reach.barrels = std::max(std::floor(number_or(row, 6, 1.0, study::not_negative)), 1.0);
        if (shape == "FORCE_MAIN" || number_or(row, 7, 0.0) > 0.0 ||
            (shape == "RECT_OPEN" && number_or(row, 4, 0.0) > 0.0)) {
            report(row, Code::not_represented,
                   fmt::format("reach {} is taken as a plain conduit, without the law of a force "
                               "main, a culvert's inlet or missing walls",
                               row[0]));
        }
        model_.set_roughness(reach.pipe, defaults_, reach.pipe.roughness, {});
    }

    void read_cross_sections() {
        for (const SwmmRow& row : sections_["XSECTIONS"]) {
            if (Reach* reach = conduit(row);
                reach != nullptr && reach->pipe.section.height == 0.0) {
                read_cross_section(row, *reach);
            } else if (reach != nullptr) {
                report(row, Code::duplicate_id,
                       fmt::format("reach {} has two rows in [XSECTIONS]", row[0]));
            }
        }
        for (std::size_t at = 0; at < reaches_.size(); ++at) {
            if (reaches_[at].pipe.section.height == 0.0) {
                report(sections_["CONDUITS"][at], Code::bad_link_value,
                       fmt::format("reach {} has no row in [XSECTIONS]", reaches_[at].id));
            }
        }
    }

    void read_losses() {
        for (const SwmmRow& row : sections_["LOSSES"]) {
            Reach* reach = conduit(row);
            if (reach == nullptr) {
                report(row, Code::ignored_input, fmt::format("there is no reach \"{}\"", row[0]));
                continue;
            }
            reach->entry_loss = number(row, 1, study::not_negative);
            reach->exit_loss = number(row, 2, study::not_negative);
            reach->spread_loss = number(row, 3, study::not_negative);
            if (number_or(row, 5, 0.0) > 0.0) {
                report(row, Code::not_represented,
                       fmt::format("the seepage from reach {} is left out", row[0]));
            }
        }
    }

    void read_inflows() {
        for (const bool is_dry_weather : {true, false}) {
            std::map<Index, double> flows;  // A node's later row replaces its earlier one.
            for (const SwmmRow& row : sections_[is_dry_weather ? "DWF" : "INFLOWS"]) {
                const auto at = to_upper(row[1]) == "FLOW" ? node(row, 0) : std::nullopt;
                if (at && is_dry_weather) {
                    flows[*at] = number(row, 2);
                } else if (at) {
                    const double peak =
                        row[2].empty() ? 0.0 : peak_of(row, 2, series_peaks_).value_or(0.0);
                    flows[*at] = number_or(row, 6, 0.0) + number_or(row, 5, 1.0) * peak;
                }
            }
            for (const auto& [at, flow] : flows) {
                manholes_[at].inflow += flow_unit_ * flow;
            }
        }
    }

    void read_subcatchments() {
        const std::vector<SwmmRow>& rows = sections_["SUBCATCHMENTS"];
        std::unordered_map<std::string, const SwmmRow*> by_id;
        for (const SwmmRow& row : rows) {
            by_id.emplace(to_upper(row[0]), &row);
        }
        for (const SwmmRow& row : rows) {
            const SwmmRow* last = &row;  // It may drain over others.
            for (std::size_t hop = 0; hop < rows.size(); ++hop) {
                const std::string outlet = to_upper((*last)[2]);
                if (nodes_.contains(outlet) || !by_id.contains(outlet)) {
                    break;
                }
                last = by_id[outlet];
            }
            const auto at = node(*last, 2);
            const double area = area_unit_ * number(row, 3, study::not_negative);
            const double runoff = 0.3 + 0.006 * number(row, 4, {0.0, 100.0});
            if (const auto reach = at ? leaving_[*at] : std::nullopt; reach && area > 0.0) {
                sewer::ReachLoads& loads = reaches_[*reach].loads;
                loads.runoff_coefficient =
                    (loads.runoff_coefficient.value_or(0.0) * loads.area + runoff * area) /
                    (loads.area + area);
                loads.area += area;
            } else if (at && area > 0.0) {
                report(row, Code::not_represented,
                       fmt::format("subcatchment {} drains to no reach, and is left out", row[0]));
            }
        }
    }

    void name_the_rest() {
        for (const char* name : {"PUMPS", "ORIFICES", "WEIRS", "OUTLETS"}) {
            for (const SwmmRow& row : sections_[name]) {
                report(row, Code::not_represented,
                       fmt::format("link {} of [{}] is left out, so it takes no flow from {} to {}",
                                   row[0], name, row[1], row[2]));
            }
        }
        for (Index at = 0; at < first_outfall_; ++at) {
            if (!leaving_[at]) {
                report({model_.manholes.lines[at], {}, {}}, Code::not_represented,
                       fmt::format("no conduit leaves {}, so it is taken as a free outfall",
                                   manholes_[at].id));
            }
        }
        for (const SwmmRow& row : sections_["FILES"]) {
            if (to_upper(row[0]) == "USE" && to_upper(row[1]) != "HOTSTART") {
                report(row, Code::not_represented,
                       fmt::format(
                           "the values of \"{}\" are not in the model's file, and are left out",
                           row[2]));
            }
        }
        for (const auto& [name, rows] : sections_) {
            if (!rows.empty() && !name.empty() &&
                known_sections.find('|' + name + '|') == std::string_view::npos) {
                report(rows.front(), Code::not_represented,
                       fmt::format("the section [{}] is left out", name));
            }
        }
    }

    SwmmSections sections_;
    const sewer::SewerDefaults& defaults_;
    sewer::SewerModel& model_;
    std::vector<Manhole>& manholes_;
    std::vector<Reach>& reaches_;
    Ids nodes_;
    Ids conduits_;
    std::vector<std::optional<Index>> leaving_;  ///< By node.
    Index first_outfall_ = 0;
    std::map<std::string, double> series_peaks_;
    std::map<std::string, double> curve_peaks_;
    std::map<Code, std::size_t> counts_;
    bool has_elevations_ = false;
    // The model's units, in SI
    double metre_ = 1.0;
    double flow_unit_ = 1.0;
    double area_unit_ = 1.0;
};

}  // namespace

sewer::SewerModel read_file(const std::filesystem::path& file,
                            const sewer::SewerDefaults& defaults) {
    sewer::SewerModel model;
    model.manholes.file = model.reaches.file = file.string();
    std::string text;
    try {
        text = decode(read_bytes(file, max_model_bytes), defaults.encoding).text;
    } catch (const std::runtime_error& error) {
        model.diagnostics.push_back(
            {Code::unreadable_file, error.what(), {}, SourceLine{file.string(), 0, {}}});
        return model;
    }
    SwmmReader{text, defaults, model}.read();
    return model;
}

}  // namespace caudal::swmm
