#include "tests/support/random_models.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>
#include <vector>

namespace caudal {
namespace {

class ModelDraft {
public:
    ModelDraft(unsigned seed, const RandomModelOptions& options) : draw_{seed}, options_{options} {}

    std::string text() {
        const int junctions = 8 + below(33);
        for (int at = 0; at < junctions; ++at) {
            add_junction(at);
        }
        for (int loop = junctions / 2; loop > 0; --loop) {
            const int from = below(junctions);
            add_link(junction(from), junction((from + 1 + below(junctions - 1)) % junctions), true);
        }
        rows_["RESERVOIRS"].push_back(fmt::format("R {}", length(between(70, 110))));
        add_pipe("R", junction(0), "");
        for (int tank = below(4); tank > 0; --tank) {
            add_tank(fmt::format("T{}", tank), junction(below(junctions)));
        }
        std::string text = fmt::format(
            "[OPTIONS]\nUNITS {}\nHEADLOSS {}\nACCURACY {}\n[TIMES]\nDURATION {}\n"
            "[PATTERNS]\n1 1.0 0.4 1.5 0.8\n",
            options_.flow_unit, options_.friction, options_.hard ? 1e-3 : 1e-5, options_.hours);
        for (const char* section :
             {"JUNCTIONS", "RESERVOIRS", "TANKS", "PIPES", "PUMPS", "VALVES", "CURVES"}) {
            std::vector<std::string>& rows = rows_[section];
            if (options_.shuffle_rows) {
                std::shuffle(rows.begin(), rows.end(), draw_);
            }
            text += fmt::format("[{}]\n", section);
            for (const std::string& row : rows) {
                text += row + '\n';
            }
        }
        return text;
    }

private:
    // The standard's distributions differ between libraries, and a seed must mean one network.
    int below(int limit) { return static_cast<int>(draw_() % static_cast<unsigned>(limit)); }
    double between(double low, double high) { return low + (high - low) * below(1000) / 1000.0; }

    static std::string junction(int at) { return fmt::format("J{}", at); }
    [[nodiscard]] double flow(double lps) const { return lps * options_.flow_per_lps; }
    [[nodiscard]] double length(double m) const { return options_.us_units ? m / 0.3048 : m; }
    [[nodiscard]] double pressure(double m) const {
        return options_.us_units ? length(m) * 0.4333 : m;
    }
    double bore() { return 50.0 * (2 + below(6)) / (options_.us_units ? 25.4 : 1.0); }
    std::string next_id() { return fmt::format("L{}", ++links_); }

    void add_junction(int at) {
        const double elevation = between(0, 40);
        const double demand = below(4) == 0 ? 0.0 : between(0.1, 4);
        rows_["JUNCTIONS"].push_back(
            fmt::format("{} {} {}", junction(at), length(elevation), flow(demand)));
        if (at > 0) {
            add_link(junction(below(at)), junction(at), false);
        }
    }

    void add_tank(const std::string& id, const std::string& to) {
        const double level = options_.hard ? 3.0 * below(3) : 3.0;
        rows_["TANKS"].push_back(fmt::format("{} {} {} 0 {} {} 0", id, length(between(50, 90)),
                                             length(level), length(6), length(40)));
        if (options_.hard && below(4) == 0) {
            add_pump(to, id);
        } else {
            add_pipe(id, to, "");
        }
    }

    void add_link(const std::string& from, const std::string& to, bool closes_loop) {
        // A PSV may not set the pressure that a PRV does, so where valves meet there is none.
        const bool free =
            options_.valves_meet || (!regulated_.contains(from) && !regulated_.contains(to));
        const int kind = below(options_.hard ? 12 : 40);
        if (kind == 0) {
            add_pump(from, to);
        } else if (kind == 1) {
            add_valve(from, to, "TCV", between(1, 200));
        } else if (kind <= 3 && options_.hard) {
            add_pipe(from, to, "CV");
        } else if (kind <= 8 && options_.hard && free) {
            regulated_.insert({from, to});
            const int type = closes_loop ? below(5) : 0;
            if (type >= 3) {
                add_valve(from, to, "FCV", flow(between(0.5, 15)));
            } else {
                add_valve(from, to, type == 0 || options_.valves_meet ? "PRV" : "PSV",
                          pressure(between(15, 70)));
            }
        } else {
            add_pipe(from, to, "");
        }
    }

    void add_pipe(const std::string& from, const std::string& to, std::string_view status) {
        const double wear = between(1, 1.5);
        const double roughness = options_.friction == "H-W"   ? 140.0 / wear
                                 : options_.friction == "C-M" ? 0.01 * wear
                                                              : length(0.1 * wear);
        const double run = length(between(20, 900));
        const double diameter = bore();
        const bool reversed = options_.reverse_pipes && status.empty();
        rows_["PIPES"].push_back(fmt::format("{} {} {} {} {} {} {} {}", next_id(),
                                             reversed ? to : from, reversed ? from : to, run,
                                             diameter, roughness, below(3), status));
    }

    void add_valve(const std::string& from, const std::string& to, const char* type,
                   double setting) {
        const double diameter = bore();
        rows_["VALVES"].push_back(fmt::format("{} {} {} {} {} {} {}", next_id(), from, to, diameter,
                                              type, setting, 2 * below(3)));
    }

    void add_pump(const std::string& from, const std::string& to) {
        const std::string id = next_id();
        const double duty = between(5, 40);
        const double head = between(10, 50);
        const auto point = [&](double q, double h) {
            return fmt::format("{} {} {}\n", id, flow(q * duty), length(h * head));
        };
        const int shape = below(3);
        rows_["CURVES"].push_back(shape == 0   ? point(1, 1)
                                  : shape == 1 ? point(0, 1.25) + point(1, 1) + point(1.5, 0.6)
                                               : point(0, 1.3) + point(0.5, 1.25) + point(1, 1) +
                                                     point(2, 0.1));
        rows_["PUMPS"].push_back(fmt::format("{0} {1} {2} HEAD {0}", id, from, to));
    }

    std::mt19937 draw_;
    RandomModelOptions options_;
    std::map<std::string, std::vector<std::string>> rows_;
    std::set<std::string> regulated_;
    int links_ = 0;
};

}  // namespace

std::string random_model(unsigned seed, const RandomModelOptions& options) {
    return ModelDraft{seed, options}.text();
}

}  // namespace caudal
