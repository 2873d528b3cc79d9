#pragma once

#include <functional>

#include "io/forms/form.hpp"

namespace caudal::forms {

enum class Need : std::uint8_t { optional, required };

struct Question {
    std::string_view key;  ///< That of the study file, if the answer is written as it is.
    std::string label;
    Need need = Need::optional;
    std::string hint = {};
    std::string usual = {};  ///< What the study takes without an answer.
};

struct Reply {
    std::string key;    ///< The question's,
    std::string field;  ///< and the field's.
    std::string text;   ///< With its unit. It is empty if there is no sound answer.
    std::string toml = {};
    std::vector<std::string> ids = {};

    explicit operator bool() const { return !text.empty(); }
};

/// What a form is written with. A form is a function that asks its questions in order, and puts the
/// replies in the study file. It is called afresh for each set of answers, so a question that
/// depends on an earlier one is an ordinary `if`.
///
/// No question begins with an answer that could favour a verdict.
class Interview {
public:
    using Role = FieldGroup::Role;

    explicit Interview(const FormRequest& request);

    /// Later questions belong to this group.
    void group(std::string key, std::string title, Role role = Role::usual);
    /// Makes the group one that repeats, and calls `ask_row` for each row that it has.
    void rows(std::string add_row, const std::function<void()>& ask_row);

    Reply text(const Question& question);
    Reply number(const Question& question);
    /// A bare number is in `unit`, or else in the model's unit for the dimension.
    Reply quantity(const Question& question, study::Dimension dimension,
                   std::string_view unit = {});
    Reply diameter(const Question& question);
    Reply choice(const Question& question, std::vector<Choice> choices,
                 std::string_view initial = {});
    bool flag(const Question& question, bool initial = false);
    Reply element(const Question& question, const study::Names& kinds);
    Reply elements(const Question& question, const study::Names& kinds);
    /// One of the user's files, or one of `built_in`.
    Reply file(const Question& question, std::string_view extension,
               const study::Names& built_in = {});

    /// Later keys go under this header, or at the top if it is empty. A header is written only if
    /// it gets a key.
    void table(std::string header);
    /// These do nothing without an answer.
    void put(const Reply& reply) { put(reply.key, reply.toml, reply); }
    void put(std::string_view key, std::string_view toml, const Reply& from);
    void put_option(const Reply& reply);
    void put_option(std::string name, std::string value);
    /// Asks for an output, whose name is the study's with this ending.
    void put_output(std::string option, std::string_view ending);
    /// Names the open model in the study.
    void put_model();

    [[nodiscard]] bool has_model() const { return request_.model.has_value(); }
    [[nodiscard]] bool names_model() const;
    [[nodiscard]] const Link* link(const Reply& reply) const;

    /// For `fill_form`.
    [[nodiscard]] bool needs_open_model() const { return puts_model_; }
    [[nodiscard]] const std::map<std::string, std::string>& outputs() const { return outputs_; }
    /// The groups, the options and the text, which is to follow so many other lines.
    Form finish(Index lines_before);

    const Language& say;
    const Network& network;  ///< Empty and metric if there is no sound model.

private:
    struct Entry {
        std::string text;
        std::string field;
    };
    struct Table {
        std::string header;
        std::vector<Entry> entries = {};
    };

    Field& add_field(const Question& question, Field::Kind kind, std::string_view initial = {});
    Reply pick(const Question& question, Field::Kind kind, std::vector<Choice> choices,
               std::string_view initial);
    Reply find_elements(const Question& question, Field::Kind kind, const study::Names& kinds);

    const FormRequest& request_;
    Form form_;
    std::vector<Table> tables_{1};
    std::size_t table_ = 0;
    std::map<std::string, std::string> outputs_;
    bool puts_model_ = false;
};

/// Our own terms, such as "ductile_iron", in the reader's words.
std::vector<Choice> choices_of(const study::Names& names, const Language& say);

}  // namespace caudal::forms
