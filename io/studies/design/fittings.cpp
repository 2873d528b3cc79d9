#include "io/study/fittings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "engine/design/motor.hpp"
#include "engine/studies/steady.hpp"
#include "io/studies/design/mains.hpp"

namespace caudal::studies::mains {
namespace {

using design::FittingMethod;

design::FittingGroup read_fitting_group(const Entry& table) {
    const auto& methods = design::fitting_method_names;
    design::FittingGroup group{
        static_cast<FittingMethod>(table["method"].choice_or(0, {methods.begin(), methods.end()}))};
    group.counts = study::read_fittings(table["count"], design::fittings_counted_by(group.method))
                       .value_or(design::Fittings{});
    group.friction_factor = table["friction_factor"].number({0.005, 0.1});
    group.own_length =
        table["equivalent_length"].quantity(Dimension::length, study::positive).value_or(0.0);
    if (group.method != FittingMethod::diameters && table["friction_factor"]) {
        table["friction_factor"].fail(R"(is for the method "diameters")");
    }
    if (group.method != FittingMethod::length && table["equivalent_length"]) {
        table["equivalent_length"].fail(R"(is for the method "length")");
    }
    return group;
}

/// The pipe's own `fittings` are in its K already, and every study puts them there again.
void read_fitted_pipe(study::Study& study, FittingsRequest& request) {
    const Entry& table = request.table;
    const Link& link = study.network().links[*request.link];
    refuse_beside(table, "pipe", {"diameter", "length", "roughness"});
    request.name = table["name"] ? request.name : link.id;
    if (!request.nominal_diameter) {
        request.nominal_diameter =
            study.pipe_entry(*request.link, "nominal_diameter").quantity(Dimension::length, bores);
    }
    const Entry own = study.pipe_entry(*request.link, "fittings");
    if (own && (table["count"] || request.group.method != FittingMethod::coefficient)) {
        table.fail(
            fmt::format("pipe {} has its fittings in {} already, and a fitting counts in "
                        "one way only; name them in one place",
                        link.id, own.path()));
    } else if (own) {
        request.group.counts = study::read_fittings(own).value_or(design::Fittings{});
    }
    if (link.comment.view().find(design::equivalent_length_mark) != std::string_view::npos) {
        table.fail(
            fmt::format("the length of pipe {} includes its fittings already, as its "
                        "comment says; design from the model that has its true length",
                        link.id));
    }
}

void read_unmodelled_pipe(study::Study& study, FittingsRequest& request) {
    const Entry& table = request.table;
    if (!table["diameter"]) {
        table.fail("needs a pipe of the model, or a diameter", Code::missing_key);
    }
    request.pipe.diameter = table["diameter"].quantity(Dimension::length, bores).value_or(0.0);
    request.pipe.length =
        table["length"].quantity(Dimension::length, study::positive).value_or(0.0);
    const bool has_friction = table["length"] || request.group.method == FittingMethod::length;
    request.pipe.roughness =
        read_roughness(study, has_friction ? table.required("roughness") : table["roughness"])
            .value_or(0.0);
}

void refuse_double_counts(std::span<const FittingsRequest> earlier,
                          const FittingsRequest& request) {
    for (const FittingsRequest& other : earlier) {
        if (!request.link || other.link != request.link) {
            continue;
        }
        for (const auto& counted : request.group.counts) {
            if (std::ranges::any_of(other.group.counts, [&](const auto& each) {
                    return design::is_same_fitting(each.first, counted.first);
                })) {
                request.table.fail(
                    fmt::format("{} is counted in {} too, and a fitting counts in one way only",
                                counted.first, other.table.path()));
            }
        }
    }
}

void warn_of_lengths(study::Study& study, const FittingsRequest& request) {
    const Entry method = request.table["method"];
    const auto is_emcali = [&](const Entry& table) {
        return profile_name(study, table).value_or("").starts_with("emcali");
    };
    if (is_emcali(request.table) || std::ranges::any_of(study.root()["main"].items(), is_emcali)) {
        method.fail(request.group.method == FittingMethod::length
                        ? "EMCALI 6.6.1(3) forbids equivalent lengths; count by coefficient"
                        : "EMCALI 6.6.1.2 must approve a K that is not from its Table 7",
                    Code::suspect_model);
    }
    if (request.group.method == FittingMethod::length && !request.group.counts.empty() &&
        study.network().hydraulics.friction != FrictionFormula::hazen_williams) {
        method.fail(
            "the lengths are for steel with a C of 120, and are taken as they stand, since "
            "the model does not use Hazen-Williams",
            Code::assumed_value);
    }
}

/// What the tables go by: the nominal diameter if it is known, and otherwise the bore.
std::optional<double> nominal_diameter_of(const FittingsRequest& request,
                                          const DesignDraft& draft) {
    const auto chosen = request.link ? draft.sizes.find(*request.link) : draft.sizes.end();
    return chosen != draft.sizes.end() ? chosen->second.nominal_diameter : request.nominal_diameter;
}

void refuse_unlisted(const FittingsRequest& request, const Network& network, double nominal) {
    const std::string size = measured(nominal, network.units().diameter);
    const design::FittingGroup& group = request.group;
    if (group.method == FittingMethod::diameters && !group.friction_factor &&
        !design::trade_size(nominal)) {
        request.table.fail(
            fmt::format("the table of fT has no size near {}; give a friction_factor", size));
        return;
    }
    for (const auto& counted : group.counts) {
        const design::FittingGroup one{group.method, {counted}, group.friction_factor};
        if (!design::fitting_loss(one, network.hydraulics.friction, 1.0, nominal)) {
            request.table.fail(
                fmt::format("the method's table has no {} of {}; count it in another way",
                            counted.first, size));
        }
    }
}

/// A table's fittings in their pipe, which is as it was before any were counted.
struct CountedFittings {
    const FittingsRequest& request;
    Pipe bare;
    std::optional<double> nominal_diameter;
    design::FittingLoss loss;
};

void add_fitting_sums(Calculation& steps, const CountedFittings& counted, const Network& network,
                      const Language& say) {
    const design::FittingGroup& group = counted.request.group;
    const design::FittingLoss& loss = counted.loss;
    const Unit length = network.units().length;
    const auto method = static_cast<std::size_t>(group.method);
    const std::string symbol = std::array{"K", "Le/D", "Le"}[method];
    const std::string source =
        std::array{say("EMCALI 6.6.1.2, Table 7"), say("Contratación, Table 16"),
                   say("Bogotá, after NFPA 13")}[method];
    const Unit unit = group.method == FittingMethod::length ? length : Unit{};
    if (design::goes_by_size(group)) {
        const double known = counted.nominal_diameter.value_or(counted.bare.diameter);
        steps.add({"nominal_size",
                   counted.nominal_diameter ? say("Nominal size in the tables")
                                            : say("Nominal size, taken as the nearest to the bore"),
                   "",
                   {{counted.nominal_diameter ? "DN" : "D", known, network.units().diameter}},
                   {"", design::trade_size(known).value_or(known), {epanet::foot / 12.0, "in"}}});
    }
    for (const auto& [name, count, each] : loss.items) {
        steps.add({name,
                   name,
                   fmt::format("{0} = n ({0})1", symbol),
                   {{"n", count}, {fmt::format("({})1", symbol), each, unit}},
                   {symbol, count * each, unit},
                   source});
    }
    if (!loss.items.empty()) {
        steps.add({"sum", say("All the named fittings"), "", {}, {"Σ" + symbol, loss.sum, unit}});
    }
    if (group.method == FittingMethod::diameters) {
        steps.add({"friction_factor",
                   say("Friction factor in fully rough flow"),
                   "",
                   {},
                   {"fT", loss.friction_factor},
                   group.friction_factor ? "" : say("Contratación, Table 17")});
        steps.add({"minor_loss",
                   say("Loss coefficient of the fittings"),
                   "K = (ΣLe/D) fT",
                   {{"ΣLe/D", loss.sum}, {"fT", loss.friction_factor}},
                   {"K", loss.minor_loss},
                   "Contratación 6.7.11"});
    } else if (group.method == FittingMethod::length) {
        CalculationStep step{"equivalent_length",
                             say("Equivalent length in this pipe"),
                             "Le = ΣLe",
                             {{"ΣLe", loss.sum, length}},
                             {"Le", loss.length, length}};
        if (network.hydraulics.friction == FrictionFormula::hazen_williams) {
            step.formula += " (C / 120)^1.852";
            step.inputs.push_back({"C", counted.bare.roughness});
        }
        if (loss.items.empty()) {
            step.formula.clear();
            step.inputs.clear();
        } else if (group.own_length > 0.0) {
            step.formula += " + L0";
            step.inputs.push_back({"L0", group.own_length, length});
        }
        steps.add(std::move(step));
    }
}

void add_fitting_losses(Calculation& steps, const CountedFittings& counted, double flow,
                        const Network& network, const Language& say) {
    const Units units = network.units();
    Pipe pipe = counted.bare;
    pipe.minor_loss = counted.loss.minor_loss;
    pipe.length += counted.loss.length;
    const double velocity = flow / circle_area(pipe.diameter);
    steps.add({"velocity",
               counted.request.flow ? say("Velocity") : say("Velocity at the model's flow"),
               "v = 4 Q / (π D^2)",
               {{"Q", flow, units.flow}, {"D", pipe.diameter, units.diameter}},
               {"v", velocity, units.velocity}});
    if (counted.request.group.method != FittingMethod::length) {
        const double gravity = design::standard_gravity;
        steps.add({"fittings_loss",
                   say("Loss in the fittings"),
                   "h = K v^2 / 2g",
                   {{"K", pipe.minor_loss},
                    {"v", velocity, metres_a_second},
                    {"g", gravity, {1.0, "m/s2"}}},
                   {"h", pipe.minor_loss * velocity * velocity / (2.0 * gravity), units.length},
                   "EMCALI 6.6.1.2"});
    } else if (counted.bare.length > 0.0) {
        steps.add(
            {"total_length",
             say("Length on which friction acts"),
             "L = Lp + Le",
             {{"Lp", counted.bare.length, units.length}, {"Le", counted.loss.length, units.length}},
             {"L", pipe.length, units.length},
             "Bogotá 5.1"});
    } else {
        steps.add(loss_step(network, pipe, flow, "fittings_loss", say("Loss in the fittings")));
    }
    if (counted.bare.length > 0.0) {
        steps.add(loss_step(network, pipe, flow, "head_loss",
                            say("Loss in the pipe and these fittings")));
    }
}

/// The fittings of all the tables on one pipe take the place of its minor loss.
void put_into_pipe(std::span<const CountedFittings> all, Index link, DesignDraft& draft,
                   Document& document) {
    Link& fitted = draft.network.links[link];
    Pipe& pipe = std::get<Pipe>(fitted.kind);
    const CountedFittings* last = nullptr;
    double minor_loss = 0.0;
    double length = 0.0;
    for (const CountedFittings& each : all) {
        if (each.request.link == link) {
            last = &each;
            minor_loss += each.loss.minor_loss;
            length += each.loss.length;
            const design::FittingGroup& group = each.request.group;
            if (design::goes_by_size(group)) {
                draft.fitted[link].bore = pipe.diameter;
                if (group.method == FittingMethod::length &&
                    draft.network.hydraulics.friction == FrictionFormula::hazen_williams) {
                    draft.fitted[link].roughness = pipe.roughness;
                }
            }
        }
    }
    if (last == nullptr) {
        return;
    }
    const Entry& table = last->request.table;
    if (pipe.minor_loss > 0.0 && std::abs(minor_loss - pipe.minor_loss) > 0.005) {
        table.fail(fmt::format("these give pipe {} a K of {:.4g}, in place of the model's {:.4g}",
                               fitted.id, minor_loss, pipe.minor_loss),
                   Code::assumed_value);
    }
    pipe.minor_loss = minor_loss;
    draft.is_changed = true;
    if (length > 0.0) {
        const std::string added = measured(length, draft.network.units().length);
        const Language& say = document.language;
        document.reasons.push_back(
            say("Pipe {} is made {} longer for its fittings, which also changes its volume, its "
                "price and the time that a wave takes.",
                fitted.id, added));
        pipe.length += length;
        fitted.comment =
            fmt::format("{}{}{}{}", fitted.comment.view(), fitted.comment.empty() ? "" : " ",
                        design::equivalent_length_mark, added);
    }
}

/// By link, in m3/s. Empty if the model has no solution.
std::vector<double> flows_at(const Network& network, Seconds start) {
    std::vector<double> flows;
    if (std::optional<Network> frozen = design::frozen_at(network, start)) {
        const design::Steady steady{std::move(*frozen)};
        for (Index link = 0; link < network.links.size() && steady.is_solved(); ++link) {
            flows.push_back(std::abs(steady.state().flow_through(link)));
        }
    }
    return flows;
}

}  // namespace

std::vector<FittingsRequest> read_fittings_tables(study::Study& study) {
    std::vector<FittingsRequest> requests;
    for (const auto& [name, table] : named_tables(study.root()["fittings"])) {
        table.allow({"name", "pipe", "method", "count", "friction_factor", "equivalent_length",
                     "nominal_diameter", "flow", "diameter", "length", "roughness", "profile"});
        FittingsRequest request{table,
                                name,
                                read_pipe_id(study, table["pipe"]),
                                {},
                                read_fitting_group(table),
                                table["nominal_diameter"].quantity(Dimension::length, bores),
                                table["flow"].quantity(Dimension::flow, study::positive)};
        if (request.link) {
            read_fitted_pipe(study, request);
        } else if (!table["pipe"]) {
            read_unmodelled_pipe(study, request);
        }
        if (!study.has_errors() && request.group.counts.empty() && !table["equivalent_length"]) {
            table.fail("names no fitting; give a count of each", Code::missing_key);
        }
        if (request.group.method != FittingMethod::coefficient) {
            warn_of_lengths(study, request);
        }
        refuse_double_counts(requests, request);
        requests.push_back(std::move(request));
    }
    return requests;
}

std::vector<design::FittingGroup> groups_on(std::span<const FittingsRequest> requests, Index link) {
    std::vector<design::FittingGroup> groups;
    for (const FittingsRequest& request : requests) {
        if (request.link == link) {
            groups.push_back(request.group);
        }
    }
    return groups;
}

void count_fittings(std::span<const FittingsRequest> requests, Seconds start, DesignDraft& draft,
                    Document& document) {
    const Network& network = draft.network;
    std::vector<CountedFittings> all;
    std::set<Index> links;
    bool needs_flows = false;
    for (const FittingsRequest& request : requests) {
        const Pipe bare = request.link ? *network.links[*request.link].pipe() : request.pipe;
        const auto nominal = nominal_diameter_of(request, draft);
        const auto loss = design::fitting_loss(request.group, network.hydraulics.friction,
                                               bare.roughness, nominal.value_or(bare.diameter));
        if (!loss) {
            refuse_unlisted(request, network, nominal.value_or(bare.diameter));
            return;
        }
        all.push_back({request, bare, nominal, *loss});
        if (request.link) {
            links.insert(*request.link);
            needs_flows = needs_flows || !request.flow;
        }
    }
    for (const Index link : links) {
        put_into_pipe(all, link, draft, document);
    }
    const std::vector<double> flows =
        needs_flows ? flows_at(network, start) : std::vector<double>{};
    const Language& say = document.language;
    for (const CountedFittings& counted : all) {
        const FittingsRequest& request = counted.request;
        Calculation steps{"fittings", request.name, say("Fittings")};
        add_fitting_sums(steps, counted, network, say);
        if (request.flow || (request.link && !flows.empty())) {
            add_fitting_losses(steps, counted, request.flow ? *request.flow : flows[*request.link],
                               network, say);
        }
        add_calculation(document, steps);
    }
}

}  // namespace caudal::studies::mains
