#include "io/edit/revision.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "io/inp/headings.hpp"
#include "io/inp/log.hpp"
#include "io/inp/option_units.hpp"
#include "io/text/ascii.hpp"
#include "io/text/numbers.hpp"

namespace caudal::edit {
namespace {

std::string headings_of(const std::set<inp::Section>& sections) {
    std::vector<std::string> names;
    names.reserve(sections.size());
    for (const inp::Section section : sections) {
        names.push_back(fmt::format("[{}]", name_of(section)));
    }
    return fmt::format("{}", fmt::join(names, ", "));
}

std::string first_few(std::vector<std::string> ids) {
    constexpr std::size_t most = 10;
    if (ids.size() > most) {
        ids.resize(most);
        ids.emplace_back("…");
    }
    return fmt::format("{}", fmt::join(ids, ", "));
}

/// A file cannot hold a smaller span, and would silently give another required pressure.
void check_pressure_span(const Network& network, std::string_view field, const Language& say) {
    const PressureDrivenDemand& demand = network.hydraulics.pressure_driven;
    const double span =
        network.units().pressure.from_si(demand.required_pressure - demand.minimum_pressure);
    if ((field == "minimum_pressure" || field == "required_pressure") &&
        span < inp::min_pressure_span * (1.0 - 1e-6)) {
        throw Refusal{say("the required pressure must be at least 0.1 above the minimum pressure")};
    }
}

bool is_left_out(const Diagnostic& diagnostic) {
    return diagnostic.code == Code::ignored_input || diagnostic.code == Code::unused_input;
}

}  // namespace

std::vector<TypedDemand> demands_of(const Network& network, const Junction& junction) {
    std::vector<TypedDemand> demands;
    demands.reserve(junction.demands.size());
    for (const Demand& demand : junction.demands) {
        demands.push_back({number_text(network.units().flow.from_si(demand.base)),
                           demand.pattern ? network.patterns[*demand.pattern].id : "",
                           std::string{trim(demand.category.view())}});
    }
    return demands;
}

Editor& Revision::editor() {
    if (editor_) {
        return *editor_;
    }
    // The network lacks what such a row says, so to write from it would lose that.
    if (const Diagnostics errors = file_->unread_rows(); !errors.empty()) {
        const Diagnostic& first = errors.front();
        throw Refusal{say_("Mend line {} of the file first: {}",
                           first.source ? first.source->number : 0, say_.message(first.message))};
    }
    return editor_.emplace(file_->network().value());
}

std::optional<Index> Revision::find(const Subject& subject) {
    switch (subject.scope) {
    case Scope::node: return editor().find_node(subject.id);
    case Scope::link: return editor().find_link(subject.id);
    case Scope::pattern: return editor().find_pattern(subject.id);
    case Scope::curve: return editor().find_curve(subject.id);
    case Scope::model: break;
    }
    return 0;
}

Index Revision::slot_of(const Subject& subject) {
    if (const auto slot = find(subject)) {
        return *slot;
    }
    throw Refusal{say_("{} is not in the model", inp::in_quotes(subject.id))};
}

std::string Revision::new_id(Scope scope, const std::string& typed, std::string_view prefix) {
    Subject subject{scope, typed.empty() ? "" : typed_id(typed, say_)};
    for (int number = 1; typed.empty() && (number == 1 || find(subject)); ++number) {
        subject.id = fmt::format("{}{}", prefix, number);
    }
    return added_.emplace_back(std::move(subject)).id;
}

void Revision::tell(std::string notice) {
    if (!notice.empty() && std::ranges::find(notices_, notice) == notices_.end()) {
        notices_.push_back(std::move(notice));
    }
}

void Revision::take(SharedFile file) {
    if (file_->lines().loses_encoding()) {
        tell(say_("The file is now in UTF-8."));
    }
    file_ = std::move(file);
}

std::set<inp::Section> Revision::save(const std::optional<Renaming>& renaming) {
    if (!editor_) {
        return {};
    }
    SavedFile saved = save_into(*file_, editor_->tidy(), renaming);
    editor_.reset();
    if (saved.is_all_rewritten) {
        tell(
            say_("The whole file had to be written anew. It keeps its values and comments, but "
                 "not its layout."));
    } else if (!saved.rewritten.empty()) {
        tell(say_("All the rows of {} had to be written anew.", headings_of(saved.rewritten)));
    }
    take(std::move(saved.file));
    return std::move(saved.changed);
}

SharedFile Revision::finish() {
    save();
    return file_;
}

void Revision::set(const Subject& subject, std::string_view name, std::string_view text) {
    std::vector<Field>& fields = fields_[subject.scope];
    if (fields.empty()) {
        fields = fields_of(subject.scope, say_);
    }
    if (name == "id") {
        rename(subject, text);
        return;
    }
    if (name == "x" || name == "y") {
        pin_layout();
    }
    const Index slot = slot_of(subject);
    const Network& network = editor().draft();
    const auto field = std::ranges::find(fields, name, &Field::name);
    if (field == fields.end() || !field->applies(network, slot)) {
        throw Refusal{
            say_("{} has no such property", name_in_sentence(network, subject.scope, slot, say_))};
    }
    if (field->get(network, slot) == text) {
        return;
    }
    try {
        if (field->choices) {
            const FieldChoices choices = field->choices(network, slot);
            if (std::ranges::find(choices, text, &FieldChoice::value) == choices.end()) {
                throw Refusal{say_("{} is not one of the choices", inp::in_quotes(text))};
            }
        }
        field->set(editor(), slot, text);
        check_pressure_span(editor().draft(), name, say_);
    } catch (const Refusal& refusal) {
        throw Refusal{fmt::format("{}: {}", field->label, refusal.what())};
    }
    tell(field->notice);
}

/// It is saved by itself, so that each row that names the subject is changed where it stands.
void Revision::rename(const Subject& subject, std::string_view text) {
    if (text == subject.id) {
        return;
    }
    const std::string id = typed_id(text, say_);
    save();
    const Index slot = slot_of(subject);
    switch (subject.scope) {
    case Scope::node: editor().rename_node(slot, id); break;
    case Scope::link: editor().rename_link(slot, id); break;
    case Scope::pattern: editor().rename_pattern(slot, id); break;
    case Scope::curve: editor().rename_curve(slot, id); break;
    case Scope::model: return;
    }
    save(Renaming{subject, id});
    std::ranges::replace(added_, subject, Subject{subject.scope, id});
}

void Revision::set_demands(const std::string& junction, const std::vector<TypedDemand>& demands) {
    const Index slot = slot_of({Scope::node, junction});
    Network& network = editor().draft();
    auto* kind = std::get_if<Junction>(&network.nodes[slot].kind);
    if (kind == nullptr) {
        throw Refusal{
            say_("{} has no such property", name_in_sentence(network, Scope::node, slot, say_))};
    }
    kind->demands.resize(std::max<std::size_t>(demands.size(), 1));
    for (std::size_t at = 0; at < kind->demands.size(); ++at) {
        const TypedDemand typed = demands.empty() ? TypedDemand{"0", "", ""} : demands[at];
        Demand& demand = kind->demands[at];
        demand.base =
            network.units().flow.to_si(typed_number(typed.base, Property::Bound::none, say_));
        demand.pattern = typed.pattern.empty()
                             ? std::nullopt
                             : std::optional{slot_of({Scope::pattern, typed.pattern})};
        if (trim(demand.category.view()) != typed.category) {
            demand.category = typed_line(typed.category, say_);
        }
    }
}

void Revision::remove(const Subject& subject) {
    if (subject.scope != Scope::node && subject.scope != Scope::link) {
        remove_table(subject);
        return;
    }
    const Index slot = slot_of(subject);
    const Network& network = editor().draft();
    const auto controls = std::ssize(network.controls);
    std::vector<std::string> rules;
    std::ranges::transform(network.rules, std::back_inserter(rules), &Rule::id);
    std::vector<std::string> links;
    const std::string name = name_in_sentence(network, subject.scope, slot, say_);
    if (subject.scope == Scope::node) {
        for (const Index link : editor().links_at(slot)) {
            links.push_back(network.links[link].id);
        }
        editor().remove_node(slot);
    } else {
        editor().remove_link(slot);
    }
    for (const Rule& rule : network.rules) {
        rules.erase(std::ranges::find(rules, rule.id));
    }
    if (!links.empty()) {
        tell(say_.plural("{1} was deleted with {0} link: {2}.",
                         "{1} was deleted with {0} links: {2}.", std::ssize(links), name,
                         first_few(links)));
    }
    if (const auto lost = controls - std::ssize(network.controls); lost > 0) {
        tell(say_.plural("{1} was deleted with {0} control.", "{1} was deleted with {0} controls.",
                         lost, name));
    }
    if (!rules.empty()) {
        tell(say_.plural("{1} was deleted with {0} whole rule: {2}.",
                         "{1} was deleted with {0} whole rules: {2}.", std::ssize(rules), name,
                         first_few(rules)));
    }
}

void Revision::remove_table(const Subject& subject) {
    save();
    const Index slot = slot_of(subject);
    const Network& network = editor().draft();
    const std::string name = name_in_sentence(network, subject.scope, slot, say_);
    if (subject.scope == Scope::pattern) {
        if (network.default_pattern() == slot) {
            tell(say_("{} was the default pattern. Demands with no pattern are now constant.",
                      name));
        }
        editor().remove_pattern(slot);
    } else if (subject.scope == Scope::curve) {
        for (const Link& link : network.links) {
            if (link.is_valve(ValveType::gpv) && link.valve()->curve == slot) {
                throw Refusal{say_("Valve {} cannot do without that curve", link.id)};
            }
        }
        editor().remove_curve(slot);
    }
    std::set<inp::Section> users = save();
    users.erase(subject.scope == Scope::pattern ? inp::Section::patterns : inp::Section::curves);
    if (!users.empty()) {
        tell(
            say_("{} was in use. What used it in {} is now without it.", name, headings_of(users)));
    }
}

void Revision::set_pattern(const std::string& id, const std::vector<std::string>& factors) {
    std::vector<double> numbers;
    numbers.reserve(factors.size());
    for (const std::string& factor : factors) {
        numbers.push_back(typed_number(factor, Property::Bound::none, say_));
    }
    if (numbers.empty()) {
        throw Refusal{say_("A pattern needs at least one factor")};
    }
    auto slot = editor().find_pattern(id);
    if (!slot) {
        slot = editor().add(Pattern{new_id(Scope::pattern, id, "PAT"), {}, {}});
    }
    editor().draft().patterns[*slot].factors = std::move(numbers);
}

void Revision::set_curve(const std::string& id,
                         const std::vector<std::array<std::string, 2>>& points,
                         std::optional<CurveKind> kind) {
    Curve typed;
    for (const auto& [x, y] : points) {
        typed.points.push_back({typed_number(x, Property::Bound::none, say_),
                                typed_number(y, Property::Bound::none, say_)});
    }
    if (points.empty() || !typed.is_in_order()) {
        throw Refusal{say_("A curve needs at least one point, and x values that increase")};
    }
    auto slot = editor().find_curve(id);
    if (!slot) {
        slot = editor().add(Curve{new_id(Scope::curve, id, "CUR"), {}, {}, {}});
    }
    Curve& curve = editor().draft().curves[*slot];
    curve.points = std::move(typed.points);
    if (kind && kind != curve_kinds_of(editor().draft())[*slot]) {
        curve.declared_kind = kind;
    }
}

void Revision::set_text(inp::Section section, std::string_view text) {
    save();
    const std::vector<std::string> typed = lines_of(text);
    if (std::ranges::any_of(typed,
                            [](const auto& line) { return inp::heading_in(line).has_value(); })) {
        throw Refusal{say_.message("a section cannot start here")};
    }
    const FileLines& lines = file_->lines();
    const std::vector<std::size_t> old = file_->lines_in(section);
    // The lines from `first` up to the last `same` have changed.
    std::size_t first = 0;
    std::size_t same = 0;
    const std::size_t shared = std::min(old.size(), typed.size());
    while (first < shared && lines[old[first]] == typed[first]) {
        ++first;
    }
    while (first + same < shared &&
           lines[old[old.size() - 1 - same]] == typed[typed.size() - 1 - same]) {
        ++same;
    }
    LineChanges changes;
    for (std::size_t at = first; at + same < old.size(); ++at) {
        changes.replaced[old[at]] = std::nullopt;
    }
    const auto changed = std::span{typed}.subspan(first, typed.size() - first - same);
    if (!changed.empty() && old.empty()) {
        lines.append(section, typed, changes);
    } else if (!changed.empty()) {
        changes.inserted[first < old.size() ? old[first] : old.back() + 1].assign(changed.begin(),
                                                                                  changed.end());
    }
    SharedFile next = file_->with(lines.with(changes));
    const std::vector<std::size_t> places = next->lines_in(section);
    for (const Diagnostic& each : next->diagnostics()) {
        const auto at = static_cast<std::size_t>(
            std::ranges::find(places, each.source ? each.source->number - std::size_t{1} : 0) -
            places.begin());
        const bool is_new = at >= first && at < first + changed.size();
        if (at < places.size() &&
            (each.severity() == Severity::error || (is_new && is_left_out(each)))) {
            throw Refusal{say_("Line {}: {}", at + 1, say_.message(each.message))};
        }
    }
    take(std::move(next));
}

void Revision::replace_line(std::size_t number, std::string_view text) {
    save();
    if (number == 0 || number > file_->lines().size()) {
        throw Refusal{say_("The file has no line {}", number)};
    }
    std::vector<std::string> typed = lines_of(text);
    LineChanges changes;
    changes.replaced[number - 1] = typed.empty() ? std::string{} : typed.back();
    if (typed.size() > 1) {
        changes.inserted[number - 1].assign(typed.begin(), typed.end() - 1);
    }
    take(file_->with(file_->lines().with(changes)));
}

}  // namespace caudal::edit
