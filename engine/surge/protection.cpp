#include "engine/surge/protection.hpp"

#include "engine/surge/refusal.hpp"
#include "solvers/roots.hpp"

namespace caudal::surge {
namespace {

/// Holds water, behind a connection whose loss differs in and out.
class Store : public Protection {
protected:
    Store(const Device& device, const Medium& medium) : device_{device}, medium_{medium} {}

    /// The volume that enters in this step, by the trapezoidal rule.
    [[nodiscard]] double intake(double trial) const {
        return 0.5 * medium_.time_step * (flow + trial);
    }
    [[nodiscard]] HeadLoss through_connection(HeadLoss inside, double trial) const {
        return with_minor_loss(inside, trial > 0.0 ? device_.inflow_loss : device_.outflow_loss,
                               trial);
    }
    /// No more can leave in a step than there is.
    void limit_outflow(double water) { low = -std::max(water, 0.0) / medium_.time_step; }
    void watch_for_emptying(double time, double new_flow) {
        if (new_flow <= low) {
            reach(LimitKind::emptied, time, flow);
        }
    }

    Device device_;
    Medium medium_;
};

/// Its gas follows p V^n = constant.
class AirVessel final : public Store {
public:
    AirVessel(const Device& device, const Joint& joint, const Medium& medium)
        : Store{device, medium},
          bottom_{device.bottom.value_or(joint.elevation)},
          rise_{device.area > 0.0 ? 1.0 / device.area : 0.0},
          gas_{device.gas_fraction * device.volume},
          constant_{(joint.head - level(gas_) + medium.atmosphere) *
                    std::pow(gas_, device.exponent)} {}

    void prepare(double /*time*/) override {
        limit_outflow(device_.volume - gas_);
        high = std::max(1.8 * gas_ / medium_.time_step - flow, low);
    }
    [[nodiscard]] HeadLoss law(double trial) const override {
        const double gas = gas_after(trial);
        const double pressure = constant_ / std::pow(gas, device_.exponent);
        const double stiffness = device_.exponent * pressure / gas + rise_;
        return through_connection(
            {level(gas) + pressure - medium_.atmosphere, 0.5 * medium_.time_step * stiffness},
            trial);
    }
    void accept(double time, double new_flow, double /*head*/, double /*datum*/) override {
        gas_ = std::min(gas_after(new_flow), device_.volume);
        watch_for_emptying(time, new_flow);
    }
    [[nodiscard]] double reading() const override { return gas_; }
    [[nodiscard]] bool holds_pressure() const { return constant_ > 0.0; }

private:
    [[nodiscard]] double level(double gas) const {
        return bottom_ + rise_ * (device_.volume - gas);
    }
    [[nodiscard]] double gas_after(double trial) const {
        return std::max(gas_ - intake(trial), 0.05 * gas_);
    }

    double bottom_;
    double rise_;  ///< Of the level, for each m3.
    double gas_;
    double constant_;
};

/// A surge tower, or a one-way tank, which only gives water.
class OpenTank final : public Store {
public:
    OpenTank(const Device& device, const Joint& joint, double inflow, const Medium& medium)
        : Store{device, medium},
          bottom{device.bottom.value_or(joint.elevation)},
          top{device.top.value_or(unbounded)},
          level_{device.level.value_or(joint.head - through_connection({}, inflow).loss)} {
        flow = inflow;
        high = device.kind == Device::Kind::one_way_tank ? 0.0 : unbounded;
    }

    void prepare(double /*time*/) override { limit_outflow((level_ - bottom) * device_.area); }
    [[nodiscard]] HeadLoss law(double trial) const override {
        const double level = level_ + intake(trial) / device_.area;
        return through_connection(
            level < top ? HeadLoss{level, 0.5 * medium_.time_step / device_.area} : HeadLoss{top},
            trial);
    }
    void accept(double time, double new_flow, double /*head*/, double /*datum*/) override {
        level_ += intake(new_flow) / device_.area;
        if (level_ > top) {
            reach(LimitKind::spilled, time, new_flow);
        }
        level_ = std::clamp(level_, bottom, top);
        watch_for_emptying(time, new_flow);
    }
    [[nodiscard]] double reading() const override { return level_; }
    [[nodiscard]] Measure measure() const override { return Measure::head; }

    double bottom;
    double top;

private:
    double level_;
};

/// Q = capacity lift sqrt(p), with a lift that goes from 0 to 1 between its two pressures.
class ReliefValve final : public Protection {
public:
    ReliefValve(const Device& device, const Joint& joint, const Medium& medium)
        : device_{device}, elevation_{joint.elevation}, time_step_{medium.time_step} {
        low = 0.0;
    }

