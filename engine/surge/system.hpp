#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "engine/surge/air_pocket.hpp"
#include "engine/surge/boundaries.hpp"
#include "engine/surge/curves.hpp"
#include "engine/surge/grid.hpp"
#include "engine/surge/grid_plan.hpp"
#include "engine/surge/link_element.hpp"
#include "engine/surge/rotor.hpp"
#include "engine/surge/start.hpp"
#include "engine/surge/unsteady_friction.hpp"
#include "engine/surge/wall_creep.hpp"

namespace caudal::surge {

/// An event's opening to the air at a joint: an outlet proper, a hydrant or a burst.
struct EventOutlet {
    std::size_t event = 0;
    Index joint = 0;
    ValveStroke stroke;
    double orifice = 0.0;        ///< When fully open.
    double other_orifice = 0.0;  ///< Of the joint, events apart.
    /// The share of the outlet's head that the loss of its open valve stands for. The rest is lost
    /// in a fixed orifice, in series.
    double authority = 1.0;

    [[nodiscard]] double orifice_at(double time) const {
        return orifice * outflow_share(authority, stroke.capacity_at(time));
    }
};

/// What a link of the model has become.
struct LinkParts {
    /// The joints at its ends. A pipe's are inside any valve that it has.
    Index from = 0;
    Index to = 0;
    PipeFit fit = {Treatment::left_out};
    std::optional<Index> grid_pipe;
    /// A pump, a valve, the valve at one end of a pipe, or else a short pipe itself.
    LinkElement* element = nullptr;
    Rotor* rotor = nullptr;
    std::vector<Point> profile;  ///< Of a pipe, from end to end.
};

/// A network as a transient sees it: pipes on a grid, elements, and the joints between them. The
/// model's nodes are the first joints.
struct System {
    /// At rest in the steady state of its own equations. Throws `Refusal`.
    System(const Start& start, const SurgeOptions& options, double time_step,
           Diagnostics& diagnostics);
    System(const System&) = delete;
    System& operator=(const System&) = delete;

    /// One step, to `time`. Gives the cluster that could not be solved, if any. The results do
    /// not depend on the size of the crew.
    const Cluster* advance(double time, Crew& crew);
    const Cluster* advance(double time) {
        Crew alone;
        return advance(time, alone);
    }

    /// At the link's start. The reference follows the flow from step to step.
    [[nodiscard]] const double& flow_in(Index link) const;

    const Network& network;
    Friction friction;
    Medium medium;
    std::vector<Joint> joints;
    std::vector<LinkParts> links;
    Grid grid;
    std::vector<std::unique_ptr<LinkElement>> link_elements;
    std::vector<std::unique_ptr<Element>> protections;  ///< Each from a joint to the `datum`.
    Index datum = 0;                                    ///< A joint at a head of zero.
    std::vector<DeviceProbe> probes;                    ///< By device.
    std::vector<std::unique_ptr<AirPocket>> pockets;    ///< Until their air valves take them over.
    std::vector<EventOutlet> outlets;                   ///< In the order of their events.

private:
    void install_devices(bool on_links, const Start& start, const SurgeOptions& options,
                         Diagnostics& diagnostics);
    void add_gas();
    [[nodiscard]] std::vector<Element*> working_elements() const;
    void open_outlets(double time);

    Boundaries boundaries_;
    std::optional<UnsteadyFriction> unsteady_;
    WallCreep creep_;
};

/// Makes the joints, pipes and link elements, with the steady solver's heads and flows.
void assemble(System& system, const Start& start, const SurgeOptions& options,
              Diagnostics& diagnostics);

/// Moves heads and flows to the steady solution of the system's own laws. These are the steady
/// solver's, except that a closed link passes nothing at all and a regulating valve has a fixed
/// opening. Returns the largest move of a head.
double settle(System& system);

/// Settles it again with each valve's flow held to its choked value, if any is over that.
void choke_at_rest(System& system, Diagnostics& diagnostics);

/// The head in the jet of this valve when it is choked.
double jet_head_at(const System& system, const Element& valve, const Site& site);

}  // namespace caudal::surge
