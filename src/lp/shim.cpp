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
  // The model begins with a row for each floor, and a column for what that lacks. The caller counts from after those.
  int floors = 0;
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

std::vector<int> shifted(const CyclepackLp *lp, const int *indices, int count) {
  std::vector<int> own(indices, indices + count);
  for (int &index : own) index += lp->floors;
  return own;
}

void add_rows(ClpSimplex &model, int count, const double *upper, const int *starts, const int *columns,
              const double *values) {
  std::vector<double> lower(count, -COIN_DBL_MAX);
  if (model.numberRows() == 0) {
    const CoinBigIndex no_columns[] = {0};
    model.loadProblem(0, count, no_columns, nullptr, nullptr, nullptr, nullptr, nullptr, lower.data(), upper);
  } else {
    model.addRows(count, lower.data(), upper, starts, columns, values);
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

// Its row has the signs turned, so that it is like the others.
int cyclepack_lp_add_floor(CyclepackLp *lp, double least, double penalty) {
  return guarded(lp, [&](ClpSimplex &model) {
    const int no_entries[] = {0, 0};
    const double upper = -least, entry = -1.0;
    add_rows(model, 1, &upper, no_entries, no_entries, &entry);
    model.addColumn(1, &lp->floors, &entry, 0.0, COIN_DBL_MAX, penalty);
    lp->floors++;
    return kOk;
  });
}

int cyclepack_lp_add_rows(CyclepackLp *lp, int count, const double *capacities, const int *starts, const int *columns,
                          const double *values) {
  return guarded(lp, [&](ClpSimplex &model) {
    add_rows(model, count, capacities, starts, shifted(lp, columns, starts[count]).data(), values);
    return kOk;
  });
}

int cyclepack_lp_add_columns(CyclepackLp *lp, int count, const int *starts, const int *rows, const double *values,
                             const double *earnings) {
  return guarded(lp, [&](ClpSimplex &model) {
    std::vector<double> lower(count, 0.0), upper(count, kNeverMet), cost, entries;
    std::vector<int> own_starts{0}, own_rows;
    for (int i = 0; i < count; i++) {
      for (int floor = 0; floor < lp->floors; floor++, earnings++) {
        if (*earnings == 0.0) continue;
        own_rows.push_back(floor);
        entries.push_back(-*earnings);
      }
      cost.push_back(-*earnings++);
      for (int at = starts[i]; at < starts[i + 1]; at++) own_rows.push_back(lp->floors + rows[at]);
      entries.insert(entries.end(), values + starts[i], values + starts[i + 1]);
      own_starts.push_back(static_cast<int>(own_rows.size()));
    }
    model.addColumns(count, lower.data(), upper.data(), cost.data(), own_starts.data(), own_rows.data(), entries.data());
    return kOk;
  });
}

int cyclepack_lp_delete(CyclepackLp *lp, bool rows, int count, const int *which) {
  return guarded(lp, [&](ClpSimplex &model) {
    const std::vector<int> own = shifted(lp, which, count);
    rows ? model.deleteRows(count, own.data()) : model.deleteColumns(count, own.data());
    return kOk;
  });
}

int cyclepack_lp_set_bounds(CyclepackLp *lp, int column, double lower, double upper) {
  return guarded(lp, [&](ClpSimplex &model) {
    model.setColumnBounds(lp->floors + column, lower, upper);
    return kOk;
  });
}

// Clp repairs a set that is no basis.
int cyclepack_lp_set_basis(CyclepackLp *lp, const bool *basic_columns, const bool *basic_rows) {
  return guarded(lp, [&](ClpSimplex &model) {
    model.createStatus();
    const int floors = lp->floors, height = model.numberRows();
    auto basics = std::count(basic_columns, basic_columns + model.numberColumns() - floors, true) +
                  std::count(basic_rows, basic_rows + height - floors, true);
    for (int i = 0; i < model.numberColumns(); i++) {
      const bool basic = i >= floors && basic_columns[i - floors];
      model.setColumnStatus(i, basic ? ClpSimplex::basic : ClpSimplex::atLowerBound);
      if (!basic) model.primalColumnSolution()[i] = model.columnLower()[i];
    }
    for (int i = 0; i < height; i++) {
      const bool basic = i < floors ? basics++ < height : basic_rows[i - floors];
      model.setRowStatus(i, basic ? ClpSimplex::basic : ClpSimplex::atUpperBound);
      if (!basic) model.primalRowSolution()[i] = model.rowUpper()[i];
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
    for (int i = 0; i < count; i++) model.setColumnUpper(lp->floors + columns[i], 0.0);
    model.setDualObjectiveLimit(-cutoff);
    model.setPerturbation(100);
    model.dual();
    *value = model.isProvenPrimalInfeasible() ? cutoff : -model.objectiveValue();
    model.setDualObjectiveLimit(COIN_DBL_MAX);
    for (int i = 0; i < count; i++) model.setColumnUpper(lp->floors + columns[i], kNeverMet);
    std::copy(status.begin(), status.end(), model.statusArray());
    std::copy(values.begin(), values.end(), model.primalColumnSolution());
    std::copy(loads.begin(), loads.end(), model.primalRowSolution());
    return kOk;
  });
}

// `initialSolve` would install a signal handler, so only `primal` and `dual` are called.
int cyclepack_lp_solve(CyclepackLp *lp, bool dual, ShouldStop should_stop, void *context, double *values,
                       double *prices, double *multipliers, bool *basic_columns, bool *basic_rows) {
  return guarded(lp, [&](ClpSimplex &model) {
    lp->poll.should_stop = should_stop;
    lp->poll.context = context;
    model.setPerturbation(100);  // Perturb only once pivots stall.
    dual ? model.dual() : model.primal();
    const int floors = lp->floors;
    for (int i = 0; i < floors; i++) multipliers[i] = -model.dualRowSolution()[i];
    for (int i = floors; i < model.numberColumns(); i++) {
      values[i - floors] = model.primalColumnSolution()[i];
      basic_columns[i - floors] = model.getColumnStatus(i) == ClpSimplex::basic;
    }
    for (int i = floors; i < model.numberRows(); i++) {
      prices[i - floors] = -model.dualRowSolution()[i];
      basic_rows[i - floors] = model.getRowStatus(i) == ClpSimplex::basic;
    }
    return model.isProvenOptimal() ? kOk : model.status() == kStoppedByEvent ? kStopped : kFailed;
  });
}

}  // extern "C"
