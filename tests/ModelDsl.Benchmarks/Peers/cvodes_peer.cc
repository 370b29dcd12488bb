// Fits differential equations with CVODES under Ceres's TinySolver: cvodes_peer PROBLEM WAY INPUT OUTPUT.
// CvodesPeer.cs describes the files.
#include <ceres/tiny_solver.h>
#include <cvodes/cvodes.h>
#include <nvector/nvector_serial.h>
#include <sunmatrix/sunmatrix_dense.h>
#include <sunnonlinsol/sunnonlinsol_fixedpoint.h>

#include <Eigen/LU>
#include <cmath>
#include <ctime>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

namespace {

template <int Rows, int Columns = 1>
using Matrix = Eigen::Matrix<double, Rows, Columns>;

// CVODES has two correctors of its own for forward sensitivities. Both keep a vector for each parameter, and for
// systems this small spend much of their time in calling its operations. Packing all into one vector by hand avoids that.
enum class Way { kSimultaneous, kStaggered, kPacked };

struct Job {
    double integration_tolerance, stopping_tolerance, seconds;
    const double *start, *times, *observed;
    int rows;
    Way way;
};

// Each problem has the fastest of the combinations that were tried.
struct Tuning {
    int method;
    bool newton;                // Otherwise fixed-point iteration.
    bool checks_sensitivities;  // Whether they take part in the error test.
    bool logarithms;            // Whether the logarithms of the parameters are fitted.
    double radius;              // Of the first trust region.
    double absolute;            // The absolute tolerance over the relative one, in the units of the data.
};

// Each model gives its right-hand side f, the product of df/dy with a vector, and Force, which adds k * df/dk to the
// rates of the sensitivities. These are k * dy/dk, so they have the size of the states and share their tolerances.
// State i is observed times kGains[i].
struct Pinene {
    static constexpr int kStates = 5, kParameters = 5;
    static constexpr double kOrigin = 0, kGains[] = {1, 1, 1, 1, 1};
    static constexpr Tuning kTuning{CV_ADAMS, true, true, false, 10, 10};
    static void Start(const double*, double* y, double (*)[kStates]) { y[0] = 100; }
    static void Rates(const double* k, const double* y, double* f) {
        f[0] = -(k[0] + k[1]) * y[0];
        f[1] = k[0] * y[0];
        f[2] = k[1] * y[0] - (k[2] + k[3]) * y[2] + k[4] * y[4];
        f[3] = k[2] * y[2];
        f[4] = k[3] * y[2] - k[4] * y[4];
    }
    static void JacobianTimes(const double* k, const double*, const double* v, double* f) { Rates(k, v, f); }
    static void Force(const double* k, const double* y, double (*f)[kStates]) {
        constexpr int from[] = {0, 0, 2, 2, 4}, to[] = {1, 2, 3, 4, 2};
        for (int j = 0; j < kParameters; j++) {
            f[j][from[j]] -= k[j] * y[from[j]];
            f[j][to[j]] += k[j] * y[from[j]];
        }
    }
};

struct Lynx {
    static constexpr int kStates = 2, kParameters = 6;
    static constexpr double kOrigin = 1900, kGains[] = {1, 1};
    static constexpr Tuning kTuning{CV_ADAMS, false, false, true, 10, 10};
    static void Start(const double* k, double* y, double (*sensitivities)[kStates]) {
        y[0] = sensitivities[4][0] = k[4];
        y[1] = sensitivities[5][1] = k[5];
    }
    static void Rates(const double* k, const double* y, double* f) {
        f[0] = (k[0] - k[1] * y[1]) * y[0];
        f[1] = (k[3] * y[0] - k[2]) * y[1];
    }
    static void JacobianTimes(const double* k, const double* y, const double* v, double* f) {
        f[0] = (k[0] - k[1] * y[1]) * v[0] - k[1] * y[0] * v[1];
        f[1] = k[3] * y[1] * v[0] + (k[3] * y[0] - k[2]) * v[1];
    }
    static void Force(const double* k, const double* y, double (*f)[kStates]) {
        f[0][0] += k[0] * y[0];
        f[1][0] -= k[1] * y[0] * y[1];
        f[2][1] -= k[2] * y[1];
        f[3][1] += k[3] * y[0] * y[1];
    }
};

struct Robertson {
    static constexpr int kStates = 3, kParameters = 3;
    static constexpr double kOrigin = 0, kGains[] = {1, 1e4, 1};
    static constexpr Tuning kTuning{CV_BDF, true, true, true, 100, 1};
    static void Start(const double*, double* y, double (*)[kStates]) { y[0] = 1; }
    static void Rates(const double* k, const double* y, double* f) {
        f[0] = -k[0] * y[0] + k[2] * y[1] * y[2];
        f[2] = k[1] * y[1] * y[1];
        f[1] = -f[0] - f[2];
    }
    static void JacobianTimes(const double* k, const double* y, const double* v, double* f) {
        f[0] = -k[0] * v[0] + k[2] * (y[2] * v[1] + y[1] * v[2]);
        f[2] = 2 * k[1] * y[1] * v[1];
        f[1] = -f[0] - f[2];
    }
    static void Force(const double* k, const double* y, double (*f)[kStates]) {
        constexpr int from[] = {0, 1, 1}, to[] = {1, 2, 0};
        const double flows[] = {k[0] * y[0], k[1] * y[1] * y[1], k[2] * y[1] * y[2]};
        for (int j = 0; j < kParameters; j++) {
            f[j][from[j]] -= flows[j];
            f[j][to[j]] += flows[j];
        }
    }
};

// One integrator serves the whole process, so nothing is freed.
template <typename Model>
class Integrator {
public:
    static constexpr int kStates = Model::kStates, kParameters = Model::kParameters;

