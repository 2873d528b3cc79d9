#pragma once

#include <random>
#include <string>
#include <vector>

#include "io/edit/revision.hpp"
#include "io/text/numbers.hpp"

namespace caudal {

/// Makes seeded edits of every kind, as a person at a form might.
class RandomEdits {
public:
    explicit RandomEdits(unsigned seed) : random_{seed} {}

    /// The last edit, if it set a field.
    struct Setting {
        edit::Subject subject;
        const edit::Field* field = nullptr;
        std::string text;
    };

    /// Returns what it did, in words.
    std::string make(edit::Revision& revision, const Network& network) {
        setting = {};
        const edit::Subject node{edit::Scope::node, any(network.nodes).id};
        const edit::Subject link{edit::Scope::link, any(network.links).id};
        const edit::Subject subject = below(2) == 0 ? node : link;
        const edit::Subject table = any_table(network, subject);
        const Point point{1.0 + below(1000), 1.0 + below(1000)};
        switch (below(18)) {
        case 0: revision.remove(subject); return "delete " + subject.id;
        case 1: revision.remove(table); return "delete " + table.id;
        case 2: revision.set(subject, "id", new_word()); return "rename " + subject.id;
        case 3: revision.set(table, "id", new_word()); return "rename " + table.id;
        case 4: revision.add_node(any(edit::node_kinds), point); return "add a node";
        case 5:
            revision.add_link(any(edit::link_kinds), node.id, any(network.nodes).id, {point});
            return "add a link";
        case 6: revision.split(link.id); return "split " + link.id;
        case 7: revision.reverse(link.id); return "reverse " + link.id;
        case 8: revision.move(node.id, point); return "move " + node.id;
        case 9:
            revision.set_demands(node.id, {below(3), {number(), "", below(2) == 0 ? "shop" : ""}});
            return "demands of " + node.id;
        case 10:
            if (table.scope == edit::Scope::curve) {
                revision.set_curve(table.id, {{"0", "90"}, {number(), "40"}});
            } else {
                revision.set_pattern(table.id, std::vector<std::string>(1 + below(30), number()));
            }
            return "points of " + table.id;
        case 11: revision.set(table, "description", below(2) == 0 ? "" : "a b"); return "describe";
        case 12:
        case 13: return set_a_field(revision, network, {}, model_fields_);
        case 14:
        case 15: return set_a_field(revision, network, node, node_fields_);
        default: return set_a_field(revision, network, link, link_fields_);
        }
    }

    Setting setting;

private:
    unsigned below(std::size_t count) { return static_cast<unsigned>(random_() % count); }
    std::string number() { return number_text((1 + below(400)) / 8.0); }
    std::string new_word() { return "w" + std::to_string(++words_); }

    /// Half are from the end of the list, where tanks, pumps and valves are.
    template <class List>
    const typename List::value_type& any(const List& list) {
        const std::size_t few = std::min<std::size_t>(list.size(), 4);
        return list[list.size() - 1 - below(below(2) == 0 ? few : list.size())];
    }

    edit::Subject any_table(const Network& network, const edit::Subject& otherwise) {
        if (!network.curves.empty() && below(2) == 0) {
            return {edit::Scope::curve, any(network.curves).id};
        }
        return network.patterns.empty()
                   ? otherwise
                   : edit::Subject{edit::Scope::pattern, any(network.patterns).id};
    }

    std::string set_a_field(edit::Revision& revision, const Network& network,
                            const edit::Subject& subject, const std::vector<edit::Field>& fields) {
        const Index at = edit::index_of(network, subject, {});
        const edit::Field* field = nullptr;
        do {
            field = &fields[1 + below(fields.size() - 1)];
        } while (!field->applies(network, at));
        std::string text = field->type == edit::Field::Type::number ? number()
                           : field->type == edit::Field::Type::time
                               ? std::to_string(1 + below(20)) + ":30"
                               : new_word();
        if (field->choices) {
            text = any(field->choices(network, at)).value;
        }
        revision.set(subject, field->name, text);
        setting = {subject, field, text};
        return field->name + " of " + subject.id + " = " + text;
    }

    std::mt19937 random_;
    int words_ = 0;
    std::vector<edit::Field> model_fields_ = edit::fields_of(edit::Scope::model, {});
    std::vector<edit::Field> node_fields_ = edit::fields_of(edit::Scope::node, {});
    std::vector<edit::Field> link_fields_ = edit::fields_of(edit::Scope::link, {});
};

}  // namespace caudal
