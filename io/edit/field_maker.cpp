#include "io/edit/field_maker.hpp"

#include <fmt/format.h>

#include <cmath>

namespace caudal::edit {
namespace {

template <class Table>
FieldChoices choices_among(const std::vector<Table>& tables, const Language& say) {
    FieldChoices choices{{"", say("(none)")}};
    for (const Table& table : tables) {
        choices.push_back({table.id, table.id});
    }
    return choices;
}

double number_held(const Property& property, const Network& network, Index at) {
    return property.number != nullptr ? property.number(network, at)
                                      : std::get<double>(property.get(network, at));
}

void store_held(const Property& property, Network& network, Index at, double value) {
    if (property.store == nullptr) {
        property.store_number(network, at, value);
    } else if (property.type == Property::Type::flag) {
        property.set(network, at, value != 0.0);
    } else {
        property.set(network, at, value);
    }
}

/// As "24:00", with seconds only if there are any.
std::string short_clock_text(Seconds time) {
    const std::string text = clock_text(time);
    return time % minute == 0 ? text.substr(0, text.rfind(':')) : text;
}

}  // namespace

FieldChoices pattern_choices(const Network& network, const Language& say) {
    return choices_among(network.patterns, say);
}

FieldMaker::FieldMaker(Scope scope, Language say)
    : scope_{scope == Scope::node   ? Property::Scope::node
             : scope == Scope::link ? Property::Scope::link
                                    : Property::Scope::model},
      say_{std::move(say)} {}

Field& FieldMaker::add(Field field) {
    field.group = group_;
    return fields_.emplace_back(std::move(field));
}

Field& FieldMaker::choice(Field field, FieldChoices choices) {
    field.choices = [all = std::move(choices)](const Network&, Index) { return all; };
    return add(std::move(field));
}

Field& FieldMaker::property(std::string_view name, std::string label,
                            std::optional<Property::Bound> bound) {
    const Property& held = any_property(scope_, name);
    const Property::Bound limit = bound.value_or(held.bound);
    Field field{std::string{name}, std::move(label), Field::Type::number};
    field.applies = held.applies;
    if (held.type == Property::Type::flag) {
        field.type = Field::Type::choice;
        field.get = [&held](const Network& network, Index at) {
            return inp::keyword_for(held.number(network, at) != 0.0, inp::yes_no);
        };
        field.set = [&held](Editor& editor, Index at, std::string_view text) {
            store_held(held, editor.draft(), at, text == "YES" ? 1.0 : 0.0);
        };
        return choice(std::move(field), {{"NO", say_("No")}, {"YES", say_("Yes")}});
    }
    if (held.type == Property::Type::time) {
        field.type = Field::Type::time;
        field.get = [&held](const Network& network, Index at) {
            return short_clock_text(std::llround(held.number(network, at)));
        };
        field.set = [&held, limit, say = say_](Editor& editor, Index at, std::string_view text) {
            store_held(held, editor.draft(), at, static_cast<double>(typed_time(text, limit, say)));
        };
        return add(std::move(field));
    }
    field.unit = [&held](const Network& network, Index at) {
        return std::string{held.unit(network, at).symbol};
    };
    field.get = [&held](const Network& network, Index at) {
        return number_text(held.unit(network, at).from_si(number_held(held, network, at)));
    };
    field.set = [&held, limit, say = say_](Editor& editor, Index at, std::string_view text) {
        const double value = held.type == Property::Type::count ? typed_count(text, limit, say)
                                                                : typed_number(text, limit, say);
        const double most = held.type == Property::Type::percentage ? 100.0
                            : held.name == "mixing_fraction"        ? 1.0
                                                                    : HUGE_VAL;
        if (value > most) {
            throw Refusal{say("the value must be at most {}", most)};
        }
        store_held(held, editor.draft(), at, held.unit(editor.draft(), at).to_si(value));
    };
    return add(std::move(field));
}

Field& FieldMaker::word(std::string_view name, std::string label,
                        Field::Reader<FieldChoices> choices) {
    const Property& held = any_property(scope_, name);
    Field field{std::string{name},
                std::move(label),
                Field::Type::choice,
                [&held](const Network& network, Index at) {
                    return std::get<std::string>(held.get(network, at));
                },
                [&held](Editor& editor, Index at, std::string_view text) {
                    held.set(editor.draft(), at, std::string{text});
                },
                held.applies};
    field.choices = std::move(choices);
    return add(std::move(field));
}

Field& FieldMaker::pattern(std::string_view name, std::string label) {
    return word(name, std::move(label), [say = say_](const Network& network, Index) {
        return choices_among(network.patterns, say);
    });
}

Field& FieldMaker::curve(std::string_view name, std::string label) {
    return word(name, std::move(label), [say = say_](const Network& network, Index) {
        return choices_among(network.curves, say);
    });
}

std::string bulk_unit(const Network& network, double order) {
    if (order == 0.0) {
        return network.quality.concentration_unit + "/d";
    }
    return order == 1.0 ? "1/d" : "";
}

std::string wall_unit(const Network& network, Index /*element*/) {
    const std::string_view length = network.units().length.symbol;
    const std::string& concentration = network.quality.concentration_unit;
    return network.quality.reactions.wall_order == 0.0
               ? fmt::format("{}/{}2/d", concentration.substr(0, concentration.find('/')), length)
               : fmt::format("{}/d", length);
}

}  // namespace caudal::edit