    // The states, then a column of sensitivities for each parameter.
    using Block = Matrix<kStates, 1 + kParameters>;

    Integrator(double tolerance, Way way) : way_(way) {
        SUNContext context;
        SUNContext_Create(nullptr, &context);
        const int size = way == Way::kPacked ? block_.size() : kStates;
        vector_ = N_VMake_Serial(size, block_.data(), context);
        N_VEnableFusedOps_Serial(vector_, true);
        memory_ = CVodeCreate(Model::kTuning.method, context);
        CVodeInit(memory_, way == Way::kPacked ? Rates : StateRates, Model::kOrigin, vector_);
        CVodeSetUserData(memory_, this);
        CVodeSetMaxNumSteps(memory_, 10000);
        N_Vector absolute = N_VClone(vector_);
        for (int i = 0; i < size; i++) {
            const bool checked = i < kStates || Model::kTuning.checks_sensitivities;
            NV_Ith_S(absolute, i) = checked ? tolerance * Model::kTuning.absolute / Model::kGains[i % kStates] : 1e6;
        }
        CVodeSVtolerances(memory_, tolerance, absolute);
        if (Model::kTuning.newton) {
            CVodeSetLinearSolver(memory_, BlockSolver(context), SUNDenseMatrix(kStates, kStates, context));
            CVodeSetJacFn(memory_, Jacobian);
        } else {
            CVodeSetNonlinearSolver(memory_, SUNNonlinSol_FixedPoint(vector_, 0, context));
        }
        if (way != Way::kPacked) AddSensitivities(context);
    }

    void Restart(const Matrix<kParameters>& parameters) {
        parameters_ = parameters;
        block_.setZero();
        Model::Start(parameters_.data(), block_.data(), Columns(block_.data()) + 1);
        CVodeReInit(memory_, Model::kOrigin, vector_);
        if (way_ != Way::kPacked) CVodeSensReInit(memory_, Corrector(), sensitivities_);
    }

    // Null if the integration fails.
    const Block* Advance(double time) {
        double reached;
        if (time == Model::kOrigin) return &block_;
        if (CVode(memory_, time, vector_, &reached, CV_NORMAL) < 0) return nullptr;
        if (way_ != Way::kPacked) CVodeGetSens(memory_, &reached, sensitivities_);
        return &block_;
    }

private:
    static auto Columns(double* data) { return reinterpret_cast<double (*)[kStates]>(data); }

    int Corrector() const { return way_ == Way::kStaggered ? CV_STAGGERED : CV_SIMULTANEOUS; }

