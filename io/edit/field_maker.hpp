#pragma once

#include <type_traits>

#include "io/edit/fields.hpp"
#include "io/inp/keywords.hpp"
#include "io/text/numbers.hpp"

namespace caudal::edit {

FieldChoices pattern_choices(const Network& network, const Language& say);

/// Makes the fields of one scope. Where the engine has a `Property`, its type, unit and bounds are
/// taken from there. Otherwise `member` is a function that finds the value in a network, whether
/// that is constant or not.
class FieldMaker {
public:
    FieldMaker(Scope scope, Language say);

    /// Later fields stand under this heading.
    void start_group(std::string heading) { group_ = std::move(heading); }
    /// The reference lasts until the next field is added.
    Field& add(Field field);
    std::vector<Field> finish() { return std::move(fields_); }

    /// A number, a time or a flag. `bound` replaces the property's own.
    Field& property(std::string_view name, std::string label,
                    std::optional<Property::Bound> bound = {});
    /// A property that is a word. `choices` are all that it may be.
    Field& word(std::string_view name, std::string label, Field::Reader<FieldChoices> choices);
    Field& pattern(std::string_view name, std::string label);
    Field& curve(std::string_view name, std::string label);

    /// A number with no unit to convert. An optional one may be left empty.
    template <class Member>
    Field& number(std::string name, std::string label, Property::Bound bound, Member member) {
        return add({std::move(name), std::move(label), Field::Type::number,
                    [member](const Network& network, Index at) {
                        const std::optional<double> value{member(network, at)};
                        return value ? number_text(*value) : std::string{};
                    },
                    [member, bound, say = say_](Editor& editor, Index at, std::string_view text) {
                        auto& value = member(editor.draft(), at);
                        if constexpr (!std::is_same_v<decltype(value), double&>) {
                            if (trim(text).empty()) {
                                value.reset();
                                return;
                            }
                        }
                        value = typed_number(text, bound, say);
                    }});
    }

    template <class Member>
    Field& text(std::string name, std::string label, decltype(&typed_line) read, Member member) {
        return add({std::move(name), std::move(label), Field::Type::text,
                    [member](const Network& network, Index at) {
                        return std::string{trim(RareText{member(network, at)}.view())};
                    },
                    [member, read, say = say_](Editor& editor, Index at, std::string_view typed) {
                        member(editor.draft(), at) = read(typed, say);
                    }});
    }

    /// One of a file's keywords. `labels` name the first few, which are the ones on offer.
    template <class Value, std::size_t size, class Member>
    Field& keyword(std::string name, std::string label, const inp::Keywords<Value, size>& keywords,
                   const std::vector<std::string>& labels, Member member) {
        FieldChoices choices;
        for (std::size_t at = 0; at < labels.size(); ++at) {
            choices.push_back({to_upper(keywords.at(at).spelling), labels[at]});
        }
        return choice({std::move(name), std::move(label), Field::Type::choice,
                       [keywords, member](const Network& network, Index at) {
                           return inp::keyword_for(member(network, at), keywords);
                       },
                       [keywords, member](Editor& editor, Index at, std::string_view word) {
                           member(editor.draft(), at) = inp::find_keyword(word, keywords).value();
                       }},
                      std::move(choices));
    }

    Field& choice(Field field, FieldChoices choices);

private:
    Property::Scope scope_;
    Language say_;
    std::string group_;
    std::vector<Field> fields_;
};

// The lists of fields.
std::vector<Field> node_fields(const Language& say);
std::vector<Field> link_fields(const Language& say);
std::vector<Field> model_fields(const Language& say);

// The units of reaction coefficients, which depend on the reaction's order.
std::string bulk_unit(const Network& network, double order);
std::string wall_unit(const Network& network, Index element);

}  // namespace caudal::edit
