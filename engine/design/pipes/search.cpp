// The search goes in rounds. In the first, each walk makes a design of its own. In each later one
// the walks set out from the best designs so far, of which fewer and fewer are kept. A walk has its
// own solvers, random numbers and share of the budget, so threads cannot change what it finds.

#include "engine/design/pipes/search.hpp"

#include <algorithm>
#include <array>

#include "engine/design/pipes/walk.hpp"
#include "solvers/parallel.hpp"

namespace caudal::sizing {
namespace {

constexpr std::int64_t most_walks = 16;

struct SearchRound {
    std::size_t designs = 0;  ///< That its walks set out from.
    double heat = 0.0;
};
constexpr std::array<SearchRound, 8> search_rounds{
    {{0, 0.4}, {12, 0.4}, {8, 0.3}, {6, 0.2}, {4, 0.1}, {3, 0.1}, {2, 0.05}, {1, 0.02}}};

std::int64_t usual_budget(const SizingProblem& problem) {
    const std::int64_t tries = std::ssize(problem.pipes) * std::ssize(problem.loadings);
    const std::int64_t links = std::ssize(problem.loadings.front().network.links);
    // Many for each pipe and loading, but no more work than some ten seconds of one core.
    return std::min({15'000 * tries, 100'000 + 500 * tries, 75'000'000 / (links + 50)});
}

bool meets_every_limit(const SizingProblem& problem, const Sizes& sizes) {
    return std::ranges::all_of(problem.loadings, [&](const Loading& loading) {
        const LoadedState state = solve_afresh(problem, loading, sizes);
        return state.is_sound && std::ranges::all_of(loading.limits, [&](const SizingLimit& limit) {
                   return LimitGauge{problem, limit, sizes}.room(state) >= -rounding_room;
               });
    });
}

class SizingTournament {
public:
    SizingTournament(const SizingProblem& problem, const SizingEffort& effort)
        : space_{problem},
          effort_{effort},
          budget_{effort.solutions.value_or(usual_budget(problem))} {
        // To make a design takes several solutions for each pipe and loading.
        const std::int64_t first = 10 * std::ssize(problem.pipes) * std::ssize(problem.loadings);
        walks_ =
            std::clamp<std::int64_t>(budget_ / std::max<std::int64_t>(first, 1), 2, most_walks);
    }

    FoundSizes run() {
        for (std::size_t round = 0; round < search_rounds.size(); ++round) {
            play(round);
            const bool is_hopeless = round > 0 && ranked_.front().breach > 0.0;
            if (is_hopeless || spent_ >= budget_) {
                break;
            }
        }
        // A warm start may leave a valve in another status than a cold one would.
        ranked_.push_back({space_.widest});
        for (const RankedSizes& each : ranked_) {
            if (meets_every_limit(space_.problem, each.sizes)) {
                const Sizes trimmed = polish(each.sizes);
                return {meets_every_limit(space_.problem, trimmed) ? trimmed : each.sizes, true,
                        spent_};
            }
        }
        return {ranked_.front().sizes, false, spent_};
    }

private:
    void in_parallel(std::size_t count, const std::function<void(std::size_t)>& work) {
        std::function<void()> watch;
        if (effort_.progress) {
            watch = [&] {
                try {
                    effort_.progress(std::min(
                        static_cast<double>(meter_.solutions) / static_cast<double>(budget_), 1.0));
                } catch (...) {
                    meter_.is_stopping = true;
                    throw;
                }
            };
            watch();
        }
        parallel_for(
            count, effort_.threads, [&](std::size_t item, int) { work(item); }, watch);
    }

    void play(std::size_t round) {
        const SearchRound& plan = search_rounds.at(round);
        const auto rounds_left = static_cast<std::int64_t>(search_rounds.size() - round);
        const std::int64_t share = (budget_ - spent_) / rounds_left / walks_;
        const auto parents = std::span{ranked_}.first(std::min(plan.designs, ranked_.size()));
        std::vector<RankedSizes> found(static_cast<std::size_t>(walks_));
        std::vector<std::int64_t> used(found.size());
        in_parallel(found.size(), [&](std::size_t at) {
            SizingWalk walk{space_, meter_, batch::Digest{}.add(effort_.seed).add(round).add(at),
                            ranked_};
            if (parents.empty()) {
                walk.start_afresh();
            } else {
                walk.start_from(parents[at % parents.size()].sizes);
            }
            found[at] = walk.run(share, plan.heat);
            used[at] = walk.solutions();
        });
        // A design gives way only to its own offspring, so that unlike ones live on.
        for (std::size_t at = 0; at < found.size(); ++at) {
            spent_ += used[at];
            if (parents.empty()) {
                ranked_.push_back(std::move(found[at]));
            } else if (RankedSizes& parent = parents[at % parents.size()];
                       found[at].beats(parent)) {
                parent = std::move(found[at]);
            }
        }
        std::ranges::stable_sort(ranked_, &RankedSizes::beats);
    }

    Sizes polish(const Sizes& sizes) {
        Sizes trimmed = sizes;
        in_parallel(1, [&](std::size_t) {
            batch::Digest random;
            LocalSearch search{space_, meter_, random};
            search.move_to(sizes);
            if (search.now.breach == 0.0) {
                search.trim_fully();
            }
            trimmed = search.now.sizes;
            spent_ += search.solutions();
        });
        return trimmed;
    }

    const SearchSpace space_;
    const SizingEffort& effort_;
    std::int64_t budget_;
    std::int64_t walks_ = 0;
    std::int64_t spent_ = 0;
    SearchMeter meter_;
    std::vector<RankedSizes> ranked_;  ///< Best first.
};

}  // namespace

FoundSizes search_sizes(const SizingProblem& problem, const SizingEffort& effort) {
    if (problem.pipes.empty()) {
        return {{}, meets_every_limit(problem, {}), 0};
    }
    return SizingTournament{problem, effort}.run();
}

}  // namespace caudal::sizing