    [[nodiscard]] HeadLoss law(double trial) const override {
        const double root = trial / device_.capacity;
        if (root * root >= device_.full_pressure) {
            return {elevation_ + root * root, 2.0 * root / device_.capacity};
        }
        const double band = device_.full_pressure - device_.set_pressure;
        const auto excess = [&](double p) {
            return (p - device_.set_pressure) * std::sqrt(p) - root * band;
        };
        const double p = root_between(excess, device_.set_pressure, device_.full_pressure, 1e-11);
        return {elevation_ + p,
                2.0 * band * std::sqrt(p) / (device_.capacity * (3.0 * p - device_.set_pressure))};
    }
    void accept(double time, double new_flow, double head, double /*datum*/) override {
        released_ += 0.5 * time_step_ * (flow + new_flow);
        if (head - elevation_ > device_.full_pressure) {
            reach(LimitKind::fully_open, time, new_flow);
        }
    }
    [[nodiscard]] double reading() const override { return released_; }

private:
    Device device_;
    double elevation_;
    double time_step_;
    double released_ = 0.0;
};

/// Air passes as through a nozzle, and stays beside the valve as a pocket at constant temperature.
/// With r the pocket's pressure over the atmosphere's, r V is its volume of free air.
class AirValve final : public Protection {
public:
    AirValve(const Device& device, const Joint& joint, const Medium& medium)
        : device_{device}, medium_{medium}, elevation_{joint.elevation} {}

    void prepare(double /*time*/) override { high = pocket_ / medium_.time_step; }
    [[nodiscard]] HeadLoss law(double trial) const override {
        const double pocket = pocket_after(trial);
        const double ratio = pressure_ratio(pocket);
        constexpr double change = 1e-7;
        const double venting = (air_inflow(ratio) - air_inflow(ratio + change)) / change;
        return {elevation_ + (ratio - 1.0) * medium_.atmosphere,
                medium_.atmosphere * ratio / std::max(pocket / medium_.time_step + venting, 1e-9)};
    }
    void accept(double time, double new_flow, double /*head*/, double /*datum*/) override {
        if (pocket_ > 0.0 && new_flow >= high) {
            reach(LimitKind::slammed, time, std::max(flow, new_flow));
        }
        const double pocket = new_flow >= high ? 0.0 : pocket_after(new_flow);
        const double ratio = pressure_ratio(pocket);
        if (ratio < critical_ratio) {
            reach(LimitKind::choked, time, new_flow);
        }
        pocket_ = pocket;
        free_air_ = ratio * pocket;
    }
    [[nodiscard]] double reading() const override { return pocket_; }

private:
    static constexpr double critical_ratio = 0.528;

    [[nodiscard]] double pocket_after(double trial) const {
        return std::max(pocket_ - medium_.time_step * trial, 0.0);
    }

    /// m3/s of free air.
    [[nodiscard]] double air_inflow(double ratio) const {
        constexpr double gas_constant_times_temperature = 287.05 * 293.15;  // m2/s2
        const double across = std::max(std::min(ratio, 1.0 / ratio), critical_ratio);
        const double flux =
            std::pow(across, 5.0 / 7.0) * std::sqrt(-7.0 * gas_constant_times_temperature *
                                                    std::expm1(2.0 / 7.0 * std::log(across)));
        return ratio < 1.0 ? device_.inlet_area * flux : -device_.outlet_area * ratio * flux;
    }

    /// The flow goes as the root of r - 1, so the search is in s, with r = 1 + s |s|.
    [[nodiscard]] double pressure_ratio(double pocket) const {
        const auto ratio_of = [](double s) { return 1.0 + s * std::abs(s); };
        const auto excess = [&](double s) {
            return ratio_of(s) * pocket - free_air_ - medium_.time_step * air_inflow(ratio_of(s));
        };
        const double at_atmosphere = pocket - free_air_;
        if (at_atmosphere == 0.0) {
            return 1.0;
        }
        const double far = at_atmosphere > 0.0 ? -0.9999 : 100.0;
        return ratio_of(root_between(excess, 0.0, at_atmosphere, far, excess(far),
                                     1e-13 * std::max(pocket, free_air_)));
    }

    Device device_;
    Medium medium_;
    double elevation_;
    double pocket_ = 0.0;
    double free_air_ = 0.0;
};

}  // namespace

std::unique_ptr<Protection> make_protection(const Network& network, const Device& device,
                                            const Joint& joint, double inflow,
                                            const Medium& medium) {
    const Units units = network.units();
    const double pressure = joint.head - joint.elevation;
    const auto require = [&](bool holds, std::string_view fault) {
        if (!holds) {
            throw Refusal{fmt::format(
                "the {} {} in the steady state, where the head is {} and the "
                "pressure {}",
                describe(network, device.kind, device.at), fault,
                in_units(joint.head, units.length), in_units(pressure, units.pressure))};
        }
    };
    if (device.kind == Device::Kind::relief_valve) {
        require(pressure <= device.set_pressure, "would be open");
        return std::make_unique<ReliefValve>(device, joint, medium);
    }
    if (device.kind == Device::Kind::air_valve) {
        require(pressure >= 0.0, "would let in air");
        return std::make_unique<AirValve>(device, joint, medium);
    }
    if (device.kind == Device::Kind::air_vessel) {
        auto vessel = std::make_unique<AirVessel>(device, joint, medium);
        require(vessel->holds_pressure(), "stands too high to hold water");
        return vessel;
    }
    auto tank = std::make_unique<OpenTank>(device, joint, inflow, medium);
    require(tank->reading() <= tank->top, "would spill");
    require(tank->reading() >= tank->bottom, "would be empty");
    require(device.level.value_or(joint.head) <= joint.head, "would drain into the pipe");
    return tank;
}

}  // namespace caudal::surge
