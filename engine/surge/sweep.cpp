#include "engine/surge/sweep.hpp"

#include <hwy/cache_control.h>

#include <type_traits>

#include "solvers/instruction_set.hpp"

// clang-format off
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/surge/sweep.cpp"
#include <hwy/foreach_target.h>
#include "engine/hydraulics/conduit-inl.hpp"
// clang-format on

HWY_BEFORE_NAMESPACE();
namespace caudal::HWY_NAMESPACE {
namespace {

using surge::Friction;
using surge::Grid;
using surge::GridPipe;
using surge::GridSection;
using surge::Resistance;
using Lanes = hn::CappedTag<double, Grid::line>;
using OneLane = hn::CappedTag<double, 1>;
using V = hn::Vec<Lanes>;

/// The grid's arrays. The compiler would reload a span's own pointer after every store.
struct Arrays {
    explicit Arrays(Grid& grid)
        : resistance{grid.resistance.data()},
          unsteady_loss{grid.unsteady_loss.data()},
          vapour_head{grid.vapour_head.data()},
          head{grid.head.data()},
          flow{grid.flow.data()},
          inflow{grid.inflow.data()},
          volume{grid.volume.data()},
          max_head{grid.max_head.data()},
          max_time{grid.max_time.data()},
          min_head{grid.min_head.data()},
          min_time{grid.min_time.data()} {}

    const double *resistance, *unsteady_loss, *vapour_head;
    double *head, *flow, *inflow, *volume;
    double *max_head, *max_time, *min_head, *min_time;
};

/// H = head - impedance Q along C+, and H = head + impedance Q along C-.
template <class D>
struct Characteristic {
    hn::Vec<D> head;
    hn::Vec<D> impedance;
};

/// What the reaches of one pipe have in common.
template <Friction Kind, class D>
struct Reaches {
    HWY_INLINE explicit Reaches(const GridPipe& pipe)
        : impedance{hn::Set(D{}, pipe.impedance)},
          linear{hn::Set(D{}, pipe.friction.frozen.value_or(Resistance{}).linear)},
          quadratic{hn::Set(D{}, pipe.friction.frozen.value_or(Resistance{}).quadratic)} {}

    /// The C+ or the C- that leaves each point from `at` on.
    template <bool IsForward>
    [[nodiscard]] HWY_INLINE Characteristic<D> leaving(const Arrays& a, std::size_t at) const {
        const D d;
        const auto flow = hn::LoadU(d, (IsForward ? a.flow : a.inflow) + at);
        const auto r = Kind == Friction::steady ? hn::MulAdd(quadratic, hn::Abs(flow), linear)
                                                : hn::LoadU(d, a.resistance + at);
        const auto kept = hn::NegMulAdd(hn::Set(d, 0.5), hn::Min(r, impedance), impedance);
        auto head = hn::LoadU(d, a.head + at);
        head = IsForward ? hn::MulAdd(kept, flow, head) : hn::NegMulAdd(kept, flow, head);
        if constexpr (Kind == Friction::unsteady) {
            const auto loss = hn::LoadU(d, a.unsteady_loss + at);
            head = IsForward ? head - loss : head + loss;
        }
        return {head, kept + r};
    }

    hn::Vec<D> impedance, linear, quadratic;
};

HWY_INLINE void arrive(Characteristic<OneLane> characteristic, surge::PipeEnd& end) {
    end.reach_head = hn::GetLane(characteristic.head);
    end.admittance = 1.0 / hn::GetLane(characteristic.impedance);
}

/// The points from `at` on, between the meeting of their characteristics and the storing of their
/// new state.
struct WaterPoints {
    static HWY_INLINE WaterPoints meet(const Arrays& /*a*/, std::size_t /*at*/,
                                       Characteristic<Lanes> plus, Characteristic<Lanes> minus,
                                       V /*four_gas*/) {
        const V flow = (plus.head - minus.head) / (plus.impedance + minus.impedance);
        return {flow, hn::NegMulAdd(plus.impedance, flow, plus.head)};
    }

    /// Stores all but the head, which it returns.
    [[nodiscard]] HWY_INLINE V store(const Arrays& a, std::size_t at) const {
        hn::Store(flow, Lanes{}, a.flow + at);
        return head;
    }