    void AddSensitivities(SUNContext context) {
        for (int j = 0; j < kParameters; j++) {
            sensitivities_[j] = N_VMake_Serial(kStates, Columns(block_.data())[1 + j], context);
            N_VEnableFusedOps_Serial(sensitivities_[j], true);
        }
        CVodeSensInit(memory_, kParameters, Corrector(), SensitivityRates, sensitivities_);
        CVodeSensEEtolerances(memory_);
        CVodeSetSensErrCon(memory_, Model::kTuning.checks_sensitivities);
        if (Model::kTuning.newton) return;
        if (way_ == Way::kStaggered) {
            CVodeSetNonlinearSolverSensStg(memory_, SUNNonlinSol_FixedPointSens(kParameters, vector_, 0, context));
        } else {
            CVodeSetNonlinearSolverSensSim(memory_, SUNNonlinSol_FixedPointSens(1 + kParameters, vector_, 0, context));
        }
    }

    static int StateRates(double, N_Vector states, N_Vector rates, void* self) {
        Model::Rates(static_cast<Integrator*>(self)->parameters_.data(), NV_DATA_S(states), NV_DATA_S(rates));
        return 0;
    }

    static int SensitivityRates(int, double, N_Vector states, N_Vector, N_Vector* in, N_Vector* out, void* self,
                                N_Vector, N_Vector) {
        const double *k = static_cast<Integrator*>(self)->parameters_.data(), *y = NV_DATA_S(states);
        double rates[kParameters][kStates];
        for (int j = 0; j < kParameters; j++) Model::JacobianTimes(k, y, NV_DATA_S(in[j]), rates[j]);
        Model::Force(k, y, rates);
        for (int j = 0; j < kParameters; j++) std::copy_n(rates[j], kStates, NV_DATA_S(out[j]));
        return 0;
    }

    static int Rates(double, N_Vector block, N_Vector rates, void* self) {
        // Copies, so that the compiler need not reload them after each store.
        const Matrix<kParameters> k = static_cast<Integrator*>(self)->parameters_;
        const Matrix<kStates> y = Matrix<kStates>::Map(NV_DATA_S(block));
        const auto in = Columns(NV_DATA_S(block)), out = Columns(NV_DATA_S(rates));
        Model::Rates(k.data(), y.data(), out[0]);
        for (int j = 1; j <= kParameters; j++) Model::JacobianTimes(k.data(), y.data(), in[j], out[j]);
        Model::Force(k.data(), y.data(), out + 1);
        return 0;
    }

    static int Jacobian(double, N_Vector block, N_Vector, SUNMatrix jacobian, void* self, N_Vector, N_Vector,
                        N_Vector) {
        const double* k = static_cast<Integrator*>(self)->parameters_.data();
        for (int i = 0; i < kStates; i++) {
            const Matrix<kStates> unit = Matrix<kStates>::Unit(i);
            Model::JacobianTimes(k, NV_DATA_S(block), unit.data(), SM_COLUMN_D(jacobian, i));
        }
        return 0;
    }

    // All columns share the Newton matrix of the states, so one small inverse serves them.
    SUNLinearSolver BlockSolver(SUNContext context) {
        using Square = Matrix<kStates, kStates>;
        SUNLinearSolver solver = SUNLinSolNewEmpty(context);
        solver->content = &inverse_;
        solver->ops->gettype = [](SUNLinearSolver) { return SUNLINEARSOLVER_DIRECT; };
        solver->ops->setup = [](SUNLinearSolver self, SUNMatrix matrix) {
            *static_cast<Square*>(self->content) = Square::Map(SM_DATA_D(matrix)).inverse();
            return 0;
        };
        solver->ops->solve = [](SUNLinearSolver self, SUNMatrix, N_Vector x, N_Vector b, double) {
            const Square& inverse = *static_cast<Square*>(self->content);
            if (NV_LENGTH_S(x) == kStates) {
                Matrix<kStates>::Map(NV_DATA_S(x)) = inverse * Matrix<kStates>::Map(NV_DATA_S(b));
            } else {
                Block::Map(NV_DATA_S(x)) = inverse * Block::Map(NV_DATA_S(b));
            }
            return 0;
        };
        return solver;
    }

    Block block_ = Block::Zero();
    Matrix<kParameters> parameters_;
    Matrix<kStates, kStates> inverse_;
    const Way way_;
    N_Vector vector_, sensitivities_[kParameters];
    void* memory_;
};

// The residuals as TinySolver wants them. Its point starts at all ones, so that its test of the step is relative.
template <typename Model>
class Residuals {
public:
    using Scalar = double;
    using Point = Matrix<Model::kParameters>;
    enum { NUM_RESIDUALS = Eigen::Dynamic, NUM_PARAMETERS = Model::kParameters };

