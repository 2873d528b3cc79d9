#pragma once

// For the tests of the built-in profiles. Each case changes a design that passes in one respect,
// and says what a clause of the standard then makes of it.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/html/page.hpp"
#include "io/json/document.hpp"
#include "io/screen/document.hpp"
#include "io/studies/check/profile.hpp"
#include "io/studies/check/report.hpp"
#include "io/text/text_file.hpp"
#include "tests/engine/studies/studies.hpp"
#include "tests/support/diagnostics.hpp"
#include "tests/support/lift_model.hpp"

namespace caudal::standard_cases {

using enum check::Status;

/// Replaces a text wherever the model or the study has it. With no `from`, it adds to the study.
struct Edit {
    std::string from;
    std::string to;
};
using Edits = std::vector<Edit>;

struct Design {
    Design(const std::string& path, const std::string& profile_name)
        : model{read_bytes(CAUDAL_SOURCE_DIR "/" + path + ".inp", 1U << 20U)},
          study{read_bytes(CAUDAL_SOURCE_DIR "/" + path + ".toml", 1U << 20U)},
          profile{study::load_profile(profile_name).profile.value()} {}

    [[nodiscard]] Design with(const Edits& edits) const {
        Design edited = *this;
        for (const Edit& edit : edits) {
            bool is_found = edit.from.empty();
            edited.study += is_found ? "\n" + edit.to + "\n" : "";
            for (std::string* text : {&edited.model, &edited.study}) {
                for (std::size_t at = edit.from.empty() ? std::string::npos : text->find(edit.from);
                     at != std::string::npos; at = text->find(edit.from, at + edit.to.size())) {
                    text->replace(at, edit.from.size(), edit.to);
                    is_found = true;
                }
            }
            REQUIRE_MESSAGE(is_found, edit.from);
        }
        return edited;
    }

    /// The surge takes most of a check's time.
    [[nodiscard]] Design without_surge() const {
        Design edited = *this;
        const std::size_t event = study.find("[[event]]");
        edited.study.erase(event, study.find("\n\n", event) - event);
        return edited;
    }

    [[nodiscard]] Diagnostics faults() const {
        TestStudy file{model, study};
        static_cast<void>(study::read_check_options(file, profile));
        return file.diagnostics();
    }

    std::string model;
    std::string study;
    check::DesignProfile profile;
};

inline Design village(const std::string& profile = "anda-2014") {
    return {"tests/data/checks/village", profile};
}

inline Design station(const std::string& profile = "emcali-ra-008") {
    return {"tests/data/checks/station", profile};
}

struct Judged {
    explicit Judged(const Design& design)
        : file{design.model, design.study},
          options{file.sound(study::read_check_options(file, design.profile))},
          summary{check::evaluate(file.network(), options)} {}

    [[nodiscard]] std::size_t place(std::string_view id) const {
        const auto& rules = options.profile.rules;
        return std::ranges::find(rules, id, &check::DesignRule::id) - rules.begin();
    }
    const check::RuleResult& operator[](std::string_view id) const {
        return summary.rules.at(place(id));
    }
    [[nodiscard]] const check::DesignRule& rule(std::string_view id) const {
        return options.profile.rules.at(place(id));
    }
    [[nodiscard]] report::Document document() const {
        report::Document made{.network = &file.network()};
        studies::describe_check(made, options, summary, snapshots);
        return made;
    }

    TestStudy file;
    check::CheckOptions options;
    check::CheckSummary summary;
    Snapshots snapshots{file.network()};
};

struct Case {
    std::string behaviour;
    Edits edits;
    std::vector<std::string> rules;
    check::Status status;
};

inline void judge_cases(const Design& design, const std::vector<Case>& cases) {
    for (const Case& each : cases) {
        INFO(each.behaviour);
        const Judged judged{design.with(each.edits)};
        for (const std::string& rule : each.rules) {
            INFO(rule);
            CHECK(judged[rule].status == each.status);
        }
    }
}

inline Edit claim(std::string_view rule, std::string_view more = "") {
    return {"", fmt::format("[[exception]]\nrule = '{}'\nreason = 'Why'\n{}", rule, more)};
}

inline Edit attest(std::string_view rule) {
    return {"[attestation]", fmt::format("[attestation]\n{} = 'Seen'", rule)};
}

/// Adds lines at the top of a table or a section.
inline Edit add(const std::string& heading, const std::string& lines) {
    return {heading + "\n", heading + "\n" + lines + "\n"};
}

/// Gives a key of the study another value.
inline Edit set(const std::string& key, const std::string& value) {
    return {"\n" + key + " = ", "\n" + key + " = " + value + " # "};
}

inline Edit unset(const std::string& key) {
    return {"\n" + key + " = ", "\n# "};
}

}  // namespace caudal::standard_cases