    V flow, head;
};

/// With gas, a point's volume V = gas / y takes up the difference of its two flows. Heads are
/// measured from the vapour's: y is the point's, and p and m are those of C+ and C-. If S and P are
/// the sum and the product of their impedances, and V is over the time step, then
///
///     S y^2 - e y - P gas = 0,    e = m B+ + p B- - P V_old
struct GasPoints {
    static HWY_INLINE GasPoints meet(const Arrays& a, std::size_t at, Characteristic<Lanes> plus,
                                     Characteristic<Lanes> minus, V four_gas) {
        const Lanes d;
        const V vapour_head = hn::Load(d, a.vapour_head + at);
        const V sum = plus.impedance + minus.impedance;
        const V product = plus.impedance * minus.impedance;
        const V both = sum * product;
        const V p = plus.head - vapour_head;
        const V m = minus.head - vapour_head;
        const V e = hn::NegMulAdd(product, hn::Load(d, a.volume + at),
                                  hn::MulAdd(m, plus.impedance, p * minus.impedance));
        const V half_inverse = hn::Set(d, 0.5) / both;  // One division serves for three.
        return {p,
                e,
                hn::Sqrt(hn::MulAdd(e, e, both * four_gas)),
                product * half_inverse,
                sum * half_inverse,
                minus.impedance};
    }

    [[nodiscard]] HWY_INLINE V store(const Arrays& a, std::size_t at) const {
        const Lanes d;
        const V y = (root + e) * half_per_sum;
        const V volume = (root - e) * half_per_product;
        const V inflow = (p - y) * (minus_impedance * (half_per_product + half_per_product));
        hn::Store(inflow + (volume - hn::Load(d, a.volume + at)), d, a.flow + at);
        hn::Store(inflow, d, a.inflow + at);
        hn::Store(volume, d, a.volume + at);
        return hn::Load(d, a.vapour_head + at) + y;
    }

