// Fits a workload with Ceres: ceres_peer full|tiny WORKLOAD INPUT OUTPUT. ExternalPeer.cs describes the files.
#include <ceres/ceres.h>
#include <ceres/tiny_solver.h>

#include <chrono>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace {

// Nearly undamped first steps: the starts are good, so this saves iterations.
constexpr double kRadius = 1e10;

struct Job {
    int rows, curves;
    double tolerance, loss_width;
    const double *start, *x, *y;
};

// height * exp(-rate * u^2) with u = (x - middle) / width, from three parameters in that order.
inline double Peak(const double* p, double rate, double x, double* slopes) {
    const double inverse = 1 / p[2], u = (x - p[1]) * inverse, shape = std::exp(-rate * u * u);
    if (slopes) {
        slopes[0] = shape;
        slopes[1] = 2 * rate * p[0] * shape * u * inverse;
        slopes[2] = slopes[1] * u;
    }
    return p[0] * shape;
}

// Each model gives its value at x and, unless slopes is null, its derivatives.
struct Cosine {
    static constexpr int kParameters = 4, kRows = Eigen::Dynamic;
    static double At(const double* p, double x, double* slopes) {
        const double angle = p[1] * x + p[2];
        if (!slopes) return p[0] * std::cos(angle) + p[3];
        slopes[0] = std::cos(angle);
        slopes[2] = -p[0] * std::sin(angle);
        slopes[1] = slopes[2] * x;
        slopes[3] = 1;
        return p[0] * slopes[0] + p[3];
    }
};

struct Peaks {
    static constexpr int kParameters = 8, kRows = Eigen::Dynamic;
    static double At(const double* p, double x, double* slopes) {
        const double decay = std::exp(-p[1] * x);
        if (!slopes) return p[0] * decay + Peak(p + 2, 1, x, nullptr) + Peak(p + 5, 1, x, nullptr);
        slopes[0] = decay;
        slopes[1] = -p[0] * x * decay;
        return p[0] * decay + Peak(p + 2, 1, x, slopes + 2) + Peak(p + 5, 1, x, slopes + 5);
    }
};

struct Bell {
    // A size known at compile time keeps TinySolver off the heap.
    static constexpr int kParameters = 4, kRows = 64;
    static double At(const double* p, double x, double* slopes) {
        if (slopes) slopes[3] = 1;
        return Peak(p, 0.5, x, slopes) + p[3];
    }
};

// The Jacobian's element (i, j) goes to i * row_step + j * column_step.
template <typename Model>
inline bool Residuals(const double* parameters, const double* x, const double* y, int rows, double* residuals,
                      double* jacobian, int row_step, int column_step) {
    double p[Model::kParameters], slopes[Model::kParameters];
    std::copy_n(parameters, Model::kParameters, p);
    if (!jacobian) {
        for (int i = 0; i < rows; i++) residuals[i] = Model::At(p, x[i], nullptr) - y[i];
        return true;
    }
    for (int i = 0; i < rows; i++) {
        residuals[i] = Model::At(p, x[i], slopes) - y[i];
        for (int j = 0; j < Model::kParameters; j++) jacobian[i * row_step + j * column_step] = slopes[j];
    }
    return true;
}

template <typename Model>
struct TinyFunction {
    using Scalar = double;
    enum { NUM_RESIDUALS = Model::kRows, NUM_PARAMETERS = Model::kParameters };
    const double *x, *y;
    int rows;
    int NumResiduals() const { return rows; }
    bool operator()(const double* p, double* residuals, double* jacobian) const {
        return Residuals<Model>(p, x, y, rows, residuals, jacobian, 1, rows);
    }
};

