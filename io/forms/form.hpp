#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "io/studies/studies.hpp"

// A form asks the few questions of a study's usual case, and writes an ordinary study file from the
// answers. It is plain data, so a front end shows any form without knowing its study.

namespace caudal::forms {

/// What was typed or chosen, by the key of its field.
using Answers = std::map<std::string, std::string, std::less<>>;

struct Choice {
    std::string value;
    std::string label;
};

struct Field {
    /// A flag is "true" or "false". Several elements are IDs parted by semicolons.
    enum class Kind : std::uint8_t { text, number, choice, flag, element, elements, file };

    std::string key;
    Kind kind = Kind::text;
    std::string label = {};
    std::string hint = {};
    std::string unit = {};   ///< That of a number that is typed without one.
    std::string usual = {};  ///< What the study takes if it is left empty.
    bool is_required = false;
    std::string value = {};
    std::vector<Choice> choices = {};  ///< For an element, only the first few hundred.
    study::Names accepts = {};         ///< Kinds of element, such as "pump".
    std::vector<Index> lines = {};     ///< Those of the study file that come from it, from 1.
    std::string fault = {};            ///< Why the study cannot be run with this answer.
};

struct FieldGroup {
    enum class Role : std::uint8_t {
        usual,
        folded,   ///< The usual study leaves it alone.
        options,  ///< Options of the command, which apply to any study file.
        folded_options,
    };
    struct Row {
        std::string name;
        std::vector<Field> fields;
    };

    /// It begins the key of each field. If the group repeats, its answer names the rows.
    std::string key;
    std::string title;
    Role role = Role::usual;
    std::vector<Field> fields = {};
    std::string add_row = {};  ///< The words that ask for another row, if it repeats.
    std::vector<Row> rows = {};
};

struct OpenModel {
    std::string file;
    const Network* network = nullptr;  ///< Null if it has errors.
    std::string encoding = {};         ///< If the user chose one.
};

struct OwnStudy {
    std::string file;
    std::string bytes;
};

struct FormRequest {
    Language language = {};
    std::optional<OpenModel> model = {};
    std::vector<std::string> other_files = {};
    Answers answers = {};
    /// It takes the place of the file that the answers would write. Only the options are asked.
    std::optional<OwnStudy> own_study = {};
};

struct Form {
    std::vector<FieldGroup> groups;
    bool is_complete = true;
    std::string file;  ///< Empty for a study that takes only a model.
    std::string text;
    bool is_text_new = false;  ///< Whether it must be written to the file before a run.
    /// For `run_study`, in the folder of the files. They ask for every report and table.
    studies::Arguments arguments;
    std::string command;  ///< The command line that gives the same result.
    std::string notice;   ///< What the user should know before a run.
    /// If the study does not name the open model: its text with that model named.
    std::optional<std::string> text_for_open_model;

    [[nodiscard]] std::vector<const Field*> fields() const;
    /// The field whose answer a diagnostic of the study is about, or null.
    [[nodiscard]] const Field* field_of(const Diagnostic& diagnostic) const;
};

struct StudyWords {
    std::string title;
    std::string summary;
};

StudyWords words_of(const studies::StudyKind& kind, const Language& say);

/// The questions depend on the answers so far. A study that has no form of its own gets one that
/// names the model and asks nothing more.
Form fill_form(const studies::StudyKind& kind, const FormRequest& request);

}  // namespace caudal::forms
