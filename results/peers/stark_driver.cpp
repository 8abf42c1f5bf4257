// Runs a world in STARK, the simulator of the paper's authors, for race_stark.py. Written for
// commit 16197f7 of github.com/InteractiveComputerGraphics/stark.
//
//   stark_driver FOLDER THREADS pn|ppn DT GRAVITY CONTACT_STIFFNESS < commands
//
// The commands are those of World::obey. Each `step` adds its seconds and iterations to
// FOLDER/steps.csv, and FOLDER/final.csv gets the last positions.
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <utility>

#include <omp.h>
#include <stark>

namespace {

using Point = Eigen::Vector3d;
using Pin = stark::EnergyPrescribedPositions;

constexpr double SPRING = 1e7; // of every pin and obstacle, N/m

template <typename T> T read() {
    T value;
    if (!(std::cin >> value)) throw std::runtime_error("a command is cut short");
    return value;
}

template <> Point read() {
    return {read<double>(), read<double>(), read<double>()};
}

template <typename T> std::vector<T> read_list() {
    std::vector<T> list(read<size_t>());
    for (T &item : list) item = read<T>();
    return list;
}

template <size_t CORNERS> std::vector<std::array<int, CORNERS>> read_cells() {
    std::vector<std::array<int, CORNERS>> cells(read<size_t>());
    for (auto &cell : cells)
        for (int &corner : cell) corner = read<int>();
    return cells;
}

// Without STARK's damping and strain limits, which the paper's model does not have.
template <typename Params> Params read_material() {
    Params params;
    params.strain.youngs_modulus = read<double>();
    params.strain.poissons_ratio = read<double>();
    params.inertia.density = read<double>();
    params.inertia.damping = 0;
    params.strain.elasticity_only = true;
    return params;
}

class World {
  public:
    World(const stark::Settings &settings, double contact_stiffness)
        : sim(settings), steps(settings.output.output_directory + "/steps.csv") {
        stark::EnergyFrictionalContact::GlobalParams contact;
        contact.default_contact_thickness = 5e-4; // of each side, so pairs meet at 1 mm
        contact.friction_stick_slide_threshold = 0.01;
        contact.min_contact_stiffness = contact_stiffness;
        contact.collisions_enabled = contact.friction_enabled = contact_stiffness > 0;
        sim.interactions->contact->set_global_params(contact);
        // Asked once STARK has compiled its kernels, which is thus off the clock.
        sim.get_stark().callbacks->add_should_continue_execution([this] {
            for (const auto &launch : std::exchange(launches, {})) launch();
            started = omp_get_wtime();
            return true;
        });
        steps << "seconds,newton_iterations\n";
    }

    // Bodies and holds are numbered in the order in which they are added.
    void obey(const std::string &command) {
        if (command == "solid") return add_solid();
        if (command == "cloth") return add_cloth();
        if (command == "floor") return add_floor();
        if (command == "cylinder") return add_cylinder();
        if (command == "pin") return add_pin();
        if (command == "state") return set_state();
        if (command == "friction" || command == "ignore") return set_contact(command == "friction");
        if (command == "target") return set_target();
        if (command == "release") return release();
        if (command == "step") return step();
        throw std::runtime_error("no such command: " + command);
    }

    void write_positions(const std::string &path) const {
        std::ofstream file(path);
        file.precision(17);
        for (const stark::PointSetHandler &set : point_sets)
            for (int i = 0; i < set.size(); i++) {
                const Point x = set.get_position(i);
                file << x[0] << ',' << x[1] << ',' << x[2] << '\n';
            }
    }

  private:
    void add_solid() {
        const auto params = read_material<stark::Volume::Params>();
        const auto rest = read_list<Point>();
        const auto body = sim.presets->deformables->add_volume("", rest, read_cells<4>(), params);
        point_sets.push_back(body.point_set);
        surfaces.push_back(body.contact);
    }

    void add_cloth() {
        auto params = read_material<stark::Surface::Params>();
        params.strain.thickness = read<double>();
        params.bending.stiffness = read<double>();
        params.bending.flat_rest_angle = true;
        const auto rest = read_list<Point>();
        const auto body = sim.presets->deformables->add_surface("", rest, read_cells<3>(), params);
        point_sets.push_back(body.point_set);
        surfaces.push_back(body.contact);
    }

    void add_floor() {
        stark::PrescribedSurface::Params params;
        params.prescribed.stiffness = SPRING;
        const auto rest = read_list<Point>();
        surfaces.push_back(
            sim.presets->deformables->add_prescribed_surface("", rest, read_cells<3>(), params)
                .contact);
    }