    explicit Residuals(const Job& job)
        : job_(job), integrator_(job.integration_tolerance, job.way), residuals_(NumResiduals()),
          jacobian_(NumResiduals(), Model::kParameters) {}

    int NumResiduals() const { return job_.rows * Model::kStates; }

    Point Parameters(const Point& point) const {
        return Point::Map(job_.start).cwiseProduct(
            Model::kTuning.logarithms ? Point((point.array() - 1).exp()) : point);
    }

    // TinySolver asks for a trial's residuals, then for its Jacobian if it accepts it. Nearly all are accepted, so one
    // integration for both is faster than one without sensitivities and one with them.
    bool operator()(const double* point, double* residuals, double* jacobian) const {
        if (last_ != Point::Map(point)) Integrate(Point::Map(point));
        std::copy_n(residuals_.data(), residuals_.size(), residuals);
        if (jacobian) std::copy_n(jacobian_.data(), jacobian_.size(), jacobian);
        return true;
    }

    void Forget() { last_.setConstant(NAN); }

private:
    void Integrate(const Point& point) const {
        last_ = point;
        integrator_.Restart(Parameters(point));
        const Point scales = Model::kTuning.logarithms ? Point(Point::Ones()) : Point(point.cwiseInverse());
        for (int row = 0; row < job_.rows; row++) {
            const auto* block = integrator_.Advance(job_.times[row]);
            if (!block) {
                // TinySolver ignores a result of false, but it rejects this.
                residuals_.setConstant(1e100);
                return;
            }
            for (int i = 0; i < Model::kStates; i++) {
                const int at = i * job_.rows + row;
                residuals_[at] = Model::kGains[i] * (*block)(i, 0) - job_.observed[at];
                for (int j = 0; j < Model::kParameters; j++) {
                    jacobian_(at, j) = Model::kGains[i] * (*block)(i, 1 + j) * scales[j];
                }
            }
        }
    }

    const Job job_;
    mutable Integrator<Model> integrator_;
    mutable Point last_;
    mutable Eigen::VectorXd residuals_;
    mutable Matrix<Eigen::Dynamic, Model::kParameters> jacobian_;
};

template <typename Model>
std::vector<double> Fit(const std::vector<double>& input, Way way) {
    const int rows = (input.size() - 3 - Model::kParameters) / (1 + Model::kStates);
    const double *start = &input[3], *times = start + Model::kParameters;
    const Job job{input[0], input[1], input[2], start, times, times + rows, rows, way};
    Residuals<Model> residuals(job);
    ceres::TinySolver<Residuals<Model>> solver;
    solver.options.initial_trust_region_radius = Model::kTuning.radius;
    // The test of the step comes before the integration that the test of the cost would need.
    solver.options.parameter_tolerance = job.stopping_tolerance;
    solver.options.function_tolerance = 0;

    Matrix<Model::kParameters> point;
    const std::clock_t began = std::clock();
    double seconds;
    int fits = 0;
    do {
        residuals.Forget();
        point.setOnes();
        solver.Solve(residuals, &point);
        fits++;
        seconds = static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;
    } while (seconds < job.seconds);

    std::vector<double> output(1 + Model::kParameters);
    output[0] = 1000 * seconds / fits;
    Matrix<Model::kParameters>::Map(&output[1]) = residuals.Parameters(point);
    return output;
}

}  // namespace

int main(int count, char** arguments) {
    if (count != 5) return 2;
    const std::string problem = arguments[1];
    std::vector<double> input(std::filesystem::file_size(arguments[3]) / sizeof(double));
    std::ifstream(arguments[3], std::ios::binary)
        .read(reinterpret_cast<char*>(input.data()), input.size() * sizeof(double));
    const auto fit = problem == "pinene" ? Fit<Pinene> : problem == "lynx" ? Fit<Lynx> : Fit<Robertson>;
    const std::vector<double> output = fit(input, static_cast<Way>(std::stoi(arguments[2])));
    std::ofstream(arguments[4], std::ios::binary)
        .write(reinterpret_cast<const char*>(output.data()), output.size() * sizeof(double));
}