template <typename Model>
class Rows : public ceres::CostFunction {
public:
    Rows(const double* x, const double* y, int rows) : x_(x), y_(y) {
        set_num_residuals(rows);
        mutable_parameter_block_sizes()->push_back(Model::kParameters);
    }
    bool Evaluate(const double* const* p, double* residuals, double** jacobians) const override {
        double* jacobian = jacobians ? jacobians[0] : nullptr;
        return Residuals<Model>(p[0], x_, y_, num_residuals(), residuals, jacobian, Model::kParameters, 1);
    }

private:
    const double *x_, *y_;
};

template <typename Action>
double Milliseconds(Action action) {
    const auto start = std::chrono::steady_clock::now();
    action();
    return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

template <typename Model>
double FitTiny(const Job& job, double* values) {
    using Point = Eigen::Matrix<double, Model::kParameters, 1>;
    return Milliseconds([&] {
        ceres::TinySolver<TinyFunction<Model>> solver;
        solver.options.initial_trust_region_radius = kRadius;
        // This test is absolute. Stopping on it, rather than on the step, saves the last Jacobian.
        solver.options.function_tolerance = job.tolerance * job.rows;
        for (int curve = 0; curve < job.curves; curve++) {
            Point point = Point::Map(job.start);
            solver.Solve({job.x, job.y + curve * job.rows, job.rows}, &point);
            Point::Map(values + curve * Model::kParameters) = point;
        }
    });
}

// All rows make one residual block, which is far faster than a block a row. A loss, though, acts on whole blocks.
template <typename Model>
double FitFull(const Job& job, bool robust, double* values) {
    ceres::Solver::Options options;
    options.linear_solver_type = ceres::DENSE_NORMAL_CHOLESKY;
    options.initial_trust_region_radius = kRadius;
    options.function_tolerance = options.parameter_tolerance = job.tolerance;
    options.max_num_iterations = 200;
    options.logging_type = ceres::SILENT;
    ceres::Problem::Options setup;
    setup.disable_all_safety_checks = true;
    setup.loss_function_ownership = ceres::DO_NOT_TAKE_OWNERSHIP;
    ceres::CauchyLoss cauchy(job.loss_width);
    const int block = robust ? 1 : job.rows;
    double time = 0;
    for (int curve = 0; curve < job.curves; curve++) {
        double* point = values + curve * Model::kParameters;
        std::copy_n(job.start, Model::kParameters, point);
        ceres::Problem problem(setup);
        for (int i = 0; i < job.rows; i += block) {
            auto* rows = new Rows<Model>(job.x + i, job.y + curve * job.rows + i, block);
            problem.AddResidualBlock(rows, robust ? &cauchy : nullptr, point);
        }
        ceres::Solver::Summary summary;
        time += Milliseconds([&] { ceres::Solve(options, &problem, &summary); });
    }
    return time;
}

template <typename Model>
double Fit(const Job& job, bool tiny, bool robust, double* values) {
    return tiny ? FitTiny<Model>(job, values) : FitFull<Model>(job, robust, values);
}

}  // namespace

int main(int count, char** arguments) {
    if (count != 5) return 2;
    const std::string solver = arguments[1], workload = arguments[2];
    std::vector<double> input(std::filesystem::file_size(arguments[3]) / sizeof(double));
    std::ifstream(arguments[3], std::ios::binary)
        .read(reinterpret_cast<char*>(input.data()), input.size() * sizeof(double));
    const int rows = input[0], curves = input[1], parameters = input[2], repeats = input[4];
    const double* start = &input[6];
    const Job job{rows, curves, input[3], input[5], start, start + parameters, start + parameters + rows};

    const auto fit = workload == "peaks" ? Fit<Peaks> : workload == "batch" ? Fit<Bell> : Fit<Cosine>;
    std::vector<double> output(repeats + curves * parameters);
    for (int i = 0; i < repeats; i++) output[i] = fit(job, solver == "tiny", workload == "robust", &output[repeats]);
    std::ofstream(arguments[4], std::ios::binary)
        .write(reinterpret_cast<const char*>(output.data()), output.size() * sizeof(double));
}