    V p, e, root, half_per_sum, half_per_product, minus_impedance;
};

HWY_INLINE void widen_envelope(const Arrays& a, std::size_t at, V head, V time) {
    const Lanes d;
    const V highest = hn::Load(d, a.max_head + at);
    const V lowest = hn::Load(d, a.min_head + at);
    const auto rises = head > highest;
    const auto falls = head < lowest;
    if (!hn::AllFalse(d, hn::Or(rises, falls))) {
        hn::Store(hn::Max(head, highest), d, a.max_head + at);
        hn::Store(hn::Min(head, lowest), d, a.min_head + at);
        hn::Store(hn::IfThenElse(rises, time, hn::Load(d, a.max_time + at)), d, a.max_time + at);
        hn::Store(hn::IfThenElse(falls, time, hn::Load(d, a.min_time + at)), d, a.min_time + at);
    }
}

// A large grid outgrows the caches, and `Grid::restore_ends` skips through a section faster than
// the processor can foresee. So each section fetches the next while it computes.
constexpr std::size_t cached_points = 8192;

HWY_INLINE void prefetch_points(const Arrays& a, std::size_t at, bool has_gas) {
    hwy::Prefetch(a.head + at);
    hwy::Prefetch(a.flow + at);
    hwy::Prefetch(a.max_head + at);
    hwy::Prefetch(a.min_head + at);
    hwy::Prefetch(a.max_time + at);
    hwy::Prefetch(a.min_time + at);
    if (has_gas) {
        hwy::Prefetch(a.inflow + at);
        hwy::Prefetch(a.volume + at);
        hwy::Prefetch(a.vapour_head + at);
    }
}

/// The ends of a pipe that is well ahead of this one, and a pipe twice as far.
HWY_INLINE void prefetch_pipe(const Grid& grid, const GridPipe& pipe) {
    constexpr std::ptrdiff_t lead = 64;
    if (&grid.pipes.back() - &pipe >= 2 * lead) {
        const GridPipe* ahead = &pipe + lead;
        hwy::Prefetch(ahead->start);
        hwy::Prefetch(ahead->end);
        hwy::Prefetch(&ahead[lead].reaches);
        hwy::Prefetch(&ahead[lead].friction.frozen);
    }
}

template <class Points>
HWY_INLINE void store(const Points& points, const Arrays& a, std::size_t at, V time) {
    const V head = points.store(a, at);
    hn::Store(head, Lanes{}, a.head + at);
    widen_envelope(a, at, head, time);
}

/// Each vector is stored a turn late. By then the next has read the old state of its last point,
/// and the processor has had other work while it took the root.
template <class Points, Friction Kind>
void sweep_pipes(Grid& grid, GridSection section, double now) {
    const Lanes d;
    const Arrays a{grid};
    const V time = hn::Set(d, now);
    const std::span<const GridPipe> pipes = grid.pipes_of(section);
    const std::size_t ahead = Grid::section_points;
    const bool prefetches =
        grid.points > cached_points && pipes.back().last() + ahead <= grid.head.size();
    Points waiting{};
    std::size_t waiting_at = 0;
    for (const GridPipe& pipe : pipes) {
        const std::size_t last = pipe.last();
        prefetch_pipe(grid, pipe);
        const Reaches<Kind, OneLane> ends{pipe};
        arrive(ends.template leaving<false>(a, pipe.first + 1), *pipe.start);
        arrive(ends.template leaving<true>(a, last - 1), *pipe.end);
        const Reaches<Kind, Lanes> reaches{pipe};
        const V four_gas = hn::Set(d, 4.0 * pipe.gas);
        for (std::size_t at = pipe.first + 1; at < last; at += hn::Lanes(d)) {
            const Points points =
                Points::meet(a, at, reaches.template leaving<true>(a, at - 1),
                             reaches.template leaving<false>(a, at + 1), four_gas);
            if (prefetches) {
                prefetch_points(a, at + ahead, std::is_same_v<Points, GasPoints>);
            }
            if (waiting_at != 0) {
                store(waiting, a, waiting_at, time);
            }
            waiting = points;
            waiting_at = at;
        }
    }
    if (waiting_at != 0) {
        store(waiting, a, waiting_at, time);
    }
}

template <Friction Kind>
void sweep_with(Grid& grid, GridSection section, double time) {
    (grid.has_cavities() ? sweep_pipes<GasPoints, Kind>
                         : sweep_pipes<WaterPoints, Kind>)(grid, section, time);
}

void sweep_section(Grid& grid, GridSection section, double time) {
    switch (grid.friction) {
    case Friction::steady: return sweep_with<Friction::steady>(grid, section, time);
    case Friction::quasi_steady: return sweep_with<Friction::quasi_steady>(grid, section, time);
    case Friction::unsteady: return sweep_with<Friction::unsteady>(grid, section, time);
    }
}

std::size_t lane_count() {
    return hn::Lanes(Lanes{});
}

/// A pipe's last vector runs over into the next pipe, whose own turn puts that right.
template <FrictionFormula Formula>
void sweep_conduits(Grid& grid, GridSection section) {
    const Lanes d;
    for (const GridPipe& pipe : grid.pipes_of(section)) {
        const Conduit& reach = pipe.friction.conduit;
        const Conduits<Lanes> conduits{hn::Set(d, reach.resistance), hn::Set(d, reach.minor_loss),
                                       hn::Set(d, reach.min_resistance),
                                       hn::Set(d, reach.relative_roughness),
                                       hn::Set(d, reach.reynolds_per_flow)};
        for (std::size_t at = pipe.first; at <= pipe.last(); at += hn::Lanes(d)) {
            const V sides =
                hn::Abs(hn::LoadU(d, &grid.flow[at])) + hn::Abs(hn::LoadU(d, &grid.inflow[at]));
            const V flow = hn::Max(hn::Set(d, 0.5) * sides, hn::Set(d, 1e-20));
            hn::StoreU(conduit_law<Formula>(d, conduits, flow).loss / flow, d,
                       &grid.resistance[at]);
        }
    }
}

void sweep_formula(Grid& grid, GridSection section, FrictionFormula formula) {
    with_formula(formula, [&](auto constant) { sweep_conduits<constant>(grid, section); });
}

}  // namespace
}  // namespace caudal::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace caudal::surge {

std::size_t sweep_width() {
    return CAUDAL_BEST_VERSION(lane_count)();
}

void sweep(Grid& grid, GridSection section, double time) {
    CAUDAL_BEST_VERSION(sweep_section)(grid, section, time);
}

void sweep_friction(Grid& grid, GridSection section, FrictionFormula formula) {
    CAUDAL_BEST_VERSION(sweep_formula)(grid, section, formula);
}

}  // namespace caudal::surge
#endif