    // A rigid body of 1 kg, on springs.
    void add_cylinder() {
        const double radius = read<double>(), height = read<double>();
        const int slices = read<int>(), stacks = read<int>();
        auto body =
            sim.presets->rigidbodies->add_cylinder("", 1, radius, height, slices, stacks).handler;
        body.rigidbody.set_translation(read<Point>());
        auto fix = sim.rigidbodies->add_constraint_fix(body.rigidbody);
        // So wide that STARK never stiffens the springs.
        fix.set_stiffness(SPRING).set_tolerance_in_m(1).set_tolerance_in_deg(90);
        holds.push_back([fix](const Point &shift, double degrees, const Point &axis) mutable {
            // It turns the directions in the body, which thus turns the other way.
            fix.set_transformation(shift, -degrees, axis);
        });
        surfaces.push_back(body.contact);
    }

    void add_pin() {
        const stark::PointSetHandler &set = point_sets.at(read<size_t>());
        auto pin = sim.deformables->prescribed_positions->add(set, read_list<int>(),
                                                              Pin::Params().set_stiffness(SPRING));
        holds.push_back([pin](const Point &shift, double degrees, const Point &axis) mutable {
            pin.set_transformation(shift, degrees, axis);
        });
        last_pin = pin;
    }

    void release() {
        last_pin.set_params(Pin::Params().set_stiffness(0));
    }

    void set_state() {
        stark::PointSetHandler &set = point_sets.at(read<size_t>());
        const auto positions = read_list<Point>(), velocities = read_list<Point>();
        for (int i = 0; i < set.size(); i++) set.set_position(i, positions.at(i));
        // Only after STARK's check of the first state, which would look a time step ahead.
        launches.push_back([set, velocities]() mutable {
            for (int i = 0; i < set.size(); i++) set.set_velocity(i, velocities.at(i));
        });
    }

    void set_contact(bool rubs) {
        stark::ContactHandler &a = surfaces.at(read<size_t>()), &b = surfaces.at(read<size_t>());
        rubs ? a.set_friction(b, read<double>()) : a.disable_collision(b);
    }

    void set_target() {
        const auto &hold = holds.at(read<size_t>());
        const Point shift = read<Point>(), axis = read<Point>();
        hold(shift, read<double>(), axis);
    }

    // STARK returns without a step after it has stiffened the barrier.
    void step() {
        double seconds = 0;
        for (const double time = sim.get_time(); sim.get_time() == time;) {
            if (!sim.get_stark().run_one_step()) throw std::runtime_error("STARK gave up a step");
            seconds += omp_get_wtime() - started;
        }
        const int total = sim.get_logger().get_int("newton_iterations");
        steps << seconds << ',' << total - std::exchange(iterations, total) << std::endl;
    }

    stark::Simulation sim;
    std::ofstream steps;
    std::vector<stark::PointSetHandler> point_sets; // of the solids and cloths, which come first
    std::vector<stark::ContactHandler> surfaces;
    std::vector<std::function<void(const Point &, double, const Point &)>> holds;
    std::vector<std::function<void()>> launches;
    Pin::Handler last_pin;
    double started = 0;
    int iterations = 0;
};

} // namespace

int main(int count, char **words) try {
    if (count != 7) throw std::runtime_error("this program is for race_stark.py to call");
    const std::string folder = words[1];
    stark::Settings settings;
    settings.output.simulation_name = "race";
    settings.output.output_directory = folder;
    settings.output.codegen_directory = folder + "/kernels";
    settings.output.enable_output = settings.output.enable_frame_writes = false;
    settings.execution.n_threads = std::stoi(words[2]);
    settings.newton.projection_mode = words[3] == std::string("pn")
                                          ? symx::ProjectionToPD::ProjectedNewton
                                          : symx::ProjectionToPD::Progressive;
    settings.simulation.max_time_step_size = std::stod(words[4]);
    settings.simulation.use_adaptive_time_step = false;
    settings.simulation.gravity = {0, 0, -std::stod(words[5])};
    settings.simulation.init_frictional_contact = std::stod(words[6]) > 0;

    World world(settings, std::stod(words[6]));
    for (std::string command; std::cin >> command;) world.obey(command);
    world.write_positions(folder + "/final.csv");
} catch (const std::exception &error) {
    std::cerr << "stark_driver: " << error.what() << '\n';
    return 2;
}
