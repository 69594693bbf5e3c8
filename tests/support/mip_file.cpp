#include "support/mip_file.hpp"

#include <coin/CbcModel.hpp>
#include <coin/OsiClpSolverInterface.hpp>
#include <cstdio>
#include <fstream>
#include <stdexcept>

#include "system/files.hpp"

namespace crewline::test {

std::optional<double> solveExported(const Project& project, engine::MipFormat format,
                                    Integrality integrality) {
  const bool lp = format == engine::MipFormat::Lp;
  const system::ScratchFile unique;
  const std::string path = std::string(unique.path()) + (lp ? ".lp" : ".mps");
  std::ofstream(path) << engine::timeIndexedModel(project, format);
  OsiClpSolverInterface solver;
  solver.messageHandler()->setLogLevel(0);
  const int errors = lp ? solver.readLp(path.c_str()) : solver.readMps(path.c_str());
  std::remove(path.c_str());
  if (errors != 0) throw std::runtime_error("the exported model cannot be read");

  solver.initialSolve();
  if (solver.isProvenPrimalInfeasible()) return std::nullopt;
  if (integrality == Integrality::Relaxed) return solver.getObjValue();
  CbcModel model(solver);
  model.setLogLevel(0);
  model.branchAndBound();
  if (model.bestSolution() == nullptr) return std::nullopt;
  return model.getObjValue();
}

}  // namespace crewline::test
