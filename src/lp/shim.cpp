// The C face of Clp that src/lp/clp.rs calls. No exception leaves it, and nothing is printed.
#include <algorithm>
#include <cstddef>
#include <new>
#include <vector>

#include "ClpEventHandler.hpp"
#include "ClpFactorization.hpp"
#include "ClpSimplex.hpp"

namespace {

enum Status { kOk = 0, kStopped = 1, kNoMemory = 2, kFailed = 3 };

// What ClpModel::status() says after the event handler has asked for a stop.
constexpr int kStoppedByEvent = 5;

// The rows already keep a column within 1. A finite bound that is never met still lets the dual
// simplex start from any basis.
constexpr double kNeverMet = 2.0;

// Is told the size of the factorization, which is what an iteration mostly pays for.
using ShouldStop = bool (*)(void *, size_t);

struct Poll {
  ShouldStop should_stop = nullptr;
  void *context = nullptr;
};

class StopHandler : public ClpEventHandler {
 public:
  explicit StopHandler(const Poll *poll) : poll_(poll) {}
  ClpEventHandler *clone() const override { return new StopHandler(*this); }
  int event(Event which) override {
    if (which != endOfIteration) return -1;
    const ClpFactorization &factors = *model_->factorization();
    const size_t size = size_t{0} + factors.numberElementsL() + factors.numberElementsU() + factors.numberElementsR();
    return poll_->should_stop(poll_->context, size) ? 0 : -1;
  }

 private:
  const Poll *poll_;
};

class Silence : public CoinMessageHandler {
 public:
  int print() override { return 0; }
  void checkSeverity() override {}  // The base class aborts.
  CoinMessageHandler *clone() const override { return new Silence(*this); }
};

}  // namespace

struct CyclepackLp {
  Silence silence;
  Poll poll;
  ClpSimplex model;
  // Clp is not exception safe: after a throw, its destructor may free an array twice.
  bool broken = false;
};

namespace {

template <class Action>
int guarded(CyclepackLp *lp, Action action) {
  if (lp->broken) return kFailed;
  try {
    return action(lp->model);
  } catch (const std::bad_alloc &) {
    lp->broken = true;
    return kNoMemory;
  } catch (...) {
    lp->broken = true;
    return kFailed;
  }
}

}  // namespace

extern "C" {

CyclepackLp *cyclepack_lp_new() {
  try {
    CyclepackLp *lp = new CyclepackLp;
    lp->silence.setLogLevel(0);
    lp->model.passInMessageHandler(&lp->silence);
    StopHandler handler(&lp->poll);
    lp->model.passInEventHandler(&handler);
    lp->model.scaling(0);
    return lp;
  } catch (...) {
    return nullptr;
  }
}

void cyclepack_lp_free(CyclepackLp *lp) {
  if (!lp->broken) delete lp;
}

int cyclepack_lp_add_rows(CyclepackLp *lp, int count, const double *capacities, const int *starts, const int *columns,
                          const double *values) {
  return guarded(lp, [&](ClpSimplex &model) {
    std::vector<double> lower(count, -COIN_DBL_MAX);
    if (model.numberRows() == 0) {
      const CoinBigIndex no_columns[] = {0};
      model.loadProblem(0, count, no_columns, nullptr, nullptr, nullptr, nullptr, nullptr, lower.data(), capacities);
    } else {
      model.addRows(count, lower.data(), capacities, starts, columns, values);
    }
    return kOk;
  });
}

int cyclepack_lp_add_columns(CyclepackLp *lp, int count, const int *starts, const int *rows, const double *values) {
  return guarded(lp, [&](ClpSimplex &model) {
    std::vector<double> lower(count, 0.0), upper(count, kNeverMet), cost(count, -1.0);
    model.addColumns(count, lower.data(), upper.data(), cost.data(), starts, rows, values);
    return kOk;
  });
}

int cyclepack_lp_delete(CyclepackLp *lp, bool rows, int count, const int *which) {
  return guarded(lp, [&](ClpSimplex &model) {
    rows ? model.deleteRows(count, which) : model.deleteColumns(count, which);
    return kOk;
  });
}

int cyclepack_lp_set_bounds(CyclepackLp *lp, int column, double lower, double upper) {
  return guarded(lp, [&](ClpSimplex &model) {
    model.setColumnBounds(column, lower, upper);
    return kOk;
  });
}

// Clp repairs a set that is no basis.
int cyclepack_lp_set_basis(CyclepackLp *lp, const bool *basic_columns, const bool *basic_rows) {
  return guarded(lp, [&](ClpSimplex &model) {
    model.createStatus();
    for (int i = 0; i < model.numberColumns(); i++) {
      model.setColumnStatus(i, basic_columns[i] ? ClpSimplex::basic : ClpSimplex::atLowerBound);
      if (!basic_columns[i]) model.primalColumnSolution()[i] = model.columnLower()[i];
    }
    for (int i = 0; i < model.numberRows(); i++) {
      model.setRowStatus(i, basic_rows[i] ? ClpSimplex::basic : ClpSimplex::atUpperBound);
      if (!basic_rows[i]) model.primalRowSolution()[i] = model.rowUpper()[i];
    }
    return kOk;
  });
}

// Runs the dual method without some columns, and puts bounds, basis and solution back.
int cyclepack_lp_probe(CyclepackLp *lp, int count, const int *columns, double cutoff, ShouldStop should_stop,
                       void *context, double *value) {
  return guarded(lp, [&](ClpSimplex &model) {
    lp->poll.should_stop = should_stop;
    lp->poll.context = context;
    const int width = model.numberColumns(), height = model.numberRows();
    const std::vector<unsigned char> status(model.statusArray(), model.statusArray() + width + height);
    const std::vector<double> values(model.primalColumnSolution(), model.primalColumnSolution() + width);
    const std::vector<double> loads(model.primalRowSolution(), model.primalRowSolution() + height);
    for (int i = 0; i < count; i++) model.setColumnUpper(columns[i], 0.0);
    model.setDualObjectiveLimit(-cutoff);
    model.setPerturbation(100);
    model.dual();
    *value = model.isProvenPrimalInfeasible() ? cutoff : -model.objectiveValue();
    model.setDualObjectiveLimit(COIN_DBL_MAX);
    for (int i = 0; i < count; i++) model.setColumnUpper(columns[i], kNeverMet);
    std::copy(status.begin(), status.end(), model.statusArray());
    std::copy(values.begin(), values.end(), model.primalColumnSolution());
    std::copy(loads.begin(), loads.end(), model.primalRowSolution());
    return kOk;
  });
}

// `initialSolve` would install a signal handler, so only `primal` and `dual` are called.
int cyclepack_lp_solve(CyclepackLp *lp, bool dual, ShouldStop should_stop, void *context, double *values,
                       double *prices, bool *basic_columns, bool *basic_rows) {
  return guarded(lp, [&](ClpSimplex &model) {
    lp->poll.should_stop = should_stop;
    lp->poll.context = context;
    model.setPerturbation(100);  // Perturb only once pivots stall.
    dual ? model.dual() : model.primal();
    for (int i = 0; i < model.numberColumns(); i++) {
      values[i] = model.primalColumnSolution()[i];
      basic_columns[i] = model.getColumnStatus(i) == ClpSimplex::basic;
    }
    for (int i = 0; i < model.numberRows(); i++) {
      prices[i] = -model.dualRowSolution()[i];
      basic_rows[i] = model.getRowStatus(i) == ClpSimplex::basic;
    }
    return model.isProvenOptimal() ? kOk : model.status() == kStoppedByEvent ? kStopped : kFailed;
  });
}

}  // extern "C"
